# SPDX-License-Identifier: GPL-2.0-only
"""`make demo`, as the README gives it."""
import numpy as np
import pytest
from PIL import Image

from rig.host import PROJECT, CommandError, run

pytestmark = pytest.mark.slow


def demo(folder, *words):
    assert str(folder / "demo.png") in run("make", "demo", f"BUILD={folder}", *words, cwd=PROJECT)
    return np.asarray(Image.open(folder / "demo.png").convert("RGB"), dtype=int)


def test_the_demo_shows_its_own_pictures_or_the_users(tmp_path):
    def share_of_pure(channel, sheet):
        return np.mean(sheet[..., channel] > 50 + np.delete(sheet, channel, axis=2).sum(axis=2))

    own = demo(tmp_path)
    Image.new("RGB", (300, 200), "red").save(tmp_path / "my photo.png")
    users = demo(tmp_path, f"IMAGE={tmp_path}/my photo.png")
    assert all(share_of_pure(channel, own) > 0 for channel in range(3))
    assert share_of_pure(0, users) > 4 * share_of_pure(0, own)


def test_the_demo_names_a_file_that_is_no_picture(tmp_path):
    with pytest.raises(CommandError, match="cannot read README.md as a picture"):
        demo(tmp_path, "IMAGE=README.md")
