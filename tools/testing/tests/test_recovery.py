# SPDX-License-Identifier: GPL-2.0-only
"""After a bus error the right picture comes back, with no new frame."""
from collections import defaultdict
from functools import partial

import numpy as np
import pytest
from PIL import ImageOps

from matrix import MODELS, QUARTERS, every_chip, name_of, one_of
from models.wire import Pin
from rig.board import Site
from rig.stage import Stage
from scenes import scenes

LOST, FOUND = "cannot reach the panel (-EIO), retrying", "the panel answers again"
ENXIO = 6
# By model, bus and whether there is a reset line.
QUICK_SWEEPS = (("mi12864lo", "i2c", False), ("vgm096032a3w03", "i2c", True), ("mi9664co", "spi", False))
# Beside those of is_slow(): 9-bit words, arguments that are data, a chip that locks on I2C, and a reset on SPI.
SLOW_SWEEPS = (("mi12864lo", "spi-3wire", False), ("mcot256064c1y", "spi-3wire", False),
               ("ssd1362-panel", "i2c", False), ("ssd1351-panel", "spi", True))


def sweep(name, fault, action, before=""):
    """Repeats the action with a fault that strikes later each time, by $n, until the action is over before it."""
    return f"""n=0
        while :; do
            {before}
            errors=$(stats {name} | tail -n 1)
            {fault(1)}
            {action}
            {fault(0)}
            [ "$(stats {name} | tail -n 1)" != "$errors" ] || break
            until [ $(get {name} state) != error ]; do sleep 0.3; done
            mark healed {name}
            n=$((n + 1))
        done
        mark swept {name}"""


def edits(width, height):
    """A scroll, two separate changes, and their undoing."""
    first, last = scenes(width, height)["console"][:2]
    patched = last.copy()
    patched.paste(ImageOps.invert(last.crop((0, 0, 9, 9))), (width - 12, 3))
    patched.paste("white", (5, height - 9, 20, height - 2))
    return [first, last, patched, last]


def check_sweeps(kernel, stage, faults, **options):
    """Sweeps each site's lighting and its frames. Its entry of `faults` makes a line of script from a count."""
    films = {name: edits(*stage.size(name)) for name in stage.names}
    recording = stage.boot(kernel, [line for name, film in films.items() for line in (
        stage.write(name, film[-1]), sweep(name, faults[name], f"blank {name} 0", f"blank {name} 1"),
        sweep(name, faults[name], stage.play(name, "fb-write", film, quiet=1)), f"blank {name} 1")], **options)
    # By site, the settings after each healing, and how many healings there had been at the end of each sweep.
    snapshots, ends = defaultdict(list), defaultdict(list)
    for mark in stage.replay():
        word, name = mark.text.split()
        if word == "healed":
            assert stage.shows(name, films[name][-1]), f"{name} did not heal from fault {len(snapshots[name])}"
            snapshots[name].append(stage.panel(name).settings_snapshot())
        elif word == "swept":
            ends[name].append(len(snapshots[name]))
    for name in stage.names:
        lighting, healed = ends[name]
        assert 3 <= lighting <= healed - 3, f"{name} reported too few faults"
        assert all(snapshot == snapshots[name][0] for snapshot in snapshots[name]), name
        assert recording.failures(name) == healed, f"{name} missed a fault"
        assert [line for line in recording.messages(name) if line in (LOST, FOUND)] == [LOST, FOUND] * healed


def sweeps_of(model, wanted):
    return [each for bus in MODELS[model][0] for each in ((model, bus, True), (model, bus, False)) if wanted(each)]


def is_slow(wiring):
    """Each chip with no reset line, where only its own commands can bring it back."""
    model, bus, reset = wiring
    return wiring not in QUICK_SWEEPS and (wiring in SLOW_SWEEPS or (bus == MODELS[model][0][0] and not reset))


