# SPDX-License-Identifier: GPL-2.0-only
"""Fills the cache for the named kernels, with progress shown, which a test's captured output would hide."""
import sys

from . import guest, kernels, other_kernels

KERNELS = {"stock": kernels.stock, "debug": kernels.debug, "newest": other_kernels.newest}

if __name__ == "__main__":
    for name in sys.argv[1:]:
        guest.modules(KERNELS[name]())
