# SPDX-License-Identifier: GPL-2.0-only
"""Small and odd hosts give the exact picture."""
import pytest

from matrix import MODELS, name_of
from rig.board import Site
from rig.stage import Stage
from scenes import scenes


@pytest.mark.parametrize("bus, host, longest", [
    ("i2c", {"test,max-length": 17}, 17), ("i2c", {"test,smbus": 1}, 33), ("i2c", {"test,smbus": 2}, 2),
    ("spi", {"test,max-length": 63}, 63), ("spi-3wire", {"test,max-length": 64}, 63),
    ("spi-3wire", {"test,max-length": 63, "test,max-bits": 9}, 62),
], ids=["short-i2c", "smbus-blocks", "smbus-bytes", "short-spi", "short-packed", "short-nine-bit"])
def test_limited_hosts(kernel, bus, host, longest):
    stage = Stage(*(Site(name_of(model), model, bus, host=host) for model, (buses, _) in MODELS.items() if bus in buses
                    and (longest > 2 or model == "mi12864lo")))
    script = []
    for name in stage.names:
        films = scenes(*stage.size(name))
        script += [f"[ $(get {name} bits) = 1 ] || put {name} gamma 2.2",
                   stage.play(name, "flip", [stage.noise(name), *films["console"][:2], *films["dashboard"][:3]])]
    recording = stage.verify(kernel, script)
    assert {max(len(transfer.data) for transfer in traffic) for traffic in recording.traffic.values()} == {longest}