@pytest.mark.parametrize("wirings", [
    pytest.param(QUICK_SWEEPS, id="quick"),
    *(pytest.param([each for model in models for each in sweeps_of(model, is_slow)], id=f"quarter{number}",
                   marks=pytest.mark.slow) for number, models in enumerate(QUARTERS)),
    *(pytest.param([each], id="-".join(map(str, each)), marks=pytest.mark.full) for model in MODELS
      for each in sweeps_of(model, lambda each: not is_slow(each) and each not in QUICK_SWEEPS))])
def test_every_transfer_fails_in_turn(kernel, wirings):
    stage = Stage(*(one_of(model, name=f"{name_of(model)}-{bus}{'-reset' * reset}", bus=bus, reset=reset)
                    for model, bus, reset in wirings))
    check_sweeps(kernel, stage, {name: partial(stage.board.fault, name, skip="$n", percent="$((n * 37 % 101))")
                                 for name in stage.names})


# Which writes fail. The powers reach the commands and the pixels in few steps, and both edges of a strobe.
EACH, SQUARES, CUBES = "$n", "$((n * n))", "$((n * n * n))"


@pytest.mark.kernel_api
@pytest.mark.parametrize("lines", [
    pytest.param([("8080", True, "wr", CUBES), ("spi", False, "dc", EACH)], id="quick"),
    pytest.param([("8080", False, "wr", CUBES), ("8080", False, "cs", SQUARES), ("8080", True, "data", CUBES),
                  ("6800", False, "dc", SQUARES), ("6800", True, "enable", SQUARES), ("6800", False, "enable", CUBES)],
                 id="others", marks=pytest.mark.slow)])
def test_writes_to_a_gpio_of_the_bus_fail_in_turn(kernel, lines):
    """As they can on an expander. An entry is a bus, whether CS# and RD# are tied, a line, and its writes."""
    # Every healing writes all of the RAM edge by edge, so this is the chip with the least.
    stage = Stage(*(Site(f"{bus}{'-tied' * tied}-{role}", "vgm096032a3w03", bus, "vcc", tied=tied, reset=not tied)
                    for bus, tied, role, _ in lines))
    faults = {}
    for (name, wiring), (_, _, role, skip) in zip(stage.board.wirings.items(), lines):
        line = wiring.data[3] if role == "data" else getattr(wiring, role)
        faults[name] = partial(stage.board.line_fault, line, skip=skip)
    check_sweeps(kernel, stage, faults, arguments="oled_test_board.expander=1")


def test_a_parallel_bus_that_stops_with_its_strobe_active(kernel):
    stage = Stage(*(Site(bus, "mi12864lo", bus, "vcc", tied=True) for bus in ("8080", "6800")))
    strobes = [stage.board.wirings["8080"].wr, stage.board.wirings["6800"].enable]
    old, new = stage.noise("8080", 1), stage.noise("8080", 2)
    recording = stage.boot(kernel, [
        *(stage.write(name, old) for name in stage.names),
        *(stage.board.line_fault(line, 10 ** 6, skip=100) for line in strobes),
        *(f"{stage.write(name, new)}\nrecord {name} get {name} state" for name in stage.names),
        "sleep 3", "mark stuck", *(stage.board.line_fault(line, 0) for line in strobes), "sleep 1", "mark mended"])
    assert [recording.values[name] for name in stage.names] == ["error"] * 2, "the driver did not notice"
    # WR# is active low, and E high.
    assert recording.lines_high(recording.time("stuck")).intersection(strobes) == {strobes[1]}
    for _ in stage.at("mended", 1):
        assert all(stage.shows(name, new) for name in stage.names)
    for name in stage.names:
        assert recording.messages(name)[1:] == [LOST, FOUND]


