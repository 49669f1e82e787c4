# SPDX-License-Identifier: GPL-2.0-only
"""Fetches and builds what the board runs: Debian's kernel, the modules, Debian's programs and oledctl."""
import contextlib
import re
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from rig import guest, kernels, userland
from rig.archive import Archive
from rig.host import PROJECT, TESTING, CommandError, cached, digest, progress

from . import Refusal

# The folders of rig/userland.py, as the guest's mount_debian calls them.
LAYERS = ("packages", "added", "installed")
KERNEL_MODULES = ("overlay", "i2c-dev", "evdev")
REMINDER_SECONDS = 15


def package_names(text: str) -> list[str]:
    names = sorted(set(text.lower().replace(",", " ").split()))
    for name in names:
        if not re.fullmatch(r"[a-z0-9][a-z0-9+.-]*[a-z0-9+]", name):
            raise Refusal(f'PACKAGES: "{name}" is not the name of a Debian package')
    return names


@contextlib.contextmanager
def _reminders() -> Iterator[None]:
    """A download or a build is silent for up to a minute."""
    def remind() -> None:
        while not done.wait(REMINDER_SECONDS):
            print(f"   {time.monotonic() - start:.0f} s so far", file=sys.stderr, flush=True)

    start, done = time.monotonic(), threading.Event()
    threading.Thread(target=remind, daemon=True).start()
    try:
        yield
    finally:
        done.set()


def _check_packages(names: Sequence[str]) -> None:
    archive = Archive("arm64")
    for name in names:
        if not archive.field(name, "Version"):
            raise Refusal(f"PACKAGES: this machine's Debian has no package {name} for arm64")
    try:
        archive.closure(*userland.PACKAGES, *names)
    except CommandError as error:
        raise Refusal(f"PACKAGES: these cannot be installed together: {str(error).splitlines()[-1]}") from None


def _sources() -> list[Path]:
    return [*(PROJECT / name for name in guest.module_sources(PROJECT)), *userland.installed_sources(),
            *sorted((TESTING / "guest").iterdir()), *sorted((TESTING / "rig").glob("*.py")), Path(__file__)]


def prepared(packages: Sequence[str]) -> Path:
    """A folder with links to `kernel`, `initramfs` and the LAYERS.

    While the checkout and the packages stay the same, apt is not asked again. So a start is quick and needs no network.
    """
    def gather(folder: Path) -> None:
        with _reminders():
            progress("Preparing the board")
            _check_packages(packages)
            kernel = kernels.stock()
            modules = tuple(sorted(guest.with_modules(kernel, *KERNEL_MODULES)))
            parts = {"kernel": kernel.image, "initramfs": guest.initramfs(kernel, modules), "packages": userland.root(),
                     "added": userland.added(*packages), "installed": userland.installed()}
        for name, path in parts.items():
            (folder / name).symlink_to(path)

    return cached(f"emulator-{digest([*_sources(), ' '.join(packages)])}", gather)
