# SPDX-License-Identifier: GPL-2.0-only
"""Panels wired to the emulated board: the devicetree for the guest, and the wiring for the models."""
import dataclasses
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from models import GLASSES, Glass, Wiring
from models.chips import CHIPS

# Integers become cells and bytes a byte string; text goes in as it is written.
Properties = Mapping[str, int | bytes | str | None]

VENDORS = {"mi12864lo": "multi-inno", "mi12864no": "multi-inno", "vgm096032a3w03": "visionox",
           "mcot256064c1y": "midas", "mi9664co": "multi-inno",
           "sh1106-panel": "sinowealth", "sh1107-panel": "sinowealth", "sh1122-panel": "sinowealth"}
# The chips whose boards use their pump. The SH1107 has one too, which only a VBAT rail brings into use.
PUMP_CHIPS = ("SSD1306", "SSD1315", "SSD1316", "SH1106", "SH1122")
LOGIC_RAILS = {"SSD1305": ("vdd", "vddio"), "SSD1331": ("vdd", "vddio"), "SSD1322": ("vci", "vddio"),
               "SSD1351": ("vci", "vddio"), "SSD1327": ("vci",), "SSD1362": ("vci", "vddio")}
VCC_MV = {"SSD1305": 13000, "SSD1322": 18000, "SSD1332": 13000, "SSD1351": 16000, "SSD1331": 12000, "SSD1362": 12000}
VBAT_MV = {"SH1107": 3000, "SH1122": 3000}
# A Pi's header pins are left to the overlays.
FIRST_FREE_LINE = 64
# What a host takes for a message besides its clocks, unless test,message-ns says otherwise.
MESSAGE_NS = 20_000
# With three cells to a GPIO, the first is its bank.
BANK_LINES = 32
# A compatible that spidev binds in every kernel. Only the Raspberry Pi's also takes "spidev" itself.
SPIDEV = "rohm,dh2228fv"
# For Site.rails: the board's own regulator, which can be unbound and can refuse to switch on.
TEST_REGULATOR: Properties = {"compatible": '"test,regulator"', "regulator-min-microvolt": None,
                              "regulator-max-microvolt": None, "gpio": None}


@dataclass(frozen=True, eq=False)
class Site:
    """One panel. Its name is its label, and so its name in the guest."""
    name: str
    model: str
    # i2c, spi, spi-3wire, 8080 or 6800
    bus: str
    # Switched supplies: "none", "pump" (logic and VBAT), "vcc" (logic and VCC), or the rails' names.
    supplies: str | tuple[str, ...] = "none"
    reset: bool = True
    # Of the bus, as the tree asks for it.
    hz: int | None = None
    properties: Properties = field(default_factory=dict)
    # Changes to the model's glass; any change also drops the check for the maker's settings.
    glass: Mapping[str, Any] = field(default_factory=dict)
    # Properties of the host: test,max-length, test,max-bits, test,smbus, test,addresses, test,wire, test,cp2112,
    # test,message-ns, test,real-hz.
    host: Properties = field(default_factory=dict)
    # Changes to the regulators' nodes, by rail.
    rails: Mapping[str, Properties] = field(default_factory=dict)
    # An earlier site and what is shared with it: "bus", "reset", "dc" and rails.
    beside: str = ""
    sharing: tuple[str, ...] = ()
    # A parallel bus may have CS# and RD# tied.
    tied: bool = False
    # For a panel that an overlay describes: its wires. The board then adds no node.
    wiring: Wiring | None = None

    @property
    def compatible(self) -> str:
        return f"{VENDORS.get(self.model, 'solomon')},{self.model}"

    @property
    def message_ns(self) -> int:
        return int(self.host.get("test,message-ns") or MESSAGE_NS)

    def bonded_glass(self) -> Glass:
        changes: dict[str, Any] = {"settings": {}, **self.glass} if self.glass else {}
        return dataclasses.replace(GLASSES[self.model], **changes)

    def switched_rails(self) -> tuple[str, ...]:
        if not isinstance(self.supplies, str):
            return self.supplies
        logic = LOGIC_RAILS.get(GLASSES[self.model].chip, ("vdd",))
        return {"none": (), "pump": (*logic, "vbat"), "vcc": (*logic, "vcc")}[self.supplies]


def _node(name: str, properties: Properties, children: str = "") -> str:
    def line(key: str, value: int | bytes | str) -> str:
        text = f"<{value}>" if isinstance(value, int) else f"[{value.hex(' ')}]" if isinstance(value, bytes) else value
        return f"{key} = {text};\n" if text else f"{key};\n"
    lines = "".join(line(key, value) for key, value in properties.items() if value is not None)
    return f"{name} {{\n{lines}{children}}};\n"


def spidev_node(select: int) -> str:
    """With the clock of a Raspberry Pi's."""
    return _node(f"spidev@{select}", {"compatible": f'"{SPIDEV}"', "reg": select, "spi-max-frequency": 125_000_000})