@pytest.mark.slow
@pytest.mark.timed
@pytest.mark.parametrize("reset", [True, False], ids=["reset", "no-reset"])
def test_minutes_without_a_bus(kernel, reset):
    stage = Stage(*every_chip(reset=reset))
    films = {name: [stage.noise(name, seed) for seed in range(3)] for name in stage.names}
    script = [f"mark start {name}\n{stage.write(name, film[0])}\nmark lit {name}" for name, film in films.items()]
    script += [stage.board.fault(name, 10 ** 6) for name in films]
    script += [stage.play(name, method, film, quiet=1) for name, film in films.items()
               for method in ("flip", "fb-write")]
    script += [f"record state get {stage.names[0]} state", "sleep 120"]
    script += [f"{stage.board.fault(name, 0)}\nsleep 7" for name in films]
    recording = stage.boot(kernel, script)

    back = {}
    for event in recording.steps():
        if event.time > 120e9:
            back |= {name: event.time for name, film in films.items() if name not in back
                     and recording.traffic[name][-1] is event and not event.failed and stage.shows(name, film[-1])}
    recording.check_rules()
    assert recording.values["state"] == "error"
    for name, traffic in recording.traffic.items():
        failures = [transfer.time for transfer in traffic if transfer.failed]
        first_good = next(transfer.time for transfer in traffic if transfer.time > failures[-1])
        assert np.diff([*failures, first_good]).max() <= 5.3e9
        assert back[name] - first_good <= recording.time(f"lit {name}") - recording.time(f"start {name}")
        assert recording.messages(name)[-2:] == [LOST, FOUND] and recording.messages(name).count(LOST) == 1


@pytest.mark.timed
def test_retries_are_quick_at_first_and_then_back_off(kernel):
    """The no-ops get through to the pump's panel, so each attempt switches VBAT on before its load fails."""
    stage = Stage(Site("bus", "mi12864lo", "spi"), Site("load", "mi12864lo", "i2c", "pump"))
    frame, board = stage.noise("bus"), stage.board
    recording = stage.boot(kernel, [
        board.fault("bus", 10 ** 6), board.fault("load", 10 ** 6, shortest=100),
        *(stage.write(name, frame) for name in stage.names),
        "sleep 60", "mark mending", board.fault("bus", 0), board.fault("load", 0), "sleep 6", "mark shown-by-now",
        board.fault("bus", 5), "put bus invert 1; put bus invert 0", "sleep 2", "mark shown-by-now"])
    for _ in stage.at("shown-by-now", 2):
        assert all(stage.shows(name, frame) for name in stage.names)
    vbat = board.wirings["load"].rails["vbat"]
    failures = [transfer for transfer in recording.traffic["bus"] if transfer.failed]
    vbat_rises = [event for event in recording.events if isinstance(event, Pin) and event.line == vbat and event.level]
    for events in (failures, vbat_rises):
        seconds = np.array([event.time - events[0].time for event in events
                            if event.time < recording.time("mending")]) / 1e9
        assert (seconds < 5).sum() >= 15
        assert np.allclose(np.diff(seconds[seconds > 20]), 5.15, atol=0.15) and seconds[-1] > 50


def test_blanking_while_the_bus_is_down(kernel):
    bare = [one_of(model, name=f"bare-{model}", supplies="none", reset=False) for model in MODELS]
    stage = Stage(*every_chip(), *bare)
    frames = {name: stage.noise(name) for name in stage.names}
    stage.boot(kernel, [*(stage.write(name, frame) for name, frame in frames.items()),
                        *(f"{stage.board.fault(name, 10 ** 6, percent=0)}; blank {name} 1" for name in frames),
                        "mark lit bare", *(stage.board.fault(name, 0) for name in frames), "sleep 1", "mark lit none",
                        *(f"blank {name} 0" for name in frames), "mark lit all"])
    for [which] in stage.at("lit", 3):
        # With neither a reset line nor a switched rail, only the bus can darken a panel.
        assert [name for name, frame in frames.items() if stage.shows(name, frame)] == {
            "bare": [site.name for site in bare], "none": [], "all": stage.names}[which]


