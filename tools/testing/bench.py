# SPDX-License-Identifier: GPL-2.0-only
"""Measures the scenes on this driver and its rivals. Documentation/reference/performance.md has the method."""
import argparse
import dataclasses
import re
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import TypeVar

import bench_report
from bench_report import ARMHF, BOX, CLIPPED, FLOOR, LUMA, MAINLINE, OURS, TOLD, Costs, title
from busy_scenes import all_scenes
from rig import bus_time, kernels, other_kernels, unchanged
from rig.board import Board, Site
from rig.boot import boot
from rig.bus_time import Cost, site_named, with_price
from rig.host import CPUS, progress
from rivals import yardsticks

Result = TypeVar("Result")
MEMORY_PANELS = 4
# As a Pi comes, and as over USB bridges
OTHER_LINKS = [*(dataclasses.replace(site_named(name), hz=100_000) for name in ("ssd1306-i2c", "sh1106-i2c")),
               with_price(site_named("ssd1306-i2c"), 2000),
               *(with_price(site_named(name), 200) for name in ("ssd1322-spi", "ssd1332-spi"))]
# One panel for each way to open a window, at each price of a message
SWEEP = [with_price(site_named(name), message_us)
         for name in ("ssd1306-i2c", "ssd1306-spi", "sh1106-i2c", "ssd1322-spi", "ssd1332-spi", "ssd1351-spi")
         for message_us in (5, 20, 200, 1000, 5000)]


def films_for(site: Site, seed: int) -> yardsticks.Scenes:
    glass = site.bonded_glass()
    return all_scenes(glass.width, glass.height, seed)


def against_rivals(site: Site, seed: int) -> Costs:
    progress(title(site))
    kernel, films = kernels.stock(), films_for(site, seed)
    costs = {OURS: bus_time.ours(kernel, site, films), ARMHF: bus_time.ours(other_kernels.armhf(), site, films),
             MAINLINE: bus_time.of_mainline(kernel, site, films),
             CLIPPED: bus_time.of_mainline(kernel, site, films, clips=True), LUMA: bus_time.of_luma(site, films),
             BOX: Cost(yardsticks.exact_box(site, films), {}), FLOOR: Cost(yardsticks.changed_bytes(site, films), {})}
    return {name: cost for name, cost in costs.items() if cost}


def against_true_prices(site: Site, seed: int) -> Costs:
    progress(f"{title(site)}, learned and told")
    kernel, films = kernels.stock(), films_for(site, seed)
    return {OURS: bus_time.ours(kernel, site, films), TOLD: bus_time.when_told(kernel, site, films)}


def unchanged_program(site: Site, seed: int) -> Costs:
    return unchanged.measure(site.name.split("-")[0], bus_time.as_shown(site, films_for(site, seed)))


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


def each(measure: Callable[[Site], Result], sites: Sequence[Site]) -> dict[Site, Result]:
    """The guests count their own time, so running several at once changes no figure."""
    with ProcessPoolExecutor(CPUS) as pool:
        return dict(zip(sites, pool.map(measure, sites)))


def main() -> None:
    names = [site.name for site in bus_time.SITES]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--chart", type=Path, required=True)
    parser.add_argument("panels", nargs="*", default=names, help=f"some of: {' '.join(names)}")
    arguments = parser.parse_args()
    if not set(arguments.panels) <= set(names):
        parser.error("no such panel")

    def chosen(sites: Sequence[Site]) -> list[Site]:
        return [site for site in sites if site.name in arguments.panels]

    results = each(partial(against_rivals, seed=arguments.seed), chosen([*bus_time.SITES, *OTHER_LINKS]))
    bench_report.bus_time(results)
    bench_report.processor(results)
    bench_report.memory(each(kibibytes, chosen(bus_time.SITES)))
    bench_report.prices(each(partial(against_true_prices, seed=arguments.seed), chosen(SWEEP)))
    bench_report.unchanged(each(partial(unchanged_program, seed=arguments.seed),
                                chosen([site_named("ssd1306-i2c"), site_named("sh1106-i2c")])))

    # One bus for each kind of chip keeps the chart short.
    shown = map(site_named, ("ssd1306-i2c", "ssd1306-spi", "sh1106-i2c", "ssd1322-spi", "ssd1327-i2c", "ssd1332-spi",
                             "ssd1351-spi"))
    arguments.chart.parent.mkdir(parents=True, exist_ok=True)
    bench_report.chart({site: results[site] for site in shown if site in results} or results).save(arguments.chart)
    print(f"\nThe chart is in {arguments.chart}")


if __name__ == "__main__":
    main()
