# SPDX-License-Identifier: GPL-2.0-only
"""Every kind of fault at random, on the debug kernel with two CPUs. The glass is checked whenever things settle."""
import argparse
import itertools
import random
import sys
from collections import Counter

from PIL import Image

from models import Panel
from models.wire import Mark
from rig import kernels
from rig.board import Properties, Site
from rig.host import progress
from rig.stage import Stage
from scenes import scenes

QUICK: Properties = {"solomon,refresh-period-ms": 2000, "solomon,scroll": 1}
# The slow buses and the large panels take the emulated CPUs longest, and are kept from taking all.
SLOW: Properties = {**QUICK, "solomon,refresh-period-ms": 5000, "solomon,fps": 4}
SITES = (
    Site("left", "mi12864lo", "i2c", "pump", host={"test,max-length": 61}, properties=SLOW),
    Site("right", "ssd1315-panel", "i2c", "pump", beside="left", sharing=("bus", "reset", "vdd"), properties=SLOW),
    Site("grey", "mcot256064c1y", "spi", "vcc", properties={**SLOW, "rotation": 180}),
    Site("colour", "mi9664co", "spi", "vcc", reset=False, beside="grey", sharing=("bus", "dc"), properties=SLOW),
    Site("packed", "sh1106-panel", "spi-3wire", "vcc", host={"test,max-length": 90},
         properties={**SLOW, "rotation": 90}, rails={"vcc": {
             "compatible": '"test,regulator"', "regulator-min-microvolt": None, "regulator-max-microvolt": None}}),
    *(Site(chip, f"{chip}-panel", "spi", "vcc", properties=SLOW) for chip in ("ssd1327", "ssd1331", "ssd1351")),
    *(Site(f"quick{n}", model, "spi", "vcc", properties=QUICK)
      for n, model in enumerate(("ssd1305-panel", "ssd1309-panel", "ssd1316-panel"))))
WAYS: list[tuple[str, str, dict[str, int | str]]] = [
    ("flip", "XR24", {}), ("flip", "RG16", {}), ("atomic", "AR24", {}), ("dirty", "XR24", {}), ("fb-write", "XR24", {}),
    ("fb-mmap", "XR24", {}), ("fb-mmap", "XR24", {"sync": "vsync"})]
CARELESS: list[tuple[str, str, dict[str, int | str]]] = [
    ("atomic", "XR24", {"clips": "wild", "count": 5}), ("flood", "XR24", {"count": 2}),
    ("dirty", "XR24", {"pad": 3, "offset": 1, "x": 9, "y": 2, "count": 5})]
UPSETS = ("bus error", "bus outage", "blanking", "reset request", "policy change", "regulator failure",
          "allocation failure")
GLITCHES = ("scrambled RAM", "flipped register", "self-reset")
KINDS = (*UPSETS, *GLITCHES, "careless client", "suspend", "rmmod", "failed transfer", "bind cycle", "frame", "check")
ROUNDS_IN_A_BOOT, BINDS_IN_A_ROUND, CLIENTS_IN_A_ROUND, FRAMES_OF_A_CLIENT = 2, 50, 6, 250

PRELUDE = """
echo N >/sys/kernel/debug/failslab/ignore-gfp-wait
echo 0 >/sys/kernel/debug/failslab/verbose
refuse() { echo $1 >/sys/module/oled_test_board/parameters/refuse_rails; }
# A client may find its panel unbound, but may never wait in vain for an event.
careful() { "$@" 2>/dev/null && return; [ $? != 3 ] && sleep 0.5; }
sent() { stats $1 | sed -n 's/^bytes //p'; }
settle() { until [ $(get $1 state) = on ]; do sleep 0.3; done; }
# Two passes and a bit, counted in bytes, since the guest's pace depends on the host's.
refreshed() { until [ $(sent $1) -gt $2 ]; do sleep 0.5; done; }
"""


