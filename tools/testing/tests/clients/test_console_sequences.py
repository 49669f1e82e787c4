# SPDX-License-Identifier: GPL-2.0-only
"""No order of screens coming and going, of the console's moves and of text harms the kernel.

It boots the debug kernel, with the real oledctl. SEED in the environment chooses other orders.
"""
import gzip
import os
import random

from rig import kernels, userland
from rig.board import Site
from rig.monitor import MONITOR, monitor
from rig.stage import Stage

SEED = int(os.environ.get("SEED", 0))
STEPS = 400
PANELS = ("a", "b", "c")
TERMINALS = (1, 2, 3)

PRELUDE = r"""
export PATH=$PATH:/test/bin LD_LIBRARY_PATH=/test/lib
mkdir /run
ln -s /test/lib/ld-linux-aarch64.so.1 /lib

fbcon_is_bound() {
    grep -qs 1 $(dirname $(grep -l frame /sys/class/vtconsole/*/name || echo none))/bind
}

# shows_text NAME TERMINAL
shows_text() {
    printf '\033[?25l\033[2J' >/dev/tty$2
    empty=$(md5sum <$(fb $1))
    printf text >/dev/tty$2
    [ "$(md5sum <$(fb $1))" != "$empty" ]
    printf '\033[?25h' >/dev/tty$2
}

# After a handover with no monitor: fbcon is bound only if some panel's console is on.
nothing_blinks_unasked() {
    ! fbcon_is_bound || grep -q 1 /sys/class/backlight/*/device/oled/console
}
"""


def console_on(name, terminal):
    return f"oledctl -p {name} console on --vt {terminal} --font font; shows_text {name} {terminal}"


def random_steps(board, rng):
    """Starts with every screen there. Nothing runs udev's `oledctl handover`, so it is a step that may come late."""
    present, has_monitor = set(PANELS), True
    for _ in range(STEPS):
        name, terminal = rng.choice(PANELS), rng.choice(TERMINALS)
        choices = {"monitor": monitor("unbind" if has_monitor else "bind"),
                   "text": f"seq 30 >/dev/tty{terminal}; seq 30 >/dev/tty0; sleep 0.3", "switch": f"chvt {terminal}",
                   "default": f"echo {rng.randrange(2)} >/sys/module/oled_core/parameters/console",
                   "handover": "oledctl handover" + "; nothing_blinks_unasked" * (not has_monitor)}
        if name in present:
            choices |= {"unbind": board.unbind(name), "on": console_on(name, terminal),
                        "off": f"oledctl -p {name} console off", "setting": f"put {name} console {rng.randrange(2)}",
                        "blank": f"blank {name} {rng.randrange(2)}"}
        else:
            choices["bind"] = board.bind(name)
        # These two decide which states are reached, above all that of a panel which is the last screen.
        [kind] = rng.choices(list(choices), [3 if kind in ("unbind", "bind") else 1 for kind in choices])
        present ^= {name} if kind in ("unbind", "bind") else set()
        has_monitor ^= kind == "monitor"
        yield choices[kind]


def test_no_order_of_screens_and_consoles_harms_the_kernel():
    stage = Stage(*(Site(name, "ssd1306-panel", "spi") for name in PANELS), extra=MONITOR)
    board, root = stage.board, userland.root()
    stage.files = {**userland.with_libraries(userland.installed() / "usr/bin/oledctl", *root.glob("**/bin/setfont")),
                   "font": gzip.decompress((root / "usr/share/consolefonts/spleen-5x8.psfu.gz").read_bytes())}
    text = "seq 30 >/dev/tty1"
    # A screen goes while fbcon is unbound, then the console is put on a panel, and then that panel goes.
    last_panel_goes = [monitor("unbind"), board.unbind("b"), board.unbind("c"), "put a console 1", console_on("a", 1)]
    known = [*last_panel_goes, board.unbind("a"), text, board.bind("a"), monitor("bind"), board.bind("b"),
             board.bind("c"), "oledctl handover",
             # The same, but a monitor takes the terminals over and goes.
             *last_panel_goes, monitor("bind"), "oledctl -p a console off", monitor("unbind"), text,
             monitor("bind"), board.bind("b"), board.bind("c")]
    steps = [*known, *random_steps(board, random.Random(SEED))]
    stage.verify(kernels.debug(), [PRELUDE, "set -x", *steps, text], megabytes=1024, timeout=900)
