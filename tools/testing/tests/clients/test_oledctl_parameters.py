# SPDX-License-Identifier: GPL-2.0-only
"""Every parameter that `oledctl try` takes, on each of the three buses, is saved in config.txt and boots."""
import itertools
import re

import pytest

from models import Wiring
from rig import kernels, overlays, pi_boot
from rig.board import Site
from rig.boot import boot
from rig.host import PROJECT
from rig.overlay_board import OverlayBoard
from rig.userland_boot import run_script

SMALL = "width=32,height=16"
# No value is its chip's default. Between them these chips have every parameter.
CHIPS = {
    "ssd1315": f"{SMALL},col-offset=8,row-offset=3,scan-rows=32,rotate=270,flip-horizontal=1,flip-vertical=1,"
               "width-mm=20,height-mm=10,com-pins=2,page-mode=1,fb-depth=16,fps=20,scroll=0,refresh-period-ms=9000,"
               "charge-pump=0,pump-millivolt=8500,internal-iref=1,power-off-delay-ms=50,contrast=0x60,clock=0x90,"
               f"precharge=0x22,vcomh=0x20,init-sequence={'01a6' * 19}",
    "ssd1327": f"{SMALL},segments-per-pixel=2,swap-nibbles=1,conservative=1,external-vdd=1,converter-gpio=1,"
               "precharge-voltage=4",
    "ssd1332": f"{SMALL},swap-red-blue=1,contrast-red=9,contrast-green=8,contrast-blue=7,master-current=6,"
               "precharge-red=5,precharge-green=4,precharge-blue=3",
    "ssd1322": f"{SMALL},internal-vsl=1",
}
OF_THE_BUS = {"i2c": ",i2c-max-data=60", "spi": ",spi-overclock=1", "parallel": ""}
# From the table that the overlays are made of, only to know that none is left out.
TABLE = (PROJECT / "dts-overlays/parameters.def").read_text()
SETTINGS = set(re.findall(r"^(?:PARAMETER|NUMBER)\(([\w-]+),", TABLE, re.M))
TOO_LONG = "01a6" * 20


def wired(bus, number):
    """The words that wire a panel, and its wires."""
    if bus == "i2c":
        return f"address={0x3c + number:#x},reset_pin={50 + number}", Wiring("i2c", 1, 0x3c + number, reset=50 + number)
    if bus == "spi":
        host, select = divmod(number, 2)
        return (f"spi{host}-{select},dc_pin={40 + number},no-reset,speed=2000000",
                Wiring("spi", host, select, dc=40 + number))
    if not number:
        return "", Wiring("8080", data=(5, 6, 12, 13, 16, 19, 20, 21), dc=24, wr=26, reset=25)
    *data, dc, wr = range(100 * number, 100 * number + 10)
    pins = ",".join(f"d{bit}_pin={pin}" for bit, pin in enumerate(data))
    return f"{pins},dc-gpio={dc},wr_pin={wr},no-reset", Wiring("8080", data=tuple(data), dc=dc, wr=wr)


def panels():
    """The line that each panel boots with at first, its site, and the words that it is then tried with."""
    for bus, (number, chip) in itertools.product(OF_THE_BUS, enumerate(CHIPS)):
        if chip in overlays.parameters(f"oled-{bus}"):
            words, wiring = wired(bus, number)
            name = f"{bus}-{chip}"
            yield (",".join(filter(None, (f"oled-{bus}", chip, words))),
                   Site(name, f"{chip}-panel", wiring.bus, wiring=wiring),
                   f"{CHIPS[chip]}{OF_THE_BUS[bus]},label=new-{name}")


PANELS = list(panels())


@pytest.fixture(scope="module")
def outcome():
    config = "".join("dtoverlay=" + line.replace(",", "\ndtparam=") + "\n" for line, _, _ in PANELS)
    script = [pi_boot.MAKE_BOOT_FOLDER, f"cp config.txt {pi_boot.CONFIG_TXT}",
              *(f"oledctl try -p {site.name} {words} --save >/dev/null" for _, site, words in PANELS),
              f"record too-long oledctl try -p new-spi-ssd1322 init-sequence={TOO_LONG} --save",
              "record oledctl.conf cat /etc/oledctl.conf", f"cat {pi_boot.CONFIG_TXT}"]
    board = OverlayBoard([(line, site) for line, site, _ in PANELS], extra=pi_boot.AS_A_PI)
    return run_script(board, "\n".join(script), {"config.txt": config.encode()}, check_rules=False, views=False)


@pytest.mark.parametrize("bus", OF_THE_BUS)
def test_no_parameter_is_left_out(bus):
    tried = {word.partition("=")[0] for line, _, words in PANELS if line.startswith(f"oled-{bus}")
             for word in words.split(",")}
    assert tried == SETTINGS & set(overlays.parameters(f"oled-{bus}"))


def test_the_saved_lines_make_the_tree_that_was_asked_for_and_boot(outcome):
    saved = pi_boot.overlay_lines(outcome.recording.output)
    board = OverlayBoard(list(zip(saved, (site for _, site, _ in PANELS), strict=True)))
    asked = OverlayBoard([(f"{line},{words}", site) for line, site, words in PANELS])
    assert board.tree.contents() == asked.tree.contents()
    recording = boot(kernels.stock(), board, "\n".join([
        "cd /sys/bus; cat */devices/*/oled/name */devices/*/oled/mistakes",
        *(f"record {site.name} get new-{site.name} description" for _, site, _ in PANELS)]))
    assert sorted(recording.output.split()) == sorted(f"new-{site.name}" for _, site, _ in PANELS)
    for _, site, words in PANELS:
        stated = re.sub(r"0x\w+", lambda number: str(int(number[0], 16)), words)
        stated = stated.replace("rotate", "rotation").replace("converter-gpio", "converter")
        assert set(stated.split(",")) <= set(recording.values[site.name].replace("solomon,", "").split())


def test_a_parameter_that_is_too_long_for_config_txt_is_saved_in_oledctl_conf(outcome):
    assert "too long for its lines" in outcome.output("too-long")
    assert outcome.output("oledctl.conf").endswith(f"init-sequence={TOO_LONG}")
