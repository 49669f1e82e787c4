# SPDX-License-Identifier: GPL-2.0-only
"""Whose picture the glass shows: the fb node's, unless the card's master shows one of its own."""
import pytest

from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.kernel_api


def test_the_fb_node_s_picture_returns_whenever_no_master_shows_one(kernel):
    # A frame takes this bus 93 ms, so a client that is killed has a flip under way.
    stage = Stage(Site("a", "mi12864lo", "i2c", hz=100_000))
    first, second, *film = (stage.noise("a", seed) for seed in range(4))
    flips = stage.play("a", "flip", film, quiet=1)
    stage.boot(kernel, [
        "look() { mark look $1 $(get a picture_from) $(get a picture_pid); }",
        # Opening the card makes the shell its master, which shows nothing.
        "exec 3<$(card a)", stage.write("a", first), "look first",
        # From here on the shell has the card open, and is not its master.
        "exec 4<$(card a) 3<&-", flips, "look first",
        stage.play("a", "flip", film, quiet=1, then="drop"),
        f"{flips} count=1000 & master=$!", "sleep 1", stage.write("a", second), "mark master $master", "look card",
        "kill -9 $master", "wait $master || true", "look second"])
    master, looks = None, 0
    for mark in stage.replay():
        word, *rest = mark.text.split()
        if word == "master":
            [master] = rest
        elif word == "after":
            assert stage.shows("a", first), "dropping the master"
        elif word == "look" and rest[0] == "card":
            assert rest[1:] == ["card", master] and not stage.shows("a", second)
        elif word == "look":
            assert rest[1:] == ["fb", "0"] and stage.shows("a", first if rest[0] == "first" else second), looks
        looks += word in ("after", "look")
    assert looks == 5
