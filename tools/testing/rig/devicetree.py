# SPDX-License-Identifier: GPL-2.0-only
"""A node of a devicetree that libfdt holds, with the look-ups that the overlay tests need."""
import struct
from collections.abc import Iterator
from dataclasses import dataclass

import libfdt

# libfdt edits in place, so a tree needs free space for what overlays add to it.
ROOM_FOR_EDITS = 128 * 1024


@dataclass(frozen=True)
class Node:
    """An edit moves the nodes that follow it in the blob, so look a node up again after changing another."""
    fdt: libfdt.Fdt
    offset: int

    @property
    def name(self) -> str:
        return str(self.fdt.get_name(self.offset))

    @property
    def phandle(self) -> int:
        """0 if the node has none."""
        return int(self.fdt.get_phandle(self.offset))

    @property
    def parent(self) -> "Node":
        return Node(self.fdt, self.fdt.parent_offset(self.offset))

    def properties(self) -> dict[str, bytes]:
        found = {}
        at = self.fdt.first_property_offset(self.offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            entry = self.fdt.get_property_by_offset(at)
            found[entry.name] = bytes(entry)
            at = self.fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        return found

    def cells(self, name: str) -> tuple[int, ...]:
        return tuple(cell for (cell,) in struct.iter_unpack(">I", self.fdt.getprop(self.offset, name)))

    def text(self, name: str) -> str:
        return str(self.fdt.getprop(self.offset, name).as_str())

    def children(self) -> Iterator["Node"]:
        at = self.fdt.first_subnode(self.offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            yield Node(self.fdt, at)
            at = self.fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def child(self, name: str) -> "Node | None":
        at = self.fdt.subnode_offset(self.offset, name, libfdt.QUIET_NOTFOUND)
        return Node(self.fdt, at) if at >= 0 else None

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children():
            yield from child.walk()

    def find(self, path: str) -> "Node":
        """Anywhere in the tree. A path that does not start with a slash starts with an alias."""
        at = self.fdt.path_offset(path, (libfdt.NOTFOUND, libfdt.BADPATH))
        if at < 0:
            raise KeyError(path)
        return Node(self.fdt, at)

    def labelled(self, label: str) -> "Node":
        return self.find(self.find("/__symbols__").text(label))

    def with_phandle(self, phandle: int) -> "Node":
        return Node(self.fdt, self.fdt.node_offset_by_phandle(phandle))

    def highest_phandle(self) -> int:
        """In the whole tree."""
        return int(libfdt.fdt_get_max_phandle(self.fdt.as_bytearray()))

    def contents(self) -> dict[str, object]:
        """The properties and all below, for comparing: equal trees need not have equal blobs."""
        return {**self.properties(), **{f"{child.name}/": child.contents() for child in self.children()}}

    def set(self, name: str, value: bytes | str) -> None:
        if isinstance(value, str):
            self.fdt.setprop_str(self.offset, name, value)
        else:
            self.fdt.setprop(self.offset, name, value)

    def set_cells(self, name: str, *cells: int) -> None:
        self.set(name, struct.pack(f">{len(cells)}I", *cells))

    def remove(self, name: str) -> None:
        self.fdt.delprop(self.offset, name, libfdt.QUIET_NOTFOUND)

    def rename(self, name: str) -> None:
        self.fdt.set_name(self.offset, name)

    def add_child(self, name: str) -> "Node":
        return Node(self.fdt, self.fdt.add_subnode(self.offset, name))

    def blob(self) -> bytes:
        """The whole tree, without its free space."""
        packed = libfdt.Fdt(self.fdt.as_bytearray())
        packed.pack()
        return bytes(packed.as_bytearray())


def load(blob: bytes) -> Node:
    """The root of a copy that can be edited."""
    fdt = libfdt.Fdt(blob)
    fdt.resize(len(blob) + ROOM_FOR_EDITS)
    return Node(fdt, 0)
