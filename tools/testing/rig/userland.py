# SPDX-License-Identifier: GPL-2.0-only
"""Debian's arm64 programs, unmodified, in a folder that the emulated board uses as a root."""
import functools
import shutil
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from .archive import Archive
from .host import PROJECT, cached, digest, need, progress, run

PACKAGES = (
    "base-files", "coreutils", "dash", "gzip", "sed", "grep", "kbd", "fonts-spleen", "fonts-dejavu-core", "udev",
    "systemd", "util-linux", "libdrm-dev", "libpng-dev", "libdrm-tests", "brightnessctl", "weston", "seatd", "mpv",
    "ffmpeg", "python3", "python3-pil", "python3-luma.core", "fbset", "gstreamer1.0-tools",
    "libgstreamer-plugins-base1.0-0", "libfreetype-dev", "libjpeg-dev", "libgif-dev", "python3-luma.oled", "i2c-tools",
)
# Bundles of plugins and fonts, of which the tests load a few that need nothing more.
ALONE = ("gstreamer1.0-plugins-base", "gstreamer1.0-plugins-bad", "xfonts-base")
# Dependencies that are large and that no client loads without a GPU, a speech model or an icon.
UNUSED = ("libgl1-mesa-dri", "libllvm", "libz3-", "mesa-libgallium", "adwaita-icon-theme", "perl", "libperl")


def _unpack(root: Path, archive: Archive, packages: list[str]) -> None:
    with tempfile.TemporaryDirectory() as downloads:
        archive.apt("apt-get", "download", *packages, cwd=Path(downloads))
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda package: run("dpkg-deb", "-x", package, root), Path(downloads).glob("*.deb")))


def _configure(root: Path) -> None:
    """The little that the clients need of what the packages' own scripts would do."""
    for folder in ("dev", "proc", "sys", "run", "tmp", "mnt"):
        (root / folder).mkdir(exist_ok=True)
    libraries = root / "usr/lib/aarch64-linux-gnu"
    for alternative in (*libraries.glob("blas/*.so.3"), *libraries.glob("lapack/*.so.3")):
        (libraries / alternative.name).symlink_to(alternative.relative_to(libraries))
    (root / "etc/passwd").write_text("root:x:0:0::/root:/bin/sh\nuser:x:1000:1000::/tmp:/bin/sh\n")
    (root / "etc/group").write_text("root:x:0:\ntty:x:5:\nvideo:x:44:\nuser:x:1000:\n")
    # Compiling Python's library under emulation would take longer than the tests.
    version = "python{}.{}".format(*sys.version_info)
    run(sys.executable, "-m", "compileall", "-q", "-j0", "-x", "/(test|lib2to3)/", root / "usr/lib" / version,
        *(root / "usr/lib/python3/dist-packages" / name for name in ("PIL", "luma")))


@functools.cache
def root() -> Path:
    archive = Archive("arm64")
    packages = sorted(name for name in {*archive.closure(*PACKAGES), *ALONE} if not name.startswith(UNUSED))

    def fetch(folder: Path) -> None:
        progress(f"Fetching {len(packages)} arm64 packages for the clients")
        _unpack(folder, archive, packages)
        _configure(folder)

    return cached(f"userland-{digest(packages)}", fetch)


@functools.cache
def installed() -> Path:
    """What an installation adds to that root, with the examples and the tests' programs, cross-built against it."""
    sysroot = root()
    folders = ("tools/oledctl", "tools/python", "tools/testing/programs", "dts-overlays", "examples", "packaging")
    sources = sorted(path for folder in folders for path in (PROJECT / folder).rglob("*")
                     if path.is_file() and path.suffix != ".pyc")
    sources.append(PROJECT / "drivers/drm/uapi.h")

    def build(folder: Path) -> None:
        progress("Building oledctl and the examples for arm64")
        need("gcc-aarch64-linux-gnu", "make", "pkgconf")
        compiler = ("aarch64-linux-gnu-gcc", f"--sysroot={sysroot}")
        libraries = {"PKG_CONFIG_SYSROOT_DIR": str(sysroot),
                     "PKG_CONFIG_LIBDIR": f"{sysroot}/usr/lib/aarch64-linux-gnu/pkgconfig"}
        with tempfile.TemporaryDirectory() as objects:
            run("make", "-C", PROJECT, "-f", "packaging/install.mk", "install-runtime", f"BUILD={objects}",
                f"DESTDIR={folder}", "PREFIX=/usr", f"CC={' '.join(compiler)}", "CFLAGS=-O2 -Werror", env=libraries)
        shutil.copytree(PROJECT / "examples", folder / "examples")
        run(*compiler, "-O2", "-Wall", "-Werror", "-o", "bounce", "bounce.c",
            *run("pkg-config", "--cflags", "--libs", "libdrm", env=libraries).split(), cwd=folder / "examples")
        shutil.copytree(PROJECT / "tools/testing/programs", folder / "programs")
        run(*compiler, "-O2", "-D_FORTIFY_SOURCE=2", "-Wall", "-Wextra", "-Werror", "-pthread", "-o", "i2c-play",
            "i2c-play.c", cwd=folder / "programs")

    return cached(f"installed-{digest([sysroot.name, PROJECT / 'VERSION', *sources])}", build)
