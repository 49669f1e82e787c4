# SPDX-License-Identifier: GPL-2.0-only
"""The driver goes away at bad moments, and its resources fail."""
import pytest

from models.wire import Pin
from rig.board import TEST_REGULATOR, Site
from rig.stage import Stage
from scenes import scenes

pytestmark = pytest.mark.kernel_api


def busy_stage():
    """Slow buses, so that whatever happens comes in mid-frame."""
    stage = Stage(Site("flip", "mi12864lo", "i2c", "pump", hz=100_000),
                  Site("fb-mmap", "mi12864lo", "spi", "vcc", hz=100_000),
                  Site("dirty", "mi12864lo", "spi-3wire", "vcc", hz=100_000))
    film = scenes(128, 64)["noise"][:4]
    # Each client ends by itself, or when its device is gone. Status 3 is an event that never came.
    return stage, film, [*(f"job record {name} {stage.play(name, name, film, quiet=1, count=24, hold=500)}"
                           for name in stage.names), "sleep 1"]


@pytest.mark.parametrize("how", ["unbind", "rmmod"])
def test_removal_under_clients(kernel, how):
    stage, _, clients = busy_stage()
    removal = map(stage.board.unbind, stage.names) if how == "unbind" else ["rmmod oled_ssd1306"]
    recording = stage.verify(kernel, [*clients, *removal, "mark removed", "join", "rmmod oled_ssd1306 || true",
                                      "rmmod oled_core"])
    assert {recording.values[f"{name}.status"] for name in stage.names} <= {"0", "1"}
    assert "No such device" in recording.values["flip"]
    assert max(traffic[-1].time for traffic in recording.traffic.values()) < recording.time("removed")
    assert not recording.lines_high()


def test_unbind_after_drawing_through_mmap(kernel):
    stage = Stage(Site("a", "mi12864lo", "spi", "vcc"))
    play = [stage.play("a", "fb-mmap", [stage.noise("a", seed)]) for seed in (1, 2)]
    stage.verify(kernel, [play[0], stage.board.unbind("a"), stage.board.bind("a"), play[1]], timeout=120)


@pytest.mark.parametrize("command", ["reboot -f", "poweroff -f"])
def test_shutdown_in_mid_frame(kernel, command):
    stage, _, clients = busy_stage()
    assert not stage.verify(kernel, [*clients, command], finishes=False).lines_high()


def test_suspend_in_mid_frame(kernel):
    stage, film, clients = busy_stage()
    recording = stage.boot(kernel, [*clients, "suspend_devices", "join", "mark done"])
    for _ in stage.at("done", 1):
        assert stage.shows("fb-mmap", film[-1])
    assert [recording.values[f"{name}.status"] for name in stage.names] == ["0"] * 3


def test_a_logic_supply_that_fails_at_probe(kernel):
    stage = Stage(Site("a", "mcot256064c1y", "spi", "vcc", hz=10_000_000, rails={"vddio": TEST_REGULATOR}))
    recording = stage.verify(kernel, ["refuse_rails 1", "coldplug", "[ ! -e /sys/class/backlight/oled-a ]"],
                             coldplug=False)
    assert recording.messages("a") == ["cannot switch vddio-supply on (-EIO)"]
    assert not recording.lines_high() and not recording.traffic["a"]


def test_a_panel_rail_that_fails_is_retried(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", "vcc", rails={"vcc": TEST_REGULATOR}))
    frame = stage.noise("a")
    recording = stage.boot(kernel, ["refuse_rails 1", stage.write("a", frame), "sleep 2", "mark look 0",
                                    "refuse_rails 0", "sleep 1", "mark look 1"])
    for [lit] in stage.at("look", 2):
        assert stage.shows("a", frame) == int(lit)
    assert recording.messages("a")[1:] == ["cannot switch vcc-supply on (-EIO)",
                                           "cannot reach the panel (-EIO), retrying", "the panel answers again"]


def test_a_regulator_that_comes_late(kernel):
    stage = Stage(Site("a", "mi12864lo", "i2c", "vcc", rails={"vcc": TEST_REGULATOR}))
    recording = stage.verify(kernel, [stage.board.regulator("a", "vcc", "unbind"), "coldplug", "mark deferred",
                                      stage.board.regulator("a", "vcc", "bind"), "sleep 2",
                                      stage.play("a", "flip", [stage.noise("a")])], coldplug=False)
    assert not any(isinstance(event, Pin) and event.level and event.time < recording.time("deferred")
                   for event in recording.events)
