# SPDX-License-Identifier: GPL-2.0-only
"""The fb node's depths and pages."""
import pytest

from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.kernel_api

FORMATS = ("MONO", "RG16", "XR24")
# Its rows end inside a byte.
ODD = Site("odd", "ssd1331-panel", "spi", glass={"width": 37}, properties={"solomon,width": 37})


def test_each_depth_on_one_page_and_on_two(kernel):
    stage = Stage(Site("mono", "mi12864lo", "spi"), ODD,
                  Site("old", "mi12864lo", "i2c", properties={"solomon,fb-depth": 1}))
    films = {name: [stage.noise(name, seed) for seed in range(3)] for name in stage.names}
    stage.verify(kernel, [
        *(stage.play("old", method, films["old"], "MONO") for method in ("fb-write", "fb-mmap")),
        stage.play("mono", "fb-pan", films["mono"], put=1, sync="none"),
        # While the node stays open, three frames leave the second page showing, which the next mode lacks.
        "exec 3<$(fb odd)",
        *(stage.play(name, method, films[name], fourcc, set=1, sync=sync) for name in stage.names[:2]
          for fourcc in FORMATS for method, sync in (("fb-pan", "none"), ("fb-write", "fsync")))])


def test_the_last_close_makes_the_visible_picture_the_first_page(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi"))
    film = [stage.noise("a", seed) for seed in range(3)]
    plain = stage.noise("a", 3)
    layout = "cat /sys/class/graphics/fb0/pan /sys/class/graphics/fb0/bits_per_pixel"
    values = stage.boot(kernel, [
        "exec 3<$(fb a)", stage.play("a", "fb-pan", film, "RG16", sync="none"), f"record open {layout}",
        "exec 3<&-", f"record closed {layout}", "sleep 1", "mark look kept",
        f"tail -c {128 * 64 * 2} {stage.film(film, 'RG16')} | cmp -n {128 * 64 * 2} - $(fb a)",
        f"cat {stage.film([plain], 'RG16')} >$(fb a)", "mark look written"]).values
    assert (values["open"].split(), values["closed"].split()) == (["0,64", "16"], ["0,0", "16"])
    for [step] in stage.at("look", 2):
        assert stage.shows("a", film[-1] if step == "kept" else plain, "RG16")
