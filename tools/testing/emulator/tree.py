# SPDX-License-Identifier: GPL-2.0-only
"""The devicetree of an emulated board that has a Raspberry Pi's buses, and the wires that a node in it names."""
import functools
import tempfile
from pathlib import Path

from models import Wiring
from rig import devicetree, overlays, pi_boot
from rig.board import PUMP_CHIPS, Board, status_entry
from rig.boot import compile_tree
from rig.devicetree import Node
from rig.overlay_board import add_spidevs

from . import Refusal
from .lines import Line

# By label. The board's own source has i2c1 and spi0.
OTHER_I2C_BUSES = {**{f"i2c{number}": number for number in (0, 2, 3, 4, 5, 6)}, "i2c_csi_dsi": 10, "i2c_csi_dsi0": 11}
OTHER_SPI_BUSES = range(1, 7)
I2C_HZ = 100_000
I2C_ADDRESSES = range(0x08, 0x78)
GPIOS = range(54)
RAILS = ("vdd", "vci", "vddio", "vbat", "vcc")


def _other_buses() -> str:
    buses = [*(("i2c", number, label) for label, number in OTHER_I2C_BUSES.items()),
             *(("spi", number, f"spi{number}") for number in OTHER_SPI_BUSES)]
    hosts = "".join(f'{label}: test-{kind}{number} {{ compatible = "test,{kind}"; status = "disabled"; }};\n'
                    for kind, number, label in buses)
    aliases = "".join(f"{kind}{number} = &{label};\n" for kind, number, label in buses)
    # The overlays only switch these two on.
    multiplexer = "i2c0if: test-i2c0if { }; i2c0mux: test-i2c0mux { };"
    return f"{pi_boot.AS_A_PI} {hosts} {multiplexer} aliases {{ {aliases} }};"


@functools.cache
def _bare_blob(cpus: int) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        return compile_tree(Board([], _other_buses()), Path(folder) / "tree", cpus).read_bytes()


def _i2c_host(tree: Node, number: int) -> Node:
    return tree.find(f"i2c{number}")


def _add_pi_gpios(tree: Node) -> None:
    """QEMU's own GPIO chip goes, so that the header's is gpiochip0."""
    for path in ("/gpio-keys", "/pl061"):
        tree.find(path).set("status", "disabled")
    names = ("ID_SDA", "ID_SCL", *(f"GPIO{number}" for number in GPIOS[2:]))
    tree.labelled("gpio").set("gpio-line-names", "".join(f"{name}\0" for name in names).encode())
    tree.labelled("gpio").set_cells("ngpios", len(GPIOS))


def bare(cpus: int = 1) -> Node:
    """With no panel, and with the header's I2C and SPI buses on."""
    tree = devicetree.load(_bare_blob(cpus))
    add_spidevs(tree)
    _add_pi_gpios(tree)
    tree.find("spi0").set("status", "okay")
    _i2c_host(tree, 1).set("status", "okay")
    for number in (1, *OTHER_I2C_BUSES.values()):
        _i2c_host(tree, number).set_cells("clock-frequency", I2C_HZ)
        _i2c_host(tree, number).set_cells("test,addresses")
    return tree


def attach(tree: Node, wiring: Wiring, chip: str) -> None:
    """Switches the bus on. On I2C the glass acknowledges its address, as nothing else does, and answers as its chip."""
    if wiring.bus.startswith("spi"):
        tree.find(f"spi{wiring.bus_number}").set("status", "okay")
    if wiring.bus == "i2c":
        host = _i2c_host(tree, wiring.bus_number)
        host.set("status", "okay")
        host.set_cells("test,addresses", *host.cells("test,addresses"), wiring.address)
        host.set("test,status", host.properties().get("test,status", b"") + status_entry(wiring, chip))


def node_of(line: Line) -> Node:
    """The panel's node, in a tree that has only this line."""
    tree = bare()
    try:
        overlays.apply(tree, str(line))
    except KeyError as missing:
        raise Refusal(f"{line}: the emulated board has no bus {missing.args[0]}") from None
    return next(node for node in tree.walk() if node.name.startswith("oled@"))


def number(node: Node, name: str, default: int) -> int:
    return node.cells(name)[0] if name in node.properties() else default


def _regulators(node: Node) -> dict[str, Node]:
    return {rail: node.with_phandle(node.cells(f"{rail}-supply")[0])
            for rail in RAILS if f"{rail}-supply" in node.properties()}


def active_low_rails(node: Node) -> frozenset[int]:
    return frozenset(regulator.cells("gpio")[1] for regulator in _regulators(node).values()
                     if "enable-active-high" not in regulator.properties())


def wiring_of(line: Line, node: Node, chip: str) -> Wiring:
    def gpios(role: str) -> tuple[int, ...]:
        return node.cells(f"{role}-gpios")[1::3] if f"{role}-gpios" in node.properties() else ()

    def gpio(role: str) -> int | None:
        return next(iter(gpios(role)), None)

    if gpios("data"):
        bus, bus_number, address = "6800" if gpios("enable") else "8080", 0, 0
    else:
        kind = line.overlay.removeprefix("oled-")
        if not node.parent.name.startswith(f"test-{kind}") or not node.parent.name[8:].isdigit():
            raise Refusal(f"{line}: i2c-path does not lead to an I2C bus")
        bus = "spi-3wire" if kind == "spi" and not gpios("dc") else kind
        bus_number, address = int(node.parent.name.removeprefix(f"test-{kind}")), node.cells("reg")[0]
    rails = {rail: regulator.cells("gpio")[1] for rail, regulator in _regulators(node).items()}
    pump = number(node, "solomon,charge-pump", (chip in PUMP_CHIPS or "vbat" in rails) and "vcc" not in rails)
    return Wiring(bus, bus_number, address, reset=gpio("reset"), dc=gpio("dc"), rails=rails, external_vcc=not pump,
                  data=gpios("data"), wr=gpio("wr"), rd=gpio("rd"), cs=gpio("cs"), enable=gpio("enable"),
                  overclock=bool(number(node, "solomon,spi-overclock", 0)))
