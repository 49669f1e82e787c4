# SPDX-License-Identifier: GPL-2.0-only
"""Measures the scenes on this driver, mainline ssd130x and luma.oled. Documentation/performance.md has the method."""
import argparse
import dataclasses
import re
import statistics
from collections.abc import Iterable
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from models import Panel
from rig import bus_time, kernels, unchanged
from rig.board import Board, Site
from rig.boot import boot
from rig.bus_time import Cost
from rig.host import progress
from scenes import scenes

Results = dict[Site, dict[str, Cost]]
OURS, MAINLINE, LUMA, FLOOR = "drm-oled", "mainline", "luma.oled", "changed bytes"
COLOURS = {OURS: (0, 114, 178), MAINLINE: (213, 94, 0), LUMA: (230, 159, 0)}
MEMORY_PANELS = 4


def title(site: Site) -> str:
    clock = f"{site.hz // 1000} kHz" if site.hz and site.bus == "i2c" else f"{(site.hz or 0) / 1e6:g} MHz"
    return f"{site.bonded_glass().chip}, {site.bus.upper()} {clock}"


def measure(site: Site, seed: int) -> dict[str, Cost]:
    progress(title(site))
    kernel, glass = kernels.stock(), site.bonded_glass()
    films = scenes(glass.width, glass.height, seed)
    costs = {OURS: bus_time.ours(kernel, site, films), MAINLINE: bus_time.of_mainline(kernel, site, films),
             LUMA: bus_time.of_luma(site, films),
             FLOOR: bus_time.floor(site, Panel(glass, Board([site]).wirings[site.name]).bits, films)}
    return {name: cost for name, cost in costs.items() if cost}


def kibibytes(site: Site) -> float:
    """What binding adds to the slab and vmalloc counters, without fbdev, averaged over several panels."""
    board = Board([dataclasses.replace(site, name=f"p{n}") for n in range(MEMORY_PANELS)])
    look = "cat /proc/meminfo /proc/slabinfo"
    values = boot(kernels.stock(), board, "\n".join([
        f"record bound {look}", *map(board.unbind, board.sites), "sleep 5", f"record unbound {look}"]),
        arguments="oled_core.fbdev=0", megabytes=1024).values

    def used(text: str) -> int:
        return sum(int(size) for size in re.findall(r"^(?:Slab|VmallocUsed): +(\d+)", text, re.M))

    return (used(values["bound"]) - used(values["unbound"])) / MEMORY_PANELS


def row(*cells: str, numbers: Iterable[float] = ()) -> None:
    print("| " + " | ".join([*cells, *(f"{number:.0f}" for number in numbers)]) + " |")


def heading(text: str, *cells: str) -> None:
    print(f"\n{text}\n")
    row(*cells)
    print("|" + "---|" * len(cells))


def report(results: Results) -> None:
    names = list(next(iter(results.values()))[OURS].microseconds)
    heading("Modelled bus time, microseconds a frame (* the model did not show every frame)", "Panel", "Driver", *names,
            "moving")
    for site, costs in results.items():
        for name, cost in costs.items():
            row(title(site) if name == OURS else "", name + "*" * (not cost.exact),
                numbers=[*cost.microseconds.values(), cost.moving])

    heading("Bus time for the moving scenes, as a share of the other driver's", "Panel", MAINLINE, LUMA)
    for site, costs in results.items():
        row(title(site), *(f"{costs[OURS].moving / costs[name].moving:.2f}" if name in costs else "-"
                           for name in (MAINLINE, LUMA)))

    heading("Thousands of instructions a frame, over the whole guest", "Panel", "Driver", *names, "mean")
    for site, costs in results.items():
        for name, cost in costs.items():
            if thousands := [count / 1000 for count in cost.instructions.values()]:
                row(title(site) if name == OURS else "", name, numbers=[*thousands, statistics.mean(thousands)])

    heading("Memory for a panel, besides the clients' and fbdev's buffers", "Panel", "KiB")
    for site in results:
        row(title(site), numbers=[kibibytes(site)])


def report_unchanged(sites: Iterable[Site], seed: int) -> None:
    films = scenes(128, 64, seed)
    results = {site: unchanged.measure(site.name.split("-")[0], films) for site in sites}
    if results:
        heading("An unchanged luma.oled program: modelled bus time, microseconds a frame", "Panel", "Program", *films,
                "moving")
    for site, costs in results.items():
        for way, cost in costs.items():
            row(title(site), way, numbers=[*cost.microseconds.values(), cost.moving])


def chart(results: Results) -> Image.Image:
    """For each panel, bars to the scale of its slowest driver."""
    font = ImageFont.truetype("DejaVuSans.ttf", 13)
    bars = [(site, name, costs[name].moving, max(costs[key].moving for key in COLOURS if key in costs))
            for site, costs in results.items() for name in COLOURS if name in costs]
    image = Image.new("RGB", (820, 50 + 18 * len(bars) + 12 * len(results)), "white")
    pen = ImageDraw.Draw(image)
    pen.text((12, 10), "Modelled bus time a frame, geometric mean of six moving scenes; each panel to its own scale",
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--chart", type=Path, required=True)
    parser.add_argument("panels", nargs="*", help=f"some of: {' '.join(site.name for site in bus_time.SITES)}")
    arguments = parser.parse_args()
    sites = [site for site in bus_time.SITES if site.name in arguments.panels or not arguments.panels]
    if len(sites) < len(set(arguments.panels)):
        parser.error("no such panel")

    results = {site: measure(site, arguments.seed) for site in sites}
    report(results)
    report_unchanged([site for site in sites if site.name in ("ssd1306-i2c", "sh1106-i2c")], arguments.seed)
    # One bus for each kind of chip keeps the chart short.
    shown = ("ssd1306-i2c", "ssd1306-spi", "sh1106-i2c", "ssd1322-spi", "ssd1327-i2c", "ssd1332-spi", "ssd1351-spi")
    arguments.chart.parent.mkdir(parents=True, exist_ok=True)
    chart({site: costs for site, costs in results.items() if site.name in shown} or results).save(arguments.chart)
    print(f"\nThe chart is in {arguments.chart}")


if __name__ == "__main__":
    main()
