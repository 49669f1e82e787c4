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
        # Three frames leave the second page showing, which the next mode lacks.
        *(stage.play(name, method, films[name], fourcc, set=1, sync=sync) for name in stage.names[:2]
          for fourcc in FORMATS for method, sync in (("fb-pan", "none"), ("fb-write", "fsync")))])
