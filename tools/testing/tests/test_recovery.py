# SPDX-License-Identifier: GPL-2.0-only
"""After a bus error the right picture comes back, with no new frame."""
import numpy as np
import pytest
from PIL import ImageOps

from matrix import MODELS, every_chip, one_of
from rig.board import Site
from rig.stage import Stage
from scenes import scenes

LOST, FOUND = "cannot reach the panel (-EIO), retrying", "the panel answers again"
ENXIO = 6
# Of the models and of their buses, by number, with or without a reset line.
QUICK_SWEEPS = ((0, 0, False), (2, 0, True), (4, 0, False))


def sweep(stage, name, action, before=""):
    """Fails each transfer of the action in turn, each at another point, until the action has no more."""
    return f"""n=0
        while :; do
            {before}
            errors=$(stats {name} | tail -n 1)
            {stage.board.fault(name, 1, skip='$n', percent='$((n * 37 % 101))')}
            {action}
            {stage.board.fault(name, 0)}
            [ "$(stats {name} | tail -n 1)" != "$errors" ] || break
            until [ $(get {name} state) != error ]; do sleep 0.3; done
            mark healed {name}
            n=$((n + 1))
        done"""


def check_sweeps(kernel, site):
    name = site.name
    stage = Stage(site)
    width, height = stage.size(name)
    last = scenes(width, height)["console"][1]
    film = [scenes(width, height)["console"][0], last, last.copy(), last]
    film[2].paste(ImageOps.invert(last.crop((0, 0, 9, 9))), (width - 12, 3))
    film[2].paste("white", (5, height - 9, 20, height - 2))
    recording = stage.boot(kernel, [stage.write(name, last), sweep(stage, name, f"blank {name} 0", f"blank {name} 1"),
                                    "mark frames", sweep(stage, name, stage.play(name, "fb-write", film, quiet=1))])
    healed = sum(mark.text.startswith("healed") for mark in recording.marks)
    snapshots = []
    for _ in stage.at("healed", healed):
        assert stage.shows(name, last)
        snapshots.append(stage.panel(name).settings_snapshot())
    assert all(snapshot == snapshots[0] for snapshot in snapshots)
    assert sum(transfer.failed for transfer in recording.traffic[name]) == healed
    assert 3 <= [mark.text for mark in recording.marks].index("frames") <= healed - 3
    assert [line for line in recording.messages(name) if line in (LOST, FOUND)] == [LOST, FOUND] * healed


@pytest.mark.parametrize("site", [
    pytest.param(one_of(model, bus=bus, reset=reset), id=f"{model}-{bus}-{'reset' if reset else 'no-reset'}",
                 marks=[pytest.mark.full] * ((number, index, reset) not in QUICK_SWEEPS))
    for number, (model, (buses, _)) in enumerate(MODELS.items()) for index, bus in enumerate(buses)
    for reset in (True, False)])
def test_every_transfer_fails_in_turn(kernel, site):
    check_sweeps(kernel, site)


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
    script += [f"{stage.board.fault(name, 0)}\nsleep 2" for name in films]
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
        assert np.diff([*failures, first_good]).max() <= 0.5e9
        assert back[name] - first_good <= recording.time(f"lit {name}") - recording.time(f"start {name}")
        assert recording.messages(name)[-2:] == [LOST, FOUND] and recording.messages(name).count(LOST) == 1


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


def test_a_panel_that_was_absent_at_boot_lights_by_itself(kernel):
    stage = Stage(Site("a", "ssd1306-panel", "i2c", reset=False))
    frame = stage.noise("a")
    recording = stage.boot(kernel, [stage.board.fault("a", 10 ** 6, percent=0, errno=ENXIO), "coldplug",
                                    stage.write("a", frame), "sleep 5", stage.board.fault("a", 0), "sleep 1",
                                    "mark plugged"], coldplug=False)
    for _ in stage.at("plugged", 1):
        assert stage.shows("a", frame)
    assert recording.messages("a") == [
        "no answer at I2C address 0x3c: check the wiring, the power and the address (0x3c or 0x3d); retrying",
        "SSD1306 panel, 128x64, I2C at 400 kHz, charge pump on", FOUND]


def test_a_reset_on_request(kernel):
    stage = Stage(Site("a", "mi9664co", "spi", "vcc"))
    frame = stage.noise("a")
    recording = stage.boot(kernel, [stage.write("a", frame), "mark step spoil", "put a reset 1", "mark step look",
                                    stage.board.fault("a", 1), "record failed put a reset 1", "sleep 1"])
    for [step] in stage.at("step", 2):
        panel = stage.panel("a")
        if step == "spoil":
            resets = panel.resets
            panel.scramble_ram(np.random.default_rng(0))
        else:
            assert stage.shows("a", frame) and panel.resets == resets + 1
    assert recording.values["failed.status"] != "0"
    assert recording.messages("a")[-3:] == ["MI9664CO, 96x64, 4-wire SPI at 4000 kHz, external VCC", LOST, FOUND]
