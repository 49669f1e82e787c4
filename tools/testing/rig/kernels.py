# SPDX-License-Identifier: GPL-2.0-only
"""The 6.12 kernels that the tests boot: Debian's stock one, and one with the kernel's checkers."""
import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .archive import Archive, host_architecture
from .host import JOBS, TESTING, cached, digest, need, progress, run


@dataclass(frozen=True)
class Processor:
    """What Debian, the kernel, the compiler and QEMU each call it."""
    debian: str
    linux: str
    triplet: str
    qemu: str
    core: str

    @property
    def cross(self) -> tuple[str, ...]:
        return f"ARCH={self.linux}", f"CROSS_COMPILE={self.triplet}-"


ARM64 = Processor("arm64", "arm64", "aarch64-linux-gnu", "qemu-system-aarch64", "cortex-a53")
ARMHF = Processor("armhf", "arm", "arm-linux-gnueabihf", "qemu-system-arm", "cortex-a7")
CROSS = ARM64.cross


@dataclass(frozen=True)
class Kernel:
    name: str
    image: Path
    headers: Path
    # The folder that holds the kernel's own modules, at any depth.
    modules: Path
    # Words in front of `make`, for a kernel that needs another root's compiler.
    launcher: tuple[str, ...] = ()
    processor: Processor = ARM64

    def make(self, *arguments: str | Path) -> str:
        return run(*self.launcher, "make", "-s", JOBS, "-C", self.headers, *self.processor.cross, *arguments)


def series_package(archive: Archive, kind: str, flavour: str = "arm64") -> str:
    """Debian 12 carries 6.12 beside its own series; in Debian 13 it is the default."""
    for name in (f"linux-{kind}-6.12-{flavour}", f"linux-{kind}-{flavour}"):
        if archive.field(name, "Version").startswith("6.12."):
            return archive.dependency(name, f"linux-{kind}-6.12.")
    raise RuntimeError("this machine's apt sources have no 6.12 kernel; Debian 12 and 13 do")


def modules_under(root: Path) -> Path:
    """Where an unpacked package has them, in Debian 12 or 13."""
    return next(path for lib in ("lib", "usr/lib") for path in root.glob(f"{lib}/modules/*/kernel"))


def packaged(kind: str, image: str, headers: str, sources: Sequence[str] = ()) -> Kernel:
    """Debian's packages of those names for arm64, from the `sources` of an Archive."""
    archive, release = Archive("arm64", sources), image.removeprefix("linux-image-")

    def fetch(root: Path) -> None:
        progress(f"Fetching Debian's kernel {release}")
        common = archive.dependency(headers, "linux-headers-")
        archive.unpack(root, image, headers, common)
        Archive(host_architecture(), sources).unpack(root, archive.dependency(headers, "linux-kbuild-"))
        makefile = root / "usr/src" / headers / "Makefile"
        makefile.write_text(makefile.read_text().replace(" /usr/src/", f" {root}/usr/src/"))

    root = cached(f"{kind}-{release}", fetch)
    return Kernel(root.name, root / f"boot/vmlinuz-{release}", root / "usr/src" / headers, modules_under(root))


@functools.cache
def stock() -> Kernel:
    archive = Archive("arm64")
    return packaged("stock", series_package(archive, "image"), series_package(archive, "headers"))


@functools.cache
def source() -> Path:
    """Debian's 6.12 source tree. It stays clean: build with O=."""
    archive = Archive(host_architecture())
    version = archive.field("linux-source-6.12", "Version")

    def fetch(root: Path) -> None:
        progress(f"Fetching the source of Linux {version}")
        archive.unpack(root, "linux-source-6.12")
        tarball = root / "usr/src/linux-source-6.12.tar.xz"
        run("tar", "-x", "-I", "xz -T0", "-f", tarball, "-C", root)
        tarball.unlink()

    return cached(f"source-{version.replace('~', '-')}", fetch) / "linux-source-6.12"


def configure(tree: Path, build: Path, wanted: str) -> None:
    """Writes allnoconfig plus `wanted`, and fails if Kconfig dropped any of it."""
    need("flex", "bison", "bc")
    (build / "wanted.config").write_text(wanted)
    run("make", "-C", tree, f"O={build}", *CROSS, f"KCONFIG_ALLCONFIG={build}/wanted.config", "allnoconfig")
    dropped = set(re.findall(r"^CONFIG_.*", wanted, re.M)) - set((build / ".config").read_text().splitlines())
    if dropped:
        raise RuntimeError(f"Kconfig dropped {', '.join(sorted(dropped))}")


def from_source(kind: str, tree: Path, fragments: tuple[str, ...], notice: str,
                targets: tuple[str, ...] = ("Image", "modules")) -> Kernel:
    """Builds allnoconfig plus the fragments, once for each tree and configuration."""
    wanted = "".join((TESTING / name).read_text() for name in fragments)
    name = f"{kind}-{digest([tree.parent.name, wanted])}"

    def build(folder: Path) -> None:
        progress(notice)
        configure(tree, folder, wanted)
        run("make", "-s", JOBS, "-C", folder, *CROSS, *targets)

    folder = cached(name, build)
    return Kernel(name, folder / "arch/arm64/boot/Image", folder, folder)


@functools.cache
def debug() -> Kernel:
    return from_source("debug", source(), ("board.config", "debug.config"),
                       "Building the debug kernel, once: about 6 minutes on two cores")