class Board:
    """Gives each site its own bus and lines, unless it shares them.

    The first I2C site is on i2c1 and the first SPI site on spi0. Those, and the GPIOs, have a Pi's labels.
    """

    def __init__(self, sites: Sequence[Site], extra: str = "", gpio_cells: int = 2,
                 neighbours: Sequence[tuple[int, int]] = ()) -> None:
        # The bus and the address of each I2C device that is no panel. It takes any bytes.
        self.neighbours = neighbours
        self.sites = {site.name: site for site in sites}
        self.wirings: dict[str, Wiring] = {}
        self._extra = extra
        self._gpio_cells = gpio_cells
        self._lines = itertools.count(FIRST_FREE_LINE)
        self._buses = {"i2c": itertools.count(1), "spi": itertools.count(0)}
        for site in sites:
            self.wirings[site.name] = site.wiring or self._wire(site)
        self.wirings = with_shared_lines(self.wirings)

    def _wire(self, site: Site) -> Wiring:
        other = self.wirings.get(site.beside)

        def line(role: str, wanted: bool) -> int | None:
            if other and role in site.sharing:
                return other.rails.get(role) or int(getattr(other, role))
            return next(self._lines) if wanted else None

        kind, parallel = site.bus[:3], site.bus in ("8080", "6800")
        if other and "bus" in site.sharing:
            number, address = other.bus_number, other.address + 1
        else:
            number, address = (0 if parallel else next(self._buses[kind])), (0x3c if kind == "i2c" else 0)
        rails = {rail: line(rail, True) or 0 for rail in site.switched_rails()}
        usually_pumps = GLASSES[site.model].chip in PUMP_CHIPS or "vbat" in rails
        pump = site.properties.get("solomon,charge-pump", usually_pumps and "vcc" not in rails)
        return Wiring(site.bus, number, address, reset=line("reset", site.reset),
                      dc=line("dc", parallel or site.bus == "spi"), rails=rails,
                      external_vcc=not pump,
                      data=tuple(itertools.islice(self._lines, 8 * parallel)), wr=line("wr", site.bus == "8080"),
                      rd=line("rd", site.bus == "8080" and not site.tied), cs=line("cs", parallel and not site.tied),
                      enable=line("enable", site.bus == "6800"),
                      overclock=site.properties.get("solomon,spi-overclock") == 1)

    def device(self, name: str) -> str:
        """The guest's name for the site's device."""
        wiring = self.wirings[name]
        return serial_device(wiring) or f"oled-{name}"

    def _driver(self, name: str) -> str:
        kind = self.wirings[name].bus[:3]
        chip = GLASSES[self.sites[name].model].chip.lower()
        return f"/sys/bus/{kind if kind in self._buses else 'platform'}/drivers/oled-{chip}"

    def bind(self, name: str) -> str:
        """A line for the guest's script, as are the next six."""
        return f"echo {self.device(name)} >{self._driver(name)}/bind"

    def starved_bind(self, name: str, allocation: int | str) -> str:
        """Binds while that allocation fails; guest/failing-write.c has the exit statuses."""
        return f"failing-write {allocation} {self._driver(name)}/bind {self.device(name)}"

    def unbind(self, name: str) -> str:
        return f"echo {self.device(name)} >{self._driver(name)}/unbind"

    def regulator(self, name: str, rail: str, action: str) -> str:
        """Binds or unbinds a TEST_REGULATOR."""
        return f"echo regulator-{self.wirings[name].rails[rail]} >/sys/bus/platform/drivers/test-regulator/{action}"

    def fault(self, name: str, count: int, skip: int | str = 0, percent: int | str = 50, errno: int = 5,
              shortest: int = 0) -> str:
        """After `skip` good transfers to the site, `count` fail part of the way. A count of 0 mends the wire.

        Transfers of fewer than `shortest` bytes are spared.
        """
        wiring = self.wirings[name]
        return (f"echo {wiring.bus[:3]} {wiring.bus_number} {wiring.address} {skip} {count} {percent} {errno} "
                f"{shortest} >/proc/board/fault")

    def line_fault(self, line: int, count: int, skip: int | str = 0) -> str:
        """After `skip` good writes to a GPIO, `count` fail with EIO. A count of 0 mends the line."""
        return f"echo pin {line} {line} {skip} {count} 0 5 >/proc/board/fault"

    def status(self, name: str, answer: int, stuck: bool = False) -> str:
        """The site's status reads as this byte or negative errno: for ever, or until it is switched off or on."""
        wiring = self.wirings[name]
        return f"echo {wiring.bus_number} {wiring.address} {answer} {int(stuck)} >/proc/board/status"

    def _gpios(self, *lines: int | None, active_low: bool = False) -> str | None:
        places = [f"{line // BANK_LINES} {line % BANK_LINES}" if self._gpio_cells == 3 else str(line)
                  for line in lines if line is not None]
        return ", ".join(f"<&gpio {place} {int(active_low)}>" for place in places) or None

    def _regulator(self, site: Site, rail: str, line: int) -> str:
        chip = GLASSES[site.model].chip
        logic_mv = 2500 if rail == "vdd" and "vci" in LOGIC_RAILS.get(chip, ()) else 3000
        microvolts = 1000 * {"vbat": VBAT_MV.get(chip, 3700), "vcc": VCC_MV.get(chip, 9000)}.get(rail, logic_mv)
        return _node(f"rail{line}: regulator-{line}", {
            "compatible": '"regulator-fixed"', "regulator-name": f'"{site.name}-{rail}"', "test,line": line,
            "regulator-min-microvolt": microvolts, "regulator-max-microvolt": microvolts,
            "gpio": self._gpios(line), "enable-active-high": "", **site.rails.get(rail, {})})

    def _panel(self, site: Site) -> str:
        wiring = self.wirings[site.name]
        on_bus = site.bus[:3] in self._buses
        return _node(f"display@{wiring.address:x}" if on_bus else f"oled-{site.name}", {
            "compatible": f'"{site.compatible}"', "label": f'"{site.name}"', "reg": wiring.address if on_bus else None,
            "spi-max-frequency": site.hz or 50_000_000 if site.bus[:3] == "spi" else None,
            "reset-gpios": self._gpios(wiring.reset, active_low=True), "dc-gpios": self._gpios(wiring.dc),
            "data-gpios": self._gpios(*wiring.data), "enable-gpios": self._gpios(wiring.enable),
            **{f"{role}-gpios": self._gpios(getattr(wiring, role), active_low=True) for role in ("wr", "rd", "cs")},
            **{f"{rail}-supply": f"<&rail{line}>" for rail, line in wiring.rails.items()}, **site.properties})

    def _host(self, kind: str, number: int) -> str:
        sites = [self.sites[name] for name, wiring in self.wirings.items()
                 if (wiring.bus[:3], wiring.bus_number) == (kind, number)]
        described = [site for site in sites if not site.wiring]
        children = "".join(map(self._panel, described))
        if (kind, number) == ("spi", 0) and not described:
            children = "".join(f"spidev{select}: {spidev_node(select)}" for select in (0, 1))
        return _node(f"{'i2c_arm: ' if (kind, number) == ('i2c', 1) else ''}{kind}{number}: test-{kind}{number}", {
            "compatible": f'"test,{kind}"', "#address-cells": 1, "#size-cells": 0,
            "status": '"okay"' if described else '"disabled"',
            "clock-frequency": (sites[0].hz if sites else None) or 400_000 if kind == "i2c" else None,
            "test,status": b"".join(status_entry(self.wirings[site.name], GLASSES[site.model].chip)
                                    for site in sites) or None,
            **(sites[0].host if sites else {})}, children)

    def source(self) -> str:
        """Devicetree source to append to QEMU's own."""
        described = [site for site in self.sites.values() if not site.wiring]
        hosts = sorted({("i2c", 1), ("spi", 0)} | {(wiring.bus[:3], wiring.bus_number)
                                                   for wiring in self.wirings.values() if not wiring.data})
        regulators = {line: self._regulator(site, rail, line) for site in reversed(described)
                      for rail, line in self.wirings[site.name].rails.items()}
        return _node("/", {}, "".join([
            _node("aliases", {f"{kind}{number}": f"&{kind}{number}" for kind, number in hosts}),
            _node("gpio: test-gpio", {"compatible": '"test,gpio"', "gpio-controller": "",
                                      "#gpio-cells": self._gpio_cells}),
            *regulators.values(), *(self._host(kind, number) for kind, number in hosts),
            *(self._panel(site) for site in described if self.wirings[site.name].data), self._extra]))


