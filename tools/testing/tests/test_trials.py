# SPDX-License-Identifier: GPL-2.0-only
"""Binding with no devicetree node, and with another description than the node's."""
import dataclasses

import pytest

from models import GLASSES
from rig import overlays
from rig.board import Board, Site
from rig.boot import boot
from rig.overlay_board import noise_files, shows_noise
from rig.presets import BOARDS, bare_site

pytestmark = pytest.mark.kernel_api

ON_I2C = [model for model in GLASSES if model.removesuffix("-panel") in overlays.parameters("oled-i2c")]
# The SSD1327's display offset, as often as an init sequence has room for.
LONG_SEQUENCE = "02a200" * 21


def pictures_shown(recording):
    return {name: shows_noise(recording, name) for mark in recording.replay() for name in recording.panels
            if mark.text.startswith(f"shown {mark_name(recording, name)} {name} ")}


def mark_name(recording, name):
    """A panel with no label goes by its device."""
    return recording.board.device(name) if recording.board.sites[name].wiring else name


def test_new_device_binds_every_compatible_that_has_i2c(kernel):
    sites = []
    for bus, model in enumerate(ON_I2C, 1):
        site = bare_site(model, GLASSES[model].chip.lower(), bus)
        sites.append(dataclasses.replace(site, model=model))
    board = Board(sites)
    script = [f"echo {site.model} 0x3c >/sys/bus/i2c/devices/i2c-{site.wiring.bus_number}/new_device" for site in sites]
    script += ["coldplug", *(f"client {board.device(name)} fb-write XR24 {name}" for name in ON_I2C),
               *(f"echo 0x3c >/sys/bus/i2c/devices/i2c-{site.wiring.bus_number}/delete_device" for site in sites)]
    recording = boot(kernel, board, "\n".join(script), noise_files(board))
    assert len(ON_I2C) == 14 and pictures_shown(recording) == dict.fromkeys(ON_I2C, True)
    assert not any(panel.lit for panel in recording.panels.values())


WRONG = {"compatible": '"solomon,ssd1306-panel"', "rotation": 180}
BOARD = Board([
    Site("i2c", "sh1106-panel", "i2c", supplies="pump", properties=WRONG),
    Site("spi", "ssd1331-panel", "spi", properties=WRONG),
    Site("8080", "ssd1306-panel", "8080", supplies="vcc", glass=BOARDS["ssd1306-64x48"], properties=WRONG),
    Site("bounded", "ssd1327-panel", "i2c"),
    Site("kept", "ssd1306-panel", "i2c"),
])
TRIALS = {
    "i2c": ("i2c", "sh1106", ""),
    "spi": ("spi", "ssd1331", ""),
    "8080": ("platform", "ssd1306", "solomon,width=64 solomon,height=0x30 solomon,col-offset=32 solomon,com-pins=1"),
    "bounded": ("i2c", "ssd1327", f"solomon,i2c-max-data=16 solomon,init-sequence={LONG_SEQUENCE}"),
}
REFUSALS = {
    "ssd1306-panel solomon,contrast=256": "solomon,contrast = 256 is out of range",
    "ssd1306-panel rotation=up": "rotation must be one 32-bit number",
    "ssd1306-panel rotation": "rotation has no value",
    "ssd1306-panel vcc-supply=1": "vcc-supply is not a setting of the SSD1306",
    "ssd1306-panel solomon,init-sequence=02d": "solomon,init-sequence must be bytes in hexadecimal",
    "ssd1306-panel solomon,i2c-max-data=8": "solomon,i2c-max-data = 8 is out of range",
    "ssd1306-panel reset-gpios=24": "reset-gpios must be CHIP:OFFSET or none",
    f"ssd1306-panel reset-gpios={'x' * 32}:1": "reset-gpios must be CHIP:OFFSET or none",
    "ssd1306-panel reset-gpios=test-board:65535": "reset-gpios must be CHIP:OFFSET or none",
    "ssd1306-panel dc-gpios=test-board:24": "dc-gpios is not a setting of the SSD1306",
    "ssd1306-panel label=../x": 'label = "../x" is not allowed',
    "sh1106-panel": "oled-ssd1306 has no panel sh1106-panel",
}
DRIVER = "/sys/bus/i2c/drivers/oled-ssd1306"
# What Documentation/reference/overlays.md and controllers.md give for an SSD1306 whose node has only a label.
DEFAULTS = """ssd1306-panel label=kept rotation=0 flip-horizontal=0 flip-vertical=0 width-mm=22 height-mm=11
    solomon,width=128 solomon,height=64 solomon,col-offset=0 solomon,row-offset=0 solomon,scan-rows=64
    solomon,segments-per-pixel=1 solomon,fb-depth=32 solomon,fps=88 solomon,conservative=0 solomon,scroll=1
    solomon,refresh-period-ms=50000 solomon,power-off-delay-ms=100 solomon,com-pins=1 solomon,page-mode=0
    solomon,charge-pump=1 solomon,contrast=207 solomon,clock=128 solomon,precharge=241 solomon,vcomh=48
    solomon,i2c-max-data=256""".split()