@pytest.mark.kernel_api
def test_a_panel_that_was_absent_at_boot_lights_by_itself(kernel):
    stage = Stage(Site("a", "ssd1306-panel", "i2c", reset=False))
    frame = stage.noise("a")
    recording = stage.boot(kernel, [stage.board.fault("a", 10 ** 6, percent=0, errno=ENXIO), "coldplug",
                                    stage.write("a", frame), "sleep 3", stage.board.fault("a", 0), "sleep 1",
                                    "mark plugged"], coldplug=False)
    for _ in stage.at("plugged", 1):
        assert stage.shows("a", frame)
    assert recording.messages("a") == [
        "no answer at I2C address 0x3c: check the wiring, the power and the address (0x3c or 0x3d); retrying",
        "SSD1306 panel, 128x64, I2C at 400 kHz, charge pump on", FOUND]


# The two writes of a reset pulse
ASSERTION, RELEASE = 0, 1


def reset_outage(stage, names, write, actions):
    """Lines of script in which the sites' reset lines fail from that write on, and are mended after the actions."""
    resets = sorted({stage.board.wirings[name].reset for name in names})
    return [*(stage.board.line_fault(line, 10 ** 6, skip=write) for line in resets), *actions, "sleep 1",
            *(f"mark step failing {name} $(get {name} state)" for name in names),
            *(stage.board.line_fault(line, 0) for line in resets), "sleep 2",
            *(f"mark step mended {name} $(get {name} state)" for name in names)]


def test_a_reset_on_request_and_pulses_that_fail(kernel):
    others = [Site("spi", "mi9664co", "spi", "vcc"), Site("pump", "ssd1315-panel", "i2c", "pump"),
              Site("first", "ssd1306-panel", "spi", "vcc"),
              Site("joins", "ssd1309-panel", "spi", "vcc", beside="first", sharing=("reset", "dc", "vdd"))]
    stage = Stage(Site("a", "mi9664co", "spi", "vcc"), *others)
    frame, board = stage.noise("a"), stage.board
    frames = {site.name: stage.noise(site.name) for site in others}
    starts = {name: f"{board.bind(name)}\n{stage.write(name, frames[name])}" for name in frames}
    # A shared line is pulsed only while one panel is powered, so the other joins after the failure.
    alone = ["spi", "pump", "first"]
    requests = [f"record _ put {name} reset 1" for name in alone]
    unbinding = [*map(board.unbind, frames)]
    recording = stage.boot(kernel, [
        stage.write("a", frame), "mark step spoil a", "put a reset 1", "mark step look a",
        board.fault("a", 1), "record failed put a reset 1", "sleep 1",
        # A window's commands fail, and then D/C does, on the way to its pixels.
        board.fault("a", 1, errno=ENXIO), board.line_fault(board.wirings["a"].dc, 1, skip=1),
        stage.write("a", stage.noise("a", 1)), "sleep 1",
        board.unbind("joins"), *(stage.write(name, frames[name]) for name in alone),
        *reset_outage(stage, alone, ASSERTION, requests),
        *reset_outage(stage, frames, RELEASE, [*requests, starts["joins"]]),
        *unbinding, *reset_outage(stage, frames, ASSERTION, starts.values()),
        *unbinding, *reset_outage(stage, frames, RELEASE, starts.values())])
    for step, name, *state in stage.at("step", 2 + 2 * (len(alone) + 3 * len(frames))):
        panel = stage.panel(name)
        if step == "spoil":
            resets = panel.resets
            panel.scramble_ram(np.random.default_rng(0))
        elif step == "look":
            assert stage.shows("a", frame) and panel.resets == resets + 1
        elif step == "failing":
            assert state == ["error"], f"{name} did not notice"
            assert not panel.lit and not panel.rail_on("vbat" if name == "pump" else "vcc"), name
        else:
            assert state == ["on"] and stage.shows(name, frames[name]), f"{name} did not heal"
    assert recording.values["failed.status"] != "0"
    assert recording.failures("a") == 3
    assert recording.messages("a")[-5:] == ["MI9664CO, 96x64, 4-wire SPI at 4000 kHz, external VCC", LOST, FOUND,
                                            LOST.replace("EIO", "ENXIO"), FOUND]
    assert not recording.lines_high()