def status_entry(wiring: Wiring, chip: str) -> bytes:
    """For an I2C host's test,status."""
    return bytes((wiring.address, CHIPS[chip].STATUS)) if wiring.bus == "i2c" else b""


def serial_device(wiring: Wiring) -> str | None:
    """The kernel's name for a device on I2C or SPI. One on a parallel bus is named after its node instead."""
    return {"i2c": f"{wiring.bus_number}-{wiring.address:04x}",
            "spi": f"spi{wiring.bus_number}.{wiring.address}"}.get(wiring.bus[:3])


def signal_lines(wiring: Wiring) -> list[int]:
    """The GPIO of each of the chip's own pins, which leaves out those that switch supplies."""
    lines = (wiring.reset, wiring.dc, wiring.wr, wiring.rd, wiring.cs, wiring.enable, *wiring.data)
    return [line for line in lines if line is not None]


def lines_of(wiring: Wiring) -> set[int]:
    return {*signal_lines(wiring), *wiring.rails.values()}


def with_shared_lines(wirings: Mapping[str, Wiring]) -> dict[str, Wiring]:
    """The same wirings, each knowing which of its lines another one has too."""
    def others(name: str) -> set[int]:
        return {line for key, other in wirings.items() if key != name for line in lines_of(other)}

    return {name: dataclasses.replace(wiring, shared=frozenset(others(name) & lines_of(wiring)))
            for name, wiring in wirings.items()}
