# SPDX-License-Identifier: GPL-2.0-only
"""Debian's arm64 programs, unmodified, in three folders that the emulated board lays over each other as its root."""
import functools
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Collection
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .archive import Archive
from .host import CPUS, JOBS, PROJECT, cached, digest, need, progress, run

# A small system with Python, and what oledctl needs to be built and to run.
PACKAGES = (
    "base-files", "bash", "coreutils", "dash", "gzip", "sed", "grep", "libc-bin", "ncurses-base", "kbd", "fonts-spleen",
    "fonts-dejavu-core", "udev", "util-linux", "libdrm-dev", "libpng-dev", "libfreetype-dev", "libjpeg-dev",
    "libgif-dev", "python3", "python3-pil", "python3-luma.core", "python3-luma.oled", "i2c-tools",
)
# What the tests run besides.
CLIENTS = ("systemd", "libdrm-tests", "brightnessctl", "weston", "seatd", "mpv", "ffmpeg", "fbset",
           "gstreamer1.0-tools", "libgstreamer-plugins-base1.0-0")
# Bundles of fonts and of plugins, of which only a few are loaded that need nothing more.
FONTS = ("xfonts-base",)
PLUGINS = ("gstreamer1.0-plugins-base", "gstreamer1.0-plugins-bad")
# Dependencies that are large and that no test loads without a GPU, a speech model or an icon.
UNUSED = ("libgl1-mesa-dri", "libllvm", "libz3-", "mesa-libgallium", "adwaita-icon-theme", "perl", "libperl")


def _unpack(root: Path, packages: Collection[str]) -> None:
    """Does not run the packages' own scripts, but the little of their work that programs need."""
    if not packages:
        return
    progress(f"Fetching {len(packages)} of Debian's arm64 packages")
    with tempfile.TemporaryDirectory() as downloads:
        Archive("arm64").apt("apt-get", "download", *packages, cwd=Path(downloads))
        with ThreadPoolExecutor(CPUS) as pool:
            list(pool.map(lambda package: run("dpkg-deb", "-x", package, root), Path(downloads).glob("*.deb")))
    libraries = root / "usr/lib/aarch64-linux-gnu"
    for alternative in (*libraries.glob("blas/*.so.3"), *libraries.glob("lapack/*.so.3")):
        (libraries / alternative.name).symlink_to(alternative.relative_to(libraries))
    # Compiling Python's libraries under emulation would take minutes. A file that does not compile is left as it is.
    for folder in root.glob("usr/lib/python3*"):
        subprocess.run([sys.executable, "-W", "ignore", "-m", "compileall", "-qq", "-j0", "-x", "/(tests?|lib2to3)/",
                        folder])


@functools.cache
def _base() -> frozenset[str]:
    return frozenset((*Archive("arm64").closure(*PACKAGES), *FONTS))


@functools.cache
def root() -> Path:
    def fetch(folder: Path) -> None:
        _unpack(folder, _base())
        for name in ("dev", "proc", "sys", "run", "tmp", "mnt"):
            (folder / name).mkdir(exist_ok=True)
        (folder / "etc/passwd").write_text("root:x:0:0::/root:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\n")
        (folder / "etc/group").write_text("root:x:0:\ntty:x:5:\nvideo:x:44:\nuser:x:1000:\n")

    return cached(f"userland-{digest(sorted(_base()))}", fetch)


def _layer(packages: Collection[str]) -> Path:
    missing = sorted(set(packages) - _base())
    return cached(f"added-{digest(missing)}", lambda folder: _unpack(folder, missing))


def added(*names: str) -> Path:
    """What the root lacks of these packages and of all that they depend on."""
    return _layer(Archive("arm64").closure(*PACKAGES, *names))


@functools.cache
def clients() -> Path:
    """The same for the tests."""
    wanted = (*Archive("arm64").closure(*PACKAGES, *CLIENTS), *PLUGINS)
    return _layer([name for name in wanted if not name.startswith(UNUSED)])


def _files_in(*folders: str) -> list[Path]:
    return sorted(path for folder in folders for path in (PROJECT / folder).rglob("*")
                  if path.is_file() and path.suffix != ".pyc")


def installed_sources() -> list[Path]:
    return [PROJECT / "VERSION", PROJECT / "drivers/drm/uapi.h",
            *_files_in("tools/oledctl", "tools/python", "dts-overlays", "packaging")]


def _compiler() -> tuple[str, ...]:
    need("gcc-aarch64-linux-gnu", "make", "pkgconf")
    return "aarch64-linux-gnu-gcc", f"--sysroot={root()}"


def _libraries() -> dict[str, str]:
    """The environment in which pkg-config finds those of the root."""
    return {"PKG_CONFIG_SYSROOT_DIR": str(root()), "PKG_CONFIG_LIBDIR": f"{root()}/usr/lib/aarch64-linux-gnu/pkgconfig"}


@functools.cache
def installed() -> Path:
    """What an installation adds to the root, cross-built against it."""
    def build(folder: Path) -> None:
        progress("Building oledctl for arm64")
        with tempfile.TemporaryDirectory() as objects:
            run("make", JOBS, "-C", PROJECT, "-f", "packaging/install.mk", "install-runtime", f"BUILD={objects}",
                f"DESTDIR={folder}", "PREFIX=/usr", f"CC={' '.join(_compiler())}", "CFLAGS=-O2 -Werror",
                env=_libraries())

    return cached(f"installed-{digest([root().name, *installed_sources()])}", build)


@functools.cache
def installed_for_tests() -> Path:
    """The same, with the examples and the tests' own programs."""
    def build(folder: Path) -> None:
        shutil.copytree(installed(), folder, symlinks=True, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*"))
        shutil.copytree(PROJECT / "examples", folder / "examples")
        run(*_compiler(), "-O2", "-Wall", "-Werror", "-o", "bounce", "bounce.c",
            *run("pkg-config", "--cflags", "--libs", "libdrm", env=_libraries()).split(), cwd=folder / "examples")
        shutil.copytree(PROJECT / "tools/testing/programs", folder / "programs")
        run(*_compiler(), "-O2", "-D_FORTIFY_SOURCE=2", "-Wall", "-Wextra", "-Werror", "-pthread", "-o", "i2c-play",
            "i2c-play.c", cwd=folder / "programs")

    return cached(f"programs-{digest([installed().name, *_files_in('examples', 'tools/testing/programs')])}", build)


def with_libraries(*programs: Path) -> dict[str, bytes]:
    """The programs in bin/ and all that they link to in lib/, for a kernel that cannot mount the root."""
    files = {f"bin/{program.name}": program for program in programs}
    waiting = list(programs)
    while waiting:
        for name in re.findall(r"NEEDED +(\S+)", run("aarch64-linux-gnu-objdump", "-p", waiting.pop())):
            if f"lib/{name}" not in files:
                files[f"lib/{name}"] = next(path for lib in ("lib", "usr/lib")
                                            for path in root().glob(f"{lib}/aarch64-linux-gnu/{name}"))
                waiting.append(files[f"lib/{name}"])
    return {name: path.read_bytes() for name, path in files.items()}
