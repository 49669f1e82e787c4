# SPDX-License-Identifier: GPL-2.0-only
"""Applies the shipped overlays as a Raspberry Pi's firmware would, for the parameter syntax that they use.

Debian has no tool that knows parameters. Anything else in a parameter, and any target that is missing, is an error.
"""
import functools
import re
import struct
from collections.abc import Iterator
from pathlib import Path

from . import devicetree
from .devicetree import Node
from .host import PROJECT, cached, digest, need, run

NAMES = ("oled-i2c", "oled-spi", "oled-parallel")
TRUTH = {"on": 1, "yes": 1, "true": 1, "off": 0, "no": 0, "false": 0}


@functools.cache
def built(name: str) -> bytes:
    need("device-tree-compiler")
    key = digest([PROJECT / "packaging/install.mk", *sorted((PROJECT / "dts-overlays").iterdir())])
    make = ("make", "-C", PROJECT, "-f", "packaging/install.mk", "overlays")
    folder = cached(f"overlays-{key}", lambda build: run(*make, f"BUILD={build}"))
    return (folder / f"overlays/{name}.dtbo").read_bytes()


def parameters(name: str) -> dict[str, bytes]:
    """Each with what it does, in the firmware's syntax."""
    return devicetree.load(built(name)).find("/__overrides__").properties()


def _number(value: str) -> int:
    return TRUTH[value] if value in TRUTH else int(value, 0)


def _patch(node: Node, name: str, offset: int, value: int) -> None:
    old = node.properties().get(name, b"").ljust(offset + 4, b"\0")
    node.set(name, old[:offset] + struct.pack(">I", value) + old[offset + 4:])


def _link(overlay: Node, base: Node) -> None:
    """Moves the overlay's phandles above the base's and fills in the base's labels. No property changes its size.

    libfdt links only as it merges, and parameters have to come between the two.
    """
    shift = base.highest_phandle()

    def relocate(path: str) -> None:
        node, fixups = overlay.find(f"{path}/"), overlay.find(f"/__local_fixups__{path}")
        for name in fixups.properties():
            value = bytearray(node.properties()[name])
            for offset in fixups.cells(name):
                struct.pack_into(">I", value, offset, struct.unpack_from(">I", value, offset)[0] + shift)
            node.set(name, bytes(value))
        for child in fixups.children():
            relocate(f"{path}/{child.name}")

    for node in overlay.walk():
        if node.phandle:
            _patch(node, "phandle", 0, node.phandle + shift)
    relocate("")
    for label, places in overlay.find("/__fixups__").properties().items():
        for place in places.decode().removesuffix("\0").split("\0"):
            path, name, offset = place.split(":")
            _patch(overlay.find(path), name, int(offset), base.labelled(label).phandle)


def _targets(data: bytes, value: str) -> Iterator[tuple[int, str, str]]:
    """A parameter's (phandle, declaration, value), with the literals that replace the user's value."""
    while data:
        phandle = int.from_bytes(data[:4], "big")
        text, _, data = data[4:].partition(b"\0")
        declaration, has_literal, literal = text.decode().partition("=")
        if has_literal and not literal:
            literal, data = str(int.from_bytes(data[:4], "big")), data[4:]
        yield phandle, declaration, literal if has_literal else value


def _switch_fragments(overlay: Node, declaration: str, value: str) -> None:
    assert re.fullmatch(r"([-+!]\d+)+", declaration), declaration
    for operator, number in re.findall(r"(.)(\d+)", declaration):
        active = not _number(value) if operator == "!" else operator == "+"
        [body] = overlay.find(f"/fragment@{number}").children()
        body.rename("__overlay__" if active else "__dormant__")


def _assign(node: Node, declaration: str, value: str) -> None:
    name, kind = re.split(r"(:\d+|[?!\[]|)$", declaration, maxsplit=1)[:2]
    assert re.fullmatch(r"[a-z0-9,-]+", name), declaration
    if kind.startswith(":"):
        if name != "reg" or name in node.properties():
            _patch(node, name, int(kind[1:]), _number(value))
        if name == "reg":
            node.rename(f"{node.name.partition('@')[0]}@{_number(value):x}")
    elif kind == "[":
        node.set(name, bytes.fromhex(value.replace(":", "")))
    elif kind and bool(_number(value)) == (kind == "?"):
        node.set(name, b"")
    elif kind:
        node.remove(name)
    elif name == "name":
        node.rename(value)
    else:
        node.set(name, value)


def _merge(target: Node, source: Node, top: bool = True) -> None:
    for name, value in source.properties().items():
        if not top or name != "phandle":
            target.set(name, value)
    for child in source.children():
        _merge(target.child(child.name) or target.add_child(child.name), child, top=False)


def apply(base: Node, line: str, folder: Path | None = None) -> None:
    """`line` is what follows dtoverlay= in config.txt. `folder` has overlays to use in place of this checkout's."""
    name, *settings = line.split(",")
    overlay = devicetree.load((folder / f"{name}.dtbo").read_bytes() if folder else built(name))
    _link(overlay, base)
    overrides = overlay.find("/__overrides__").properties()
    for setting in settings:
        parameter, _, given = setting.partition("=")
        for phandle, declaration, value in _targets(overrides[parameter], given or "true"):
            if phandle:
                _assign(overlay.with_phandle(phandle), declaration, value)
            else:
                _switch_fragments(overlay, declaration, value)

    # A fragment that adds to another comes after it, so it finds its target in the base.
    for fragment in overlay.children():
        if body := fragment.child("__overlay__"):
            _merge(base.find(fragment.text("target-path")) if "target-path" in fragment.properties()
                   else base.with_phandle(fragment.cells("target")[0]), body)