class Plan:
    """Writes the script of one boot's rounds."""

    def __init__(self, rng: random.Random, binds_in_a_round: int) -> None:
        self.rng = rng
        self.binds = binds_in_a_round
        self.stage = Stage(*SITES)
        seed = rng.randrange(1000)
        self.films = {name: [frame for title, scene in scenes(*self.stage.size(name), seed).items()
                             for frame in scene[:33 if title in ("clock", "sprite", "ticker") else 3]]
                      for name in self.stage.names}
        self.last: list[dict[str, Image.Image]] = []
        # Dealt like cards, so that a short run has every kind too.
        self._upsets = itertools.cycle(rng.sample(UPSETS, len(UPSETS)))

    def clients(self, name: str) -> str:
        """One after the other, for as long as any panel is being disturbed."""
        lines = []
        for number in range(CLIENTS_IN_A_ROUND):
            method, fourcc, options = self.rng.choice(WAYS if number else CARELESS)
            count = FRAMES_OF_A_CLIENT if name.startswith("quick") else FRAMES_OF_A_CLIENT // 10
            options = {"first": self.rng.randrange(100), "count": count, **options}
            lines.append(f"careful {self.stage.play(name, method, self.films[name], fourcc, **options)}")
        loop = "".join(f"{line}; [ ! -e calm ] || break\n" for line in lines[1:])
        return f"{lines[0]}\nmark count careless client\nwhile :; do\n{loop}done"

    def upset(self, name: str) -> str:
        rng, board, kind = self.rng, self.stage.board, next(self._upsets)
        scripts = {
            "bus error": board.fault(name, rng.randint(1, 3), rng.randrange(40), rng.randrange(101)),
            "bus outage": f"{board.fault(name, 10 ** 6, errno=6)}; sleep 1; {board.fault(name, 0)}",
            "blanking": f"blank {name} 1 || true; sleep 0.2; blank {name} 0 || true",
            "reset request": f"put {name} reset 1 || true",
            "policy change": f"put {name} invert 1; backlight {name} brightness {rng.randrange(256)}; "
                             f"put {name} shift_seconds 1; sleep 1; put {name} shift_seconds 0; put {name} invert 0",
            "regulator failure": f"refuse 1; backlight {name} bl_power 4; backlight {name} bl_power 0; refuse 0",
            # The DRM core does not survive the failure of some of its own, before and after these.
            "allocation failure": f"{board.unbind(name)}; {board.starved_bind(name, rng.randint(60, 100))} || "
                                  f"{board.bind(name)}"}
        return f"{scripts[kind]}\nmark count {kind}"

    def upsets(self, name: str, binds: int) -> str:
        board = self.stage.board
        steps = [self.upset(name) for _ in range(2)]
        steps += [f"{board.unbind(name)}; {board.bind(name)}\nmark count bind cycle"] * binds
        self.rng.shuffle(steps)
        return "\n".join(f"sleep {self.rng.uniform(0, 8):.2f}\n{step}" for step in steps)

    def pass_bytes(self, name: str) -> int:
        """More than one refresh pass sends, with its commands and the ninth bits."""
        glass = self.stage.board.sites[name].bonded_glass()
        sizes = {"SSD1322": 16384, "SSD1327": 8192, "SSD1331": 12288, "SSD1332": 12288, "SSD1351": 32768}
        return sizes.get(glass.chip, 1024) * 9 // 8 + 400

    def settling(self) -> list[str]:
        """The last frame goes out while the bus may still be failing, and no frame follows it."""
        stage = self.stage
        self.last.append({name: stage.noise(name, self.rng.randrange(1000)) for name in stage.names})
        lines = [f"blank {name} 0\n{stage.board.fault(name, 2, self.rng.randrange(4))}\n{stage.write(name, frame)}\n"
                 f"{stage.board.fault(name, 0)}" for name, frame in self.last[-1].items()]
        lines += [f"settle {name}\nmark check {name}\nmark glitch {name}\n"
                  f"job refreshed {name} $(($(sent {name}) + {5 * self.pass_bytes(name) // 2}))"
                  for name in stage.names]
        return [*lines, "join", *(f"mark check {name}" for name in stage.names), "mark next"]

    def script(self, rounds: int) -> list[str]:
        names, lines = self.stage.names, [PRELUDE]
        for _ in range(rounds):
            owners = self.rng.choices(names, k=self.binds)
            lines += ["rm -f calm", *(f"animate() {{\n{self.clients(name)}\n}}; job animate" for name in names),
                      "animations=$jobs jobs=",
                      *(f"disturb() {{\n{self.upsets(name, owners.count(name))}\n}}; job disturb" for name in names),
                      "join", "touch calm", "jobs=$animations", "join"]
            lines += [*(f"job careful {self.stage.play(name, 'flip', self.films[name], count=20)}"
                        for name in names),
                      "sleep 1", "suspend_devices", "mark count suspend", "rmmod oled_ssd1306 oled_sh1106", "join",
                      "coldplug", "mark count rmmod", *self.settling()]
        return [*lines, *map(self.stage.board.unbind, names), "sleep 6", *["echo scan >/sys/kernel/debug/kmemleak"] * 2,
                "record leaks cat /sys/kernel/debug/kmemleak"]


