# SPDX-License-Identifier: GPL-2.0-only
"""Rails, from probe to power-off. The models judge the order and the waits."""
import pytest

from matrix import MODELS, QUARTERS, every_chip, name_of, variant, wirings_of
from models.wire import Pin
from rig import guest, kernels
from rig.board import Site, lines_of
from rig.host import run
from rig.stage import Stage

PANEL_RAILS = ("vcc", "vbat")


def rails_on(stage, name):
    return {rail for rail in stage.board.wirings[name].rails if stage.panel(name).rail_on(rail)}


@pytest.mark.kernel_api
@pytest.mark.parametrize("serial, parallel", [
    pytest.param(QUARTERS[0], ["mi12864lo"], id="quarter-1"),
    *(variant(QUARTERS[number], [], id=f"quarter-{number + 1}") for number in (1, 2, 3)),
    variant([], list(MODELS)[1:], id="parallel", marks=[pytest.mark.full])])
def test_a_whole_life(kernel, serial, parallel):
    stage = Stage(*wirings_of(serial), *(Site(f"{name_of(model)}-8080", model, "8080", "vcc") for model in parallel))
    names = stage.names
    frames = {name: stage.noise(name) for name in names}
    script = ["mark all standby", *(stage.write(name, frames[name]) for name in names), "mark all lit",
              *(f"blank {name} 1" for name in names), "mark all standby",
              *(f"blank {name} 0" for name in names), "mark all lit", "suspend_devices", "mark all lit",
              *(stage.board.unbind(name) for name in names[::2]), *(stage.board.bind(name) for name in names[::2]),
              *(stage.write(name, frames[name]) for name in names[::2]), "mark all lit"]
    recording = stage.boot(kernel, script)
    for [state] in stage.at("all", 6):
        for name in names:
            rails = set(stage.board.wirings[name].rails)
            if state == "lit":
                assert stage.shows(name, frames[name]) and rails_on(stage, name) == rails, name
            else:
                assert not stage.panel(name).lit and rails_on(stage, name) == rails.difference(PANEL_RAILS), name

    assert not any(panel.lit for panel in recording.panels.values())
    assert not recording.lines_high()
    for number, name in enumerate(names):
        for rail, line in stage.board.wirings[name].rails.items():
            rises = sum(isinstance(event, Pin) and event.line == line and event.level for event in recording.events)
            # Probe and resume; the blanking for a panel rail; and the second probe.
            assert rises == 2 + (rail in PANEL_RAILS) + (number % 2 == 0), (name, rail)


@pytest.mark.kernel_api
def test_dpms_by_a_kms_client(kernel):
    stage = Stage(*every_chip())
    frames = {name: stage.noise(name) for name in stage.names}
    stage.boot(kernel, [stage.play(name, "flip", [frame], then="dpms") for name, frame in frames.items()])
    seen = []
    for mark in stage.replay():
        word, name = mark.text.split()[:2]
        if word == "blanked":
            assert not stage.panel(name).lit and rails_on(stage, name).isdisjoint(PANEL_RAILS)
            assert rails_on(stage, name)
        elif word == "after":
            assert stage.shows(name, frames[name])
            seen.append(name)
    assert seen == stage.names


@pytest.mark.kernel_api
def test_unbind_and_reboot_drop_every_line(kernel):
    stage = Stage(*every_chip())
    gone = stage.names[::2]
    recording = stage.verify(kernel, [*(stage.write(name, stage.noise(name)) for name in stage.names),
                                      *map(stage.board.unbind, gone), "mark unbound", "reboot -f"], finishes=False)
    high = recording.lines_high(recording.time("unbound"))
    for name, wiring in stage.board.wirings.items():
        assert high.isdisjoint(lines_of(wiring)) == (name in gone)
    assert not recording.lines_high()


@pytest.mark.kernel_api
def test_no_wait_is_counted_in_ticks(kernel):
    """The tick count lags while the CPU that keeps it is held up, and a sleep that starts then ends early."""
    drivers = [path for path in guest.modules(kernel).glob("*.ko") if not path.match("oled-test-*")]
    wanted = run("aarch64-linux-gnu-nm", "--undefined-only", *drivers).split()
    assert "schedule_hrtimeout_range" in wanted
    assert not [name for name in wanted if name.startswith(("msleep", "schedule_timeout"))]


def test_the_ssd1322_with_all_four_supplies(kernel):
    stage = Stage(Site("a", "mcot256064c1y", "spi", ("vci", "vddio", "vdd", "vcc"), glass={"settle_ms": 0}))
    recording = stage.verify(kernel, stage.play("a", "flip", [stage.noise("a")]))
    rails = {line: rail for rail, line in stage.board.wirings["a"].rails.items()}
    edges = [(rails[event.line], event.level) for event in recording.events
             if isinstance(event, Pin) and event.line in rails]
    assert edges[-8:] == [("vci", True), ("vddio", True), ("vdd", True), ("vcc", True),
                          ("vcc", False), ("vdd", False), ("vddio", False), ("vci", False)]
    assert (0xab, b"\x00") in [command[1:] for command in stage.panel("a").commands]


