# SPDX-License-Identifier: GPL-2.0-only
"""drivers/ dropped into Linux 6.18 by the manual's commands, and linked into the kernel."""
import re
import shutil

import pytest

from rig import guest, other_kernels
from rig.board import Board, Site
from rig.host import JOBS, PROJECT, cached, digest, progress, run
from rig.kernels import CROSS, Kernel, configure
from rig.overlay_board import draw_on_all

FBDEV_OPTIONS = r"CONFIG_(DRM_FBDEV_EMULATION|FB_DEVICE|FRAMEBUFFER_CONSOLE|FONT\w+)=y\n"
SITES = [Site("i2c", "mi12864lo", "i2c", "pump"), Site("spi", "mcot256064c1y", "spi", "vcc"),
         Site("parallel", "mi9664co", "8080", "vcc")]


def drop_in(tree):
    """Into the cached tree, because the objects of its build are good only for that path."""
    manual = (PROJECT / "Documentation/using/install.md").read_text()
    [commands] = re.findall(r"```sh\n(cp -R drivers.*?)```", manual, re.S)
    shutil.rmtree(tree / "drivers/gpu/drm/oled", ignore_errors=True)
    for name in ("Makefile", "tiny/Kconfig"):
        path = tree / "drivers/gpu/drm" / name
        path.write_text(re.sub(r".*\boled/.*\n", "", path.read_text()))
    run("sh", "-ec", commands, cwd=PROJECT, env={"linux": str(tree)})


def configuration(base, fbdev):
    wanted = (base.headers / "wanted.config").read_text() + "".join(
        f"CONFIG_{name}=y\n" for name in re.findall(r"config (\w+)", (PROJECT / "drivers/Kconfig").read_text()))
    return wanted if fbdev else re.sub(FBDEV_OPTIONS, "", wanted)


def built_in(fbdev):
    base, tree = other_kernels.longterm(), other_kernels.longterm_source()
    wanted = configuration(base, fbdev)
    drop_in(tree)

    # Starting from a copy of the other build leaves little more than DRM to compile.
    build = cached(f"built-in-{base.name}-{digest([wanted])}",
                   lambda folder: run("cp", "-a", f"{base.headers}/.", folder))
    progress(f"Linking the drivers into Linux 6.18 {'with' if fbdev else 'without'} fbdev")
    configure(tree, build, wanted)
    output = run("make", "-s", JOBS, "-C", build, *CROSS, "Image")
    assert "warning" not in output.lower(), output
    return Kernel(f"built-in-{base.name}", build / "arch/arm64/boot/Image", build, base.modules)


def test_it_compiles_in_the_tree_without_fbdev(tmp_path):
    """Every other build has fbdev."""
    wanted, tree = configuration(other_kernels.longterm_headers(), fbdev=False), other_kernels.longterm_source()
    drop_in(tree)
    configure(tree, tmp_path, wanted)
    assert run("make", "-s", JOBS, "-C", tmp_path, *CROSS, "drivers/gpu/drm/oled/") == ""
    symbols = run("aarch64-linux-gnu-nm", tmp_path / "drivers/gpu/drm/oled/built-in.a")
    assert "ssd1306_driver_init" in symbols and "register_framebuffer" not in symbols


@pytest.mark.full
@pytest.mark.parametrize("fbdev, method", [(True, "fb-write"), (False, "flip")], ids=["fbdev", "no-fbdev"])
def test_it_boots_and_draws(fbdev, method):
    board_module = guest.modules(other_kernels.longterm()) / "oled-test-board.ko"
    # The buses come with the board's module, and the probes then run in the background.
    wait = f"sleep 2; [ {'' if fbdev else '!'} -e /dev/fb0 ]"
    lit = draw_on_all(built_in(fbdev), Board(SITES), method, wait, modules=[board_module], coldplug=False)
    assert lit == {site.name: True for site in SITES}
