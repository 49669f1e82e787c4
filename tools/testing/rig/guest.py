# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root file system: busybox, the test client and the modules."""
import fcntl
import functools
import lzma
import re
import shutil
from collections.abc import Iterable
from pathlib import Path

from .archive import Archive
from .host import CACHE, PROJECT, TESTING, cached, digest, progress, run
from .kernels import Kernel, Processor, stock

# Loaded by name. Whatever a kernel has built in is left out.
KERNEL_MODULES = ("fixed", "gpio_shared_proxy", "virtio_mmio", "9pnet_virtio", "9p", "vgem", "i2c_mux_reg")
# Debugging information only costs time.
MODULE_OPTIONS = ("OLED_TEST_BOARD=y", "W=1", "KCFLAGS=-g0", "CONFIG_DEBUG_INFO_BTF_MODULES=")


def module_sources(project: Path) -> list[Path]:
    """The files that go into the modules, relative to a checkout."""
    return [Path("Kbuild"), *sorted(
        path.relative_to(project) for folder in ("drivers", "kunit", "tools/testing/board")
        for path in (project / folder).rglob("*")
        if (path.suffix in (".c", ".h", ".mk") and not path.name.endswith(".mod.c"))
        or path.name in ("Makefile", "Kconfig"))]


def copy_module_sources(into: Path) -> None:
    for name in module_sources(PROJECT):
        (into / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(PROJECT / name, into / name)


def change_driver(copy: Path, file: str, old: str, new: str) -> None:
    """Replaces a text that must be exactly once in a file of a copy's drivers."""
    source = copy / "drivers" / file
    text = source.read_text()
    if text.count(old) != 1:
        raise RuntimeError(f"{old!r} is not once in {file}")
    source.write_text(text.replace(old, new))


@functools.cache
def modules(kernel: Kernel, project: Path = PROJECT) -> Path:
    """A folder with the modules of a checkout, test modules included, and in `warnings` what W=1 made of them."""
    names = module_sources(project)

    def build(folder: Path) -> None:
        progress(f"Building the modules for {kernel.name}")
        # One tree for each kernel is kept, so that only what changed is compiled.
        tree = CACHE / f"tree-{kernel.name}"
        with open(CACHE / f".{tree.name}.lock", "w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            for name in names:
                text = (project / name).read_bytes()
                if not (tree / name).exists() or (tree / name).read_bytes() != text:
                    (tree / name).parent.mkdir(parents=True, exist_ok=True)
                    (tree / name).write_bytes(text)
            output = kernel.make(f"M={tree}", *MODULE_OPTIONS, "modules")
            for line in (tree / "modules.order").read_text().split():
                shutil.copy((tree / line).with_suffix(".ko"), folder)
            warned = bool(re.search("warning|error", output, re.I))
            (folder / "warnings").write_text(output if warned else "")
            # Or the next build would not compile the file again, and so would not warn.
            if warned:
                shutil.rmtree(tree)

    key = digest([*MODULE_OPTIONS, *(project / name for name in names)])
    return cached(f"modules-{kernel.name}-{key}", build)


def with_modules(kernel: Kernel, *names: str) -> list[Path]:
    """This checkout's modules, and those of the kernel's own that are named."""
    return [*modules(kernel).glob("*.ko"), *(next(kernel.modules.rglob(f"{name}.ko*")) for name in names)]


@functools.cache
def _programs(processor: Processor) -> Path:
    sources = sorted((TESTING / "guest").iterdir())

    def build(root: Path) -> None:
        progress("Building the guest's programs")
        for folder in ("bin", "dev", "proc", "sys", "tmp"):
            (root / folder).mkdir()
        Archive(processor.debian).unpack(root / "tmp/busybox", "busybox-static")
        shutil.copy(next((root / "tmp/busybox").glob("**/bin/busybox")), root / "bin")
        shutil.rmtree(root / "tmp/busybox")
        (root / "bin/sh").symlink_to("busybox")
        for script in ("init", "functions"):
            shutil.copy(TESTING / "guest" / script, root)
        # libdrm has no header for vgem, and neither has Debian 12 on an arm64 host.
        uapi = next(stock().headers.parent.glob("*-common/include/uapi"))
        client = ("client", "card", "fbdev", "fences", "kms", "random", "random-card", "random-fb", "vblank")
        for program, *parts in (client, ("failing-write",), ("idly",), ("converse",), ("with-udev-socket",)):
            run(f"{processor.triplet}-gcc", "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror",
                "-D_FILE_OFFSET_BITS=64", "-I/usr/include/libdrm", "-idirafter", uapi,
                "-o", root / "bin" / program, *(TESTING / f"guest/{part}.c" for part in (program, *parts)))

    return cached(f"programs-{processor.debian}-{digest(sources)}", build)


def _module_name(path: Path) -> str:
    return path.name.split(".")[0].replace("-", "_")


def _install_modules(root: Path, kernel: Kernel, ours: Iterable[Path]) -> None:
    ours = list(ours)
    release = run("/sbin/modinfo", "-F", "vermagic", ours[0]).split()[0]
    folder = root / "lib/modules" / release
    folder.mkdir(parents=True)
    available = {_module_name(path): path for path in (*kernel.modules.rglob("*.ko"),
                                                       *kernel.modules.rglob("*.ko.xz"), *ours)}
    wanted = [*map(_module_name, ours), *KERNEL_MODULES]
    while wanted:
        if not (path := available.pop(wanted.pop(), None)):
            continue
        copy = folder / path.name.removesuffix(".xz")
        copy.write_bytes(lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes())
        # Checking signatures and type information would take an emulated CPU seconds.
        run(f"{kernel.processor.triplet}-objcopy", "--strip-debug", "-R", ".BTF", "-R", ".BTF.base", copy)
        wanted += run("/sbin/modinfo", "-F", "depends", copy).strip().replace("-", "_").split(",")
    for name in ("order", "builtin", "builtin.modinfo"):
        (folder / f"modules.{name}").touch()
    run("/sbin/depmod", "-b", root, release)


def archive(root: Path, into: Path) -> None:
    names = "\0".join(str(path.relative_to(root)) for path in sorted(root.rglob("*")))
    run("cpio", "--quiet", "-o", "-0", "-H", "newc", "-R", "0:0", "-F", into, cwd=root, input=names)


@functools.cache
def initramfs(kernel: Kernel, ours: tuple[Path, ...]) -> Path:
    """An archive with the modules `ours` (.ko or .ko.xz), and those of the kernel that they need."""
    programs = _programs(kernel.processor)

    def build(folder: Path) -> None:
        root = folder / "root"
        shutil.copytree(programs, root, symlinks=True)
        _install_modules(root, kernel, ours)
        archive(root, folder / "initramfs")
        shutil.rmtree(root)

    return cached(f"initramfs-{digest([kernel.name, programs.name, *ours])}", build) / "initramfs"