@pytest.mark.kernel_api
@pytest.mark.parametrize("scheme, rail", [("vcc", "vcc"), ("pump", "vbat")])
def test_a_rail_found_on_is_taken_down_first(kernel, scheme, rail):
    left_on = {"regulator-boot-on": ""}
    stage = Stage(Site("a", "mi12864lo", "spi", scheme, rails={"vdd": left_on, rail: left_on}))
    frame = stage.noise("a")
    recording = stage.boot(kernel, ["mark probed", stage.write("a", frame), "mark written"])
    earlier = None
    for event in recording.steps():
        panel = stage.panel("a")
        if event.time == recording.time("probed"):
            assert rails_on(stage, "a") == {"vdd"} and 0xae in [opcode for _, opcode, _ in panel.commands]
        if event.time == recording.time("written"):
            assert stage.shows("a", frame)
        # What the firmware did before the driver ran is not the driver's fault.
        if earlier is None and panel.resets:
            earlier = len(panel.violations)
    assert stage.panel("a").violations[earlier:] == []


@pytest.mark.kernel_api
def test_a_regulator_that_is_only_called_vcc_is_left_alone(kernel):
    stray = 'stray { compatible = "regulator-fixed"; regulator-name = "vcc"; gpio = <&gpio 5 0>; enable-active-high; };'
    stage = Stage(Site("a", "mi12864lo", "i2c"), extra=stray)
    recording = stage.verify(kernel, stage.play("a", "flip", [stage.noise("a")]))
    assert not any(isinstance(event, Pin) and event.line == 5 and event.level for event in recording.events)


def test_the_pinctrl_states_follow_the_logic_supply():
    kernel = kernels.stock()
    # The pin multiplexer, which only Debian's kernel has, is a spare register: the alarm of QEMU's clock.
    pins = """/delete-node/ pl031@9010000;
        pinmux@9010004 { compatible = "pinctrl-single"; reg = <0 0x9010004 0 4>; #pinctrl-cells = <1>;
            pinctrl-single,register-width = <32>; pinctrl-single,function-mask = <0xff>;
            awake: awake { pinctrl-single,pins = <0 0x11>; }; asleep: asleep { pinctrl-single,pins = <0 0x22>; }; };"""
    stage = Stage(Site("a", "mi12864lo", "spi", "vcc", properties={
        "pinctrl-names": '"default", "sleep"', "pinctrl-0": "<&awake>", "pinctrl-1": "<&asleep>"}), extra=pins)
    look = "sh -c 'cat /sys/kernel/debug/pinctrl/*pinmux*/pins'"
    values = stage.verify(kernel, [f"record probed {look}", "suspend_devices", f"record resumed {look}",
                                   stage.board.unbind("a"), f"record unbound {look}"]).values
    assert "00000011" in values["probed"] and "00000011" in values["resumed"] and "00000022" in values["unbound"]


def test_a_converter_on_the_chips_gpio_goes_with_vcc(kernel):
    boards = {"grey": ("ssd1327-panel", "i2c"), "colour": ("ssd1351-panel", "spi")}
    stage = Stage(*(Site(name, model, bus, ("vci",), glass={"converter": True, "settle_ms": 100},
                         properties={"solomon,converter": 1}) for name, (model, bus) in boards.items()))
    frames = {name: stage.noise(name) for name in boards}
    recording = stage.boot(kernel, [
        "mark step off", *(stage.write(name, frame) for name, frame in frames.items()), "mark step on",
        *(f"blank {name} 1" for name in boards), "mark step off", *(f"blank {name} 0" for name in boards),
        "suspend_devices", "mark step upset", "sleep 60", "mark step on"])
    for [step] in stage.at("step", 5):
        for name, frame in frames.items():
            panel = stage.panel(name)
            wanted = (False, 2) if step == "off" else (True, 3)
            assert (stage.shows(name, frame), panel.register(0xb5)[0] & 3) == wanted
            if step == "upset":
                panel.self_reset()
    assert not recording.lines_high()


@pytest.mark.parametrize("failures", [1, 99], ids=["once", "for-good"])
def test_a_converter_stops_even_if_its_command_fails(kernel, failures):
    stage = Stage(Site("a", "ssd1327-panel", "i2c", glass={"converter": True},
                       properties={"solomon,converter": 1}))
    # Display-off gets through, and no retry can follow the unbinding.
    stage.boot(kernel, [stage.write("a", stage.noise("a")), stage.board.fault("a", failures, skip=1, percent=0),
                        stage.board.unbind("a"), "mark gone"])
    for _ in stage.at("gone", 1):
        assert any(message.failed for message in stage.recording.traffic["a"])
        assert stage.panel("a").register(0xb5) == b"\x02"
