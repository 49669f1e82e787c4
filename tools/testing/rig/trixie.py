# SPDX-License-Identifier: GPL-2.0-only
"""A Debian 13 root with the tools that Debian 12 has too old: compilers, dt-schema, sparse and QEMU."""
import functools
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .archive import mirror
from .host import CACHE, PROJECT, TESTING, cached, digest, need, progress, run

KEYRING = "/usr/share/keyrings/debian-archive-keyring.gpg"
# Supplies only what Debian 13 itself lacks, such as dt-schema.
BACKPORTS = "trixie-backports"
PACKAGES = ("gcc", "gcc-aarch64-linux-gnu", "gcc-arm-linux-gnueabihf", "libc6-dev", "make", "bc", "bison", "flex",
            "kmod", "libdw1t64", "libelf-dev", "libssl-dev", "pahole", "perl", "xz-utils", "sparse",
            "device-tree-compiler", "dt-schema", "yamllint", "qemu-system-arm")


def source(suite: str = "trixie", kind: str = "deb") -> str:
    """A line for sources.list."""
    return f"{kind} [signed-by={KEYRING}] {mirror()} {suite} main"


def bootstrap(target: Path, packages: Sequence[str], launcher: Sequence[str] = (), suite: str = "trixie") -> None:
    """Makes a minimal root, as a folder or a tar file. That of another suite has no backports."""
    need("mmdebstrap", "uidmap", "debian-archive-keyring")
    # The machine's proxy and date settings are what lets it reach its mirror.
    network = [line for line in run("apt-config", "dump", "--no-empty", "Acquire").splitlines()
               if line.startswith(("Acquire::http", "Acquire::Check-"))]
    run(*launcher, "mmdebstrap", "--variant=apt", f"--include={','.join(packages)}", "--dpkgopt=force-unsafe-io",
        *(f"--aptopt={line}" for line in [*network, 'Acquire::Retries "3";']), suite, target,
        source(suite), *([source(BACKPORTS)] if suite == "trixie" else []))


@functools.cache
def root() -> Path:
    def build(folder: Path) -> None:
        progress("Making a Debian 13 root, once")
        # By way of a tar file, so that every file belongs to whoever owns the cache.
        bootstrap(folder / "root.tar", PACKAGES)
        (folder / "root").mkdir()
        run("tar", "-x", "--no-same-owner", "--exclude=./dev/*", "-f", folder / "root.tar", "-C", folder / "root")
        (folder / "root.tar").unlink()

    return cached(f"trixie-{digest(PACKAGES)}", build) / "root"


def launcher() -> tuple[str, ...]:
    """Words in front of a command that is to see the checkout, the cache and temporary files at their own paths."""
    return tuple(map(str, (TESTING / "enter-root.sh", root(), tempfile.gettempdir(), PROJECT, CACHE, "--")))
