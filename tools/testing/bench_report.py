# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's tables, in Markdown, and its chart."""
import statistics
from collections.abc import Iterable, Mapping, Sequence

from PIL import Image, ImageDraw, ImageFont

from rig.board import MESSAGE_NS, Site
from rig.bus_time import INSTRUCTION_NS, Cost
from rivals import yardsticks

Costs = dict[str, Cost]
Results = Mapping[Site, Costs]
Cell = str | float
OURS, ARMHF, TOLD = "drm-oled", "drm-oled, 32-bit", "told"
MAINLINE, CLIPPED, LUMA, BOX, FLOOR = "mainline", "mainline with clips", "luma.oled", "exact box", "changed bytes"
RIVALS = (MAINLINE, CLIPPED, BOX, LUMA)
COLOURS = {OURS: (0, 114, 178), BOX: (0, 158, 115), MAINLINE: (213, 94, 0), LUMA: (230, 159, 0)}


def title(site: Site) -> str:
    clock = f"{site.hz // 1000} kHz" if site.hz and site.bus == "i2c" else f"{(site.hz or 0) / 1e6:g} MHz"
    price = f", {site.message_ns // 1000} µs a message" if site.message_ns != MESSAGE_NS else ""
    return f"{site.bonded_glass().chip}, {site.bus.upper()} {clock}{price}"


def table(caption: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Numbers are rounded to whole ones."""
    lines = ["| " + " | ".join(cell if isinstance(cell, str) else f"{cell:.0f}" for cell in row) + " |" for row in rows]
    if lines:
        print(f"\n{caption}\n", "| " + " | ".join(headings) + " |", "|" + "---|" * len(headings), *lines, sep="\n")


def scenes_of(results: Results) -> list[str]:
    return list({scene: None for costs in results.values() for cost in costs.values() for scene in cost.microseconds})


def by_scene(caption: str, results: Results) -> None:
    table(caption, ["Panel", "Driver", *scenes_of(results), "moving"],
          ([title(site), name + "*" * (not cost.exact), *cost.microseconds.values(), cost.moving]
           for site, costs in results.items() for name, cost in costs.items()))


def bus_time(results: Results) -> None:
    by_scene("Modelled bus time, microseconds a frame (* the model did not show every frame)", results)
    table("Bus time for the moving scenes: microseconds, and as a share of each rival's", ["Panel", OURS, *RIVALS],
          ([title(site), costs[OURS].moving,
            *(f"{costs[OURS].moving / costs[name].moving:.2f}" if name in costs else "-" for name in RIVALS)]
           for site, costs in results.items()))
    table("Frames a second that the bus allows for the moving scenes", ["Panel", OURS, *RIVALS],
          ([title(site), *(f"{1e6 / costs[name].moving:.0f}" if name in costs else "-" for name in (OURS, *RIVALS))]
           for site, costs in results.items() if site.bus == "i2c"))


def processor(results: Results) -> None:
    counted = {site: {name: cost for name, cost in costs.items() if cost.instructions}
               for site, costs in results.items()}
    table("Thousands of instructions a frame, over the whole guest",
          ["Panel", "Driver", *scenes_of(results), "mean", "dearest"],
          ([title(site), name, *thousands, statistics.mean(thousands), max(thousands)]
           for site, costs in counted.items() for name, cost in costs.items()
           if (thousands := [count / 1000 for count in cost.instructions.values()])))
    by_scene(f"From flip to RAM at {INSTRUCTION_NS} ns an instruction, microseconds",
             {site: {name: cost.flip_to_ram() for name, cost in costs.items()} for site, costs in counted.items()})


def memory(kibibytes: Mapping[Site, float]) -> None:
    table("Memory for a panel, besides the clients' and fbdev's buffers", ["Panel", "KiB"],
          ([title(site), size] for site, size in kibibytes.items()))


def prices(results: Results) -> None:
    table("Bus time with learned prices", ["Panel", "moving", "of that when told the prices",
                                           "dearest scene, of a whole frame", "most instructions, thousands"],
          ([title(site), costs[OURS].moving, f"{costs[OURS].moving / costs[TOLD].moving:.3f}",
            f"{max(costs[OURS].microseconds.values()) / yardsticks.whole_frame(site):.3f}",
            max(costs[OURS].instructions.values()) / 1000] for site, costs in results.items()))


def unchanged(results: Results) -> None:
    by_scene("An unchanged luma.oled program: modelled bus time, microseconds a frame", results)


def chart(results: Results) -> Image.Image:
    """For each panel, bars to the scale of its slowest driver."""
    font = ImageFont.truetype("DejaVuSans.ttf", 13)
    bars = [(site, name, costs[name].moving, max(costs[key].moving for key in COLOURS if key in costs))
            for site, costs in results.items() for name in COLOURS if name in costs]
    image = Image.new("RGB", (820, 50 + 18 * len(bars) + 12 * len(results)), "white")
    pen = ImageDraw.Draw(image)
    pen.text((12, 10), "Modelled bus time a frame, geometric mean of the moving scenes; each panel to its own scale",
             fill="black", font=font)
    top = 30
    for site, name, microseconds, longest in bars:
        if name == OURS:
            top += 12
            pen.text((12, top), title(site), fill="black", font=font)
        right = 190 + round(470 * microseconds / longest)
        pen.rectangle((190, top, right, top + 14), fill=COLOURS[name])
        pen.text((right + 8, top), f"{name}  {microseconds:,.0f} µs", fill="black", font=font)
        top += 18
    return image