def spoil(panel: Panel, kind: str, rng: random.Random) -> str:
    if kind == "self-reset":
        panel.self_reset()
    elif kind == "scrambled RAM":
        panel.scramble_ram(rng)
    else:
        panel.flip_register(rng)
    return kind


def soak_one_boot(rng: random.Random, rounds: int, binds: int) -> Counter[str]:
    plan = Plan(rng, binds)
    stage = plan.stage
    recording = stage.boot(kernels.debug(), plan.script(rounds), cpus=2, arguments="kmemleak=on",
                           expect=r"\*ERROR\*", timeout=600 * rounds)
    if (recording.values["leaks"], recording.values["leaks.status"]) != ("", "0"):
        raise AssertionError(f"kmemleak found:\n{recording.values['leaks']}")

    counts: Counter[str] = Counter()
    glitches = itertools.cycle(GLITCHES)
    # By panel, its count of pixel bytes when a glitch was asked for.
    pending: dict[str, int] = {}
    for event in recording.steps():
        # A glitch waits for pixels. No write-only driver can help one between the settings and display-on.
        for name in [name for name, sent in pending.items() if stage.panel(name).data_bytes > sent]:
            del pending[name]
            counts[spoil(stage.panel(name), next(glitches), rng)] += 1
        word, _, rest = event.text.partition(" ") if isinstance(event, Mark) else ("", "", "")
        if word in ("count", "shown"):
            counts[rest if word == "count" else "frame"] += 1
        elif word == "next":
            plan.last.pop(0)
        elif word == "check":
            if not stage.shows(rest, plan.last[0][rest]):
                raise AssertionError(f"{rest} shows a wrong picture at {event.time / 1e9:.3f} s")
            counts["check"] += 1
        elif word == "glitch":
            pending[rest] = stage.panel(rest).data_bytes
    recording.check_rules()
    counts["failed transfer"] = sum(transfer.failed for traffic in recording.traffic.values() for transfer in traffic)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--frames", type=int, default=500, help="at least this many")
    parser.add_argument("--binds", type=int, default=8, help="at least this many cycles of unbind and bind")
    arguments = parser.parse_args()

    rng = random.Random(arguments.seed)
    counts: Counter[str] = Counter()
    while counts["frame"] < arguments.frames or counts["bind cycle"] < arguments.binds:
        binds_left = max(arguments.binds - counts["bind cycle"], 1)
        short = binds_left <= BINDS_IN_A_ROUND and arguments.frames - counts["frame"] <= 5000
        rounds, binds = (1, binds_left) if short else (ROUNDS_IN_A_BOOT, BINDS_IN_A_ROUND)
        counts += soak_one_boot(rng, rounds, binds)
        progress(f"{counts['frame']} frames, {counts['bind cycle']} bind cycles")

    for kind in KINDS:
        print(f"{counts[kind]:8} {kind}")
    missing = sum(not counts[kind] for kind in KINDS)
    print(f"{len(KINDS) - missing} passed, {missing} failed")
    return int(missing > 0)


if __name__ == "__main__":
    sys.exit(main())
