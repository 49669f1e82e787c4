# SPDX-License-Identifier: GPL-2.0-only
"""The kernels beside 6.12 for arm64: 6.1, 6.18, Debian's newest, 32-bit ARM, and headers for other processors."""
import functools
import re
import shutil
from pathlib import Path

from . import trixie
from .archive import Archive, host_architecture
from .host import JOBS, cached, need, progress, run
from .kernels import ARMHF, Kernel, from_source, modules_under, packaged, series_package, source
from .trixie import BACKPORTS

LONGTERM_CONFIG = ("board.config", "longterm.config")


def _archive(architecture: str, suite: str) -> Archive:
    return Archive(architecture, [trixie.source(suite)])


def _release(archive: Archive, flavour: str) -> str:
    return archive.dependency(f"linux-headers-{flavour}", "linux-headers-").removeprefix("linux-headers-")


def _unpack_headers(root: Path, architecture: str, suite: str, release: str) -> None:
    archive, package = _archive(architecture, suite), f"linux-headers-{release}"
    archive.unpack(root, package, archive.dependency(package, "linux-headers-"))
    _archive(host_architecture(), suite).unpack(root, archive.dependency(package, "linux-kbuild-"))
    makefile = root / "usr/src" / package / "Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src/", f"{root}/usr/src/"))


@functools.cache
def headers(architecture: str, flavour: str) -> Path:
    """Debian 13's headers, which need the compilers of trixie.launcher()."""
    release = _release(_archive(architecture, "trixie"), flavour)
    root = cached(f"headers-{release}", lambda root: _unpack_headers(root, architecture, "trixie", release))
    return root / f"usr/src/linux-headers-{release}"


@functools.cache
def armhf() -> Kernel:
    """The stock kernel's 32-bit twin. Its headers' modpost misreads 32-bit device tables, so a tree is prepared."""
    need("gcc-arm-linux-gnueabihf", "libc6-dev-armhf-cross")
    archive, tree = Archive("armhf"), source()
    image, package = series_package(archive, "image", "armmp"), series_package(archive, "headers", "armmp")
    release = image.removeprefix("linux-image-")

    def prepare(root: Path) -> None:
        progress(f"Fetching and preparing Debian's kernel {release}")
        archive.unpack(root, image, package)
        (root / "prepared").mkdir()
        shutil.copy(root / "usr/src" / package / ".config", root / "prepared")
        run(*trixie.launcher(), "make", "-s", JOBS, "-C", tree, f"O={root}/prepared", *ARMHF.cross,
            f"KERNELRELEASE={release}", "olddefconfig", "modules_prepare")
        shutil.copy(root / "usr/src" / package / "Module.symvers", root / "prepared")

    root = cached(f"armhf-{release}", prepare)
    return Kernel(f"armhf-{release}", root / f"boot/vmlinuz-{release}", root / "prepared", modules_under(root),
                  trixie.launcher(), ARMHF)


@functools.cache
def oldest() -> Kernel:
    """Debian 12's own series. Debian 13 has no 6.1, so the suite is named."""
    # The headers ask for this version by name.
    need("gcc-12-aarch64-linux-gnu" if host_architecture() != "arm64" else "gcc-12")
    sources = [trixie.source("bookworm")]
    release = _release(Archive("arm64", sources), "arm64")
    return packaged("oldest", f"linux-image-{release}", f"linux-headers-{release}", sources)


@functools.cache
def newest() -> Kernel:
    archive = _archive("arm64", BACKPORTS)
    release = _release(archive, "arm64")

    def fetch(root: Path) -> None:
        progress(f"Fetching Debian's kernel {release}")
        _unpack_headers(root, "arm64", BACKPORTS, release)
        archive.unpack(root, *(f"linux-{part}-{release}" for part in ("base", "binary", "modules")))

    root = cached(f"newest-{release}", fetch)
    return Kernel(f"newest-{release}", next(root.glob("**/vmlinuz*")), root / f"usr/src/linux-headers-{release}",
                  root / "usr/lib/modules" / release / "kernel", trixie.launcher())


@functools.cache
def longterm_source() -> Path:
    """The source of 6.18, for which Debian has no headers. Build with O=."""
    archive = Archive(host_architecture(), [trixie.source(BACKPORTS, "deb-src")])
    versions = re.findall(r"\| *(6\.18\.(\d+)\S*)", archive.apt("apt-cache", "madison", "linux"))
    if not versions:
        raise RuntimeError(f"{BACKPORTS} no longer has the source of Linux 6.18")
    version, patch = max(versions, key=lambda found: int(found[1]))

    def fetch(root: Path) -> None:
        progress(f"Fetching the source of Linux 6.18.{patch}")
        archive.apt("apt-get", "source", "--download-only", "--tar-only", f"linux={version}", cwd=root)
        downloads = list(root.iterdir())
        (root / "linux").mkdir()
        # AMD's register lists are a third of the tree.
        run("tar", "-x", "-I", "xz -T0", "--strip-components=1", "--exclude=asic_reg", "--no-same-owner",
            "-f", next(root.glob("*.orig.tar.xz")), "-C", root / "linux")
        for download in downloads:
            download.unlink()

    return cached(f"source-6.18.{patch}", fetch) / "linux"


@functools.cache
def longterm_headers() -> Kernel:
    """Enough of 6.18 to compile against. It has no image, and no list of symbols to link modules with."""
    return from_source("longterm-headers", longterm_source(), LONGTERM_CONFIG, "Preparing Linux 6.18",
                       targets=("modules_prepare",))


@functools.cache
def longterm() -> Kernel:
    """A small build of 6.18 that boots the emulated board."""
    return from_source("longterm", longterm_source(), LONGTERM_CONFIG,
                       "Building Linux 6.18, once: about 4 minutes on two cores")
