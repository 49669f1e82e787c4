# SPDX-License-Identifier: GPL-2.0-only
"""The choice of kernel, and the first and last lines of a run."""
import os
from collections.abc import Iterator

import pytest

from rig import kernels, pi_trees
from rig.prepare import KERNELS


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--kernel", choices=KERNELS, default="stock", help="what the end-to-end tests boot")


def pytest_configure() -> None:
    if os.environ.get("PI_TREES") and not pi_trees.real():
        raise pytest.UsageError(f"PI_TREES is {pi_trees.FOLDER.absolute()}, which has none of "
                                + ", ".join(f"{model}.dtb" for model in pi_trees.MODELS))


def pytest_report_header() -> str:
    return f"Raspberry Pi devicetrees in {pi_trees.FOLDER}: {', '.join(pi_trees.real()) or 'none'}"


@pytest.fixture(scope="session")
def kernel(pytestconfig: pytest.Config) -> kernels.Kernel:
    return KERNELS[pytestconfig.getoption("kernel")]()


@pytest.hookimpl(tryfirst=True)  # type: ignore[misc]
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        if "kernel" in getattr(item, "fixturenames", ()):
            item.add_marker("board")


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport() -> Iterator[None]:
    outcome = yield
    report = outcome.get_result()  # type: ignore[attr-defined]
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"nothing may skip in CI: {report.longrepr}"


def pytest_unconfigure(config: pytest.Config) -> None:
    reporter = config.pluginmanager.get_plugin("terminalreporter")
    if reporter and not hasattr(config, "workerinput"):
        passed, failed, errors, skipped = (len(reporter.stats.get(kind, ()))
                                           for kind in ("passed", "failed", "error", "skipped"))
        print(f"{passed} passed, {failed + errors} failed, {skipped} skipped")
