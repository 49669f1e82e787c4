# SPDX-License-Identifier: GPL-2.0-only
from xdist.scheduler import LoadFileScheduling


def pytest_xdist_make_scheduler(config, log):
    """The built-in kernels share one source tree."""
    return LoadFileScheduling(config, log)
