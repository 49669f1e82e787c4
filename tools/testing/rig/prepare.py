# SPDX-License-Identifier: GPL-2.0-only
"""Fills the cache with the named things, all at once, so that downloads and builds overlap.

It shows progress, which a test's captured output would hide.
"""
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from . import clean_system, guest, kernels, other_kernels, trixie, userland

KERNELS = {"stock": kernels.stock, "debug": kernels.debug, "oldest": other_kernels.oldest,
           "newest": other_kernels.newest, "armhf": other_kernels.armhf}
OTHERS: dict[str, Callable[[], object]] = {
    "trixie": trixie.root, "userland": lambda: (userland.installed_for_tests(), userland.clients()),
    "clean-system": lambda: (clean_system.tarball("trixie"), clean_system.tarball("bookworm")),
    "longterm": other_kernels.longterm_headers}


def prepare(name: str) -> None:
    if name in KERNELS:
        guest.modules(KERNELS[name]())
    else:
        OTHERS[name]()


if __name__ == "__main__":
    names = sys.argv[1:]
    with ThreadPoolExecutor(len(names)) as pool:
        list(pool.map(prepare, names))
