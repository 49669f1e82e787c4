# SPDX-License-Identifier: GPL-2.0-only
"""Flattened devicetrees as Python objects."""
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

MAGIC = 0xd00dfeed
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


def cells(*values: int) -> bytes:
    return struct.pack(f">{len(values)}I", *values)


def string(text: str) -> bytes:
    return text.encode() + b"\0"


def _padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


@dataclass
class Node:
    name: str
    properties: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    def cells(self, name: str) -> tuple[int, ...]:
        return struct.unpack(f">{len(self.properties[name]) // 4}I", self.properties[name])

    def text(self, name: str) -> str:
        return self.properties[name].decode().removesuffix("\0")

    def child(self, name: str) -> "Node | None":
        return next((child for child in self.children if child.name == name), None)

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def find(self, path: str) -> "Node":
        """A path that does not start with a slash starts with an alias."""
        first, *names = path.split("/")
        node = self.find(self.find("/aliases").text(first)) if first else self
        for name in filter(None, names):
            child = node.child(name)
            if child is None:
                raise KeyError(path)
            node = child
        return node

    def labelled(self, label: str) -> "Node":
        return self.find(self.find("/__symbols__").text(label))

    def by_phandle(self) -> dict[int, "Node"]:
        return {node.cells("phandle")[0]: node for node in self.walk() if "phandle" in node.properties}


def parse(blob: bytes) -> Node:
    position, names = struct.unpack_from(">2I", blob, 8)
    open_nodes = [Node("")]
    while (token := struct.unpack_from(">I", blob, position)[0]) != END:
        position += 4
        if token == BEGIN_NODE:
            name = blob[position:blob.index(0, position)]
            position += len(_padded(name + b"\0"))
            open_nodes[-1].children.append(Node(name.decode()))
            open_nodes.append(open_nodes[-1].children[-1])
        elif token == END_NODE:
            open_nodes.pop()
        elif token == PROPERTY:
            length, offset = struct.unpack_from(">2I", blob, position)
            name = blob[names + offset:blob.index(0, names + offset)]
            value = open_nodes[-1].properties[name.decode()] = blob[position + 8:position + 8 + length]
            position += 8 + len(_padded(value))
    return open_nodes[0].children[0]


def flatten(root: Node) -> bytes:
    """Memory reservations are not kept."""
    names = bytearray()

    def encode(node: Node) -> bytes:
        parts = [cells(BEGIN_NODE), _padded(string(node.name))]
        for name, value in node.properties.items():
            if string(name) not in names:
                names.extend(string(name))
            parts += [cells(PROPERTY, len(value), names.index(string(name))), _padded(value)]
        return b"".join([*parts, *map(encode, node.children), cells(END_NODE)])

    structure = encode(root) + cells(END)
    header_size, no_reservations = 40, bytes(16)
    start = header_size + len(no_reservations)
    header = cells(MAGIC, start + len(structure) + len(names), start, start + len(structure), header_size,
                   17, 16, 0, len(names), len(structure))
    return header + no_reservations + structure + names
