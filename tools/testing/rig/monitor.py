# SPDX-License-Identifier: GPL-2.0-only
"""A screen of 640x480 that is no panel, under the kernel's simplefb. Its memory needs a boot with 1024 MB."""

# For the `extra` of a board.
MONITOR = """
reserved-memory { #address-cells = <2>; #size-cells = <2>; ranges;
    screen@7f000000 { reg = <0 0x7f000000 0 0x100000>; no-map; };
};
framebuffer@7f000000 { compatible = "simple-framebuffer"; reg = <0 0x7f000000 0 0x100000>;
    width = <640>; height = <480>; stride = <1280>; format = "r5g6b5";
};
"""


def monitor(action: str) -> str:
    """A line of script that makes the monitor come ("bind") or go ("unbind")."""
    return f"echo 7f000000.framebuffer >/sys/bus/platform/drivers/simple-framebuffer/{action}"