@pytest.fixture(scope="module")
def trials(kernel):
    script = ["modprobe -a oled-sh1106 oled-ssd1331", "attempt() { echo \"$2\" >/sys/bus/$1/try; }",
              "record mode stat -c %a /sys/bus/i2c/drivers/oled-ssd1306/try"]
    for name, (bus, chip, settings) in TRIALS.items():
        device = BOARD.device(name)
        script += [f"echo {device} >/sys/bus/{bus}/devices/{device}/driver/unbind", f"mark tried {name}",
                   f"attempt {bus}/drivers/oled-{chip} '{device} {chip}-panel label={name} {settings}'",
                   f"record trial-{name} get {name} trial", f"client {name} fb-write XR24 {name}",
                   f"record description-{name} get {name} description", f"line=$(get {name} description)",
                   f"echo {device} >/sys/bus/{bus}/devices/{device}/driver/unbind",
                   f'attempt {bus}/drivers/oled-{chip} "{device} $line"', f"record warned-{name} cat {DRIVER}/reply",
                   f"record again-{name} get {name} description"]

    kept = f"attempt i2c/drivers/oled-ssd1306 '{BOARD.device('kept')}"
    script += ["client kept fb-write XR24 kept",
               "record defaults get kept description", f"record properties cat {DRIVER}/properties",
               *(f"record refusal{number} {kept} {line}'; record reply{number} cat {DRIVER}/reply"
                 for number, line in enumerate(REFUSALS)),
               f"record busy {kept} ssd1306-panel rotation=180'", f"record no-reply cat {DRIVER}/reply",
               f"record short {kept}'",
               f"record many {kept} ssd1306-panel {'rotation=0 ' * 65}'",
               "record absent attempt i2c/drivers/oled-ssd1306 '9-003c ssd1306-panel'",
               "record adapter attempt i2c/drivers/oled-ssd1306 'i2c-1 ssd1306-panel'", "mark refused",
               BOARD.unbind("8080"), BOARD.bind("8080"), "record size get 8080 size", "record ended get 8080 trial",
               BOARD.unbind("kept"), f"{kept} ssd1306-panel label=kept solomon,swap-nibbles=1 solomon,vcomh=64'",
               f"record warnings cat {DRIVER}/reply", "record mistakes get kept mistakes"]
    recording = boot(kernel, BOARD, "\n".join(script), noise_files(BOARD))
    shown, broken = {}, {}
    for event in recording.steps():
        for name, panel in recording.panels.items():
            if getattr(event, "text", "") == f"tried {name}":
                panel.violations.clear()
            elif getattr(event, "text", "").startswith(f"shown {name} "):
                shown[name], broken[name] = shows_noise(recording, name), list(panel.violations)
    return recording, shown, broken


def shows_noise_after_refusals(recording):
    """A panel that had been unbound would be dark."""
    return next(shows_noise(recording, "kept") for event in recording.steps()
                if getattr(event, "text", "") == "refused")


@pytest.mark.parametrize("name", TRIALS)
def test_a_trial_replaces_the_nodes_panel_and_settings_and_keeps_its_wires(trials, name):
    recording, shown, broken = trials
    assert (shown[name], broken[name]) == (True, [])
    assert recording.values[f"trial-{name}"] == f"{TRIALS[name][1]}-panel label={name} {TRIALS[name][2]}".strip()


def test_the_description_has_every_property_with_its_default(trials):
    values = trials[0].values
    assert sorted(values["defaults"].split()) == sorted(DEFAULTS)
    assert sorted(values["properties"].split()) == \
        sorted(["solomon,init-sequence", "reset-gpios", *(word.partition("=")[0] for word in DEFAULTS[1:])])


@pytest.mark.parametrize("name", TRIALS)
def test_the_description_can_be_tried_as_it_is(trials, name):
    values = trials[0].values
    assert values[f"description-{name}"].startswith(f"{TRIALS[name][1]}-panel label={name} ")
    assert (values[f"again-{name}"], values[f"warned-{name}"]) == (values[f"description-{name}"], "")


def test_the_reply_has_the_refusal_of_the_last_line_alone(trials):
    values, device = trials[0].values, BOARD.device("kept")
    for number, cause in enumerate(REFUSALS.values()):
        [line] = values[f"reply{number}"].splitlines()
        assert line.startswith(f"{device} refusal {cause}")
    assert values["no-reply"] == ""


def test_a_property_that_the_chip_lacks_is_ignored_and_named_as_in_a_node(trials):
    values, device = trials[0].values, BOARD.device("kept")
    ignored = "solomon,swap-nibbles is ignored: the driver has no such property on this bus"
    assert values["mistakes"] == ignored
    assert values["warnings"].splitlines() == [
        f"{device} warning {ignored}",
        f"{device} warning solomon,vcomh = 64 is used, but is not in the datasheet's table: 0, 32, 48"]


def test_unbinding_ends_a_trial(trials):
    values = trials[0].values
    assert values["size"] == "128x64" and "No such file" in values["ended"]


def test_only_root_can_try(trials):
    assert trials[0].values["mode"] == "200"


def test_a_stated_limit_bounds_commands_too(trials):
    recording = trials[0]
    messages = [event.data for event in recording.traffic["bounded"] if event.time > recording.time("tried bounded")]
    assert max(len(data) for data in messages) == max(len(data) for data in messages if data[0] == 0x00) == 17


def test_a_refusal_names_its_cause_and_leaves_the_panel_alone(trials):
    recording = trials[0]
    logged = [line for line in recording.messages("kept") if line.startswith("error -EINVAL")]
    assert len(logged) == len(REFUSALS) and all(cause in line for cause, line in zip(REFUSALS.values(), logged))
    errors = {**{f"refusal{number}": "Invalid argument" for number in range(len(REFUSALS))}, "busy": "busy",
              "short": "Invalid argument", "many": "too long", "absent": "No such device", "adapter": "No such device"}
    assert [key for key, error in errors.items() if error not in recording.values[key]] == []
    assert shows_noise_after_refusals(recording)
