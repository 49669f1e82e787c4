# SPDX-License-Identifier: GPL-2.0-only
"""Boots the emulated board, runs a shell script on it, and returns the recording."""
import contextlib
import functools
import re
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from . import guest, live
from .board import Board, Site
from .host import run
from .kernels import ARM64, Kernel, Processor
from .recording import Recording

KERNEL_TROUBLE = re.compile(r"WARNING:|BUG[: ]|Oops|UBSAN|Call trace|Kernel panic|blocked for more than|"
                            r"\*ERROR\*|possible (?:circular|recursive)|new suspected memory leaks")
# None of this is under test, and it takes an emulated CPU seconds.
FAST_BOOT = ("quiet nokaslr mitigations=off cryptomgr.notests audit=0 lsm=capability ima_appraise=off "
             "initcall_blacklist=init_kprobe_trace,tracer_init_tracefs,trace_eval_init,load_system_certificate_list,"
             "init_ima,init_evm,jent_mod_init,slab_sysfs_init,bpf_tcp_ca_kfunc_init,cubictcp_register,kfunc_init,"
             "crypto_kdf108_init,bpf_dummy_struct_ops_init,gen_pci_driver_init")
# For `arguments`: maps every terminal to the framebuffer numbered ord("O") - ord("0"), the last that can exist.
NO_FBCON = "fbcon=map:O"


def _machine(processor: Processor, cpus: int, dump: str = "") -> list[str]:
    return [processor.qemu, "-M", f"virt{dump}", "-cpu", processor.core, "-smp", str(cpus), "-nodefaults",
            "-display", "none", "-no-reboot"]


@functools.cache
def _qemu_tree(processor: Processor, cpus: int) -> str:
    with tempfile.TemporaryDirectory() as folder:
        run(*_machine(processor, cpus, ",dumpdtb=virt.dtb"), cwd=folder)
        return run("dtc", "-q", "-I", "dtb", "-O", "dts", "virt.dtb", cwd=folder)


def compile_tree(board: Board, into: Path, cpus: int = 1, processor: Processor = ARM64) -> Path:
    """Compiles the board's tree, with the symbols that overlays need. QEMU fills in the memory when it boots."""
    run("dtc", "-q", "-@", "-o", into, "-", input=_qemu_tree(processor, cpus) + board.source())
    return into


def pack(folder: Path, base: Path, files: Mapping[str, bytes]) -> int:
    """Writes `initramfs`, which is the archive `base` with `files` in /test. Returns the size of the files."""
    for path, content in files.items():
        (folder / "root/test" / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / "root/test" / path).write_bytes(content)
        (folder / "root/test" / path).chmod(0o755)
    guest.archive(folder / "root", folder / "test.cpio")
    (folder / "initramfs").write_bytes(base.read_bytes() + (folder / "test.cpio").read_bytes())
    return (folder / "test.cpio").stat().st_size


def qemu_command(image: Path, tree: Path, megabytes: int, cpus: int, arguments: str,
                 processor: Processor = ARM64) -> list[str]:
    """To be run in the folder of pack(), where it writes `console` and `recording`."""
    return [*_machine(processor, cpus), "-m", str(megabytes), "-kernel", str(image), "-initrd", "initramfs",
            "-dtb", str(tree), "-serial", "file:console", "-semihosting-config", "enable=on,target=native",
            "-append", f"console=ttyAMA0 panic=-1 oops=panic {FAST_BOOT} {arguments}"]


def share_options(tag: str, folder: Path, writable: bool = False) -> list[str]:
    """For QEMU. The guest's `mount_share` takes the tag."""
    path = str(folder).replace(",", ",,")
    return ["-fsdev", f"local,id={tag},path={path},security_model=none,multidevs=remap,"
                      f"readonly={'off' if writable else 'on'}",
            "-device", f"virtio-9p-device,fsdev={tag},mount_tag={tag}"]


def boot(kernel: Kernel, board: Board | Sequence[Site], script: str, files: Mapping[str, bytes] | None = None, *,
         coldplug: bool = True, console: bool = False, overlays: Sequence[Path] = (),
         shares: Mapping[str, Path] | None = None, modules: Sequence[Path] | None = None, arguments: str = "",
         cpus: int = 1, megabytes: int = 0, count_instructions: bool = True, expect: str = "",
         finishes: bool = True, timeout: float = 400, keep: Path | None = None,
         user: live.User | None = None) -> Recording:
    """Runs `script` under `sh -e` in a folder with `files`; guest/functions has what it can call.

    coldplug: load the drivers that the tree asks for first.
    console: let fbcon draw on the first panel. By default it is kept off, as when installed.
    shares: folders of the host, each mounted read-only at the path that is its key.
    modules: the modules to put in the guest, in place of this checkout's.
    megabytes: of memory; by default enough for busybox and the files, since more takes longer to boot.
    count_instructions: with one CPU, an instruction takes a nanosecond and idle time is skipped.
    expect: a pattern for lines of the kernel's log that look like trouble and are wanted.
    finishes: False for a script that reboots or powers off by itself.
    keep: a folder that gets the script, the console and the raw recording.
    user: answers what the guest's `converse` asks.
    """
    board = board if isinstance(board, Board) else Board(board)
    shares = shares or {}
    base = guest.initramfs(kernel, tuple(sorted(modules or guest.modules(kernel).glob("*.ko"))))
    prelude = [f"mount_share share{n} {path}" for n, path in enumerate(shares)]

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        text = "\n".join([*prelude, "coldplug" if coldplug else "", script, ""])
        size = pack(folder, base, {**(files or {}), "script": text.encode()})
        tree = compile_tree(board, folder / "board.dtb", cpus, kernel.processor)
        if overlays:
            run("fdtoverlay", "-i", tree, "-o", tree, *overlays)

        # The files are in memory twice while they are unpacked, and may then fill only half of what is free.
        command = qemu_command(kernel.image, tree, megabytes or 256 + 4 * (size >> 20), cpus,
                               f"oled_core.console={int(console)} {arguments}", kernel.processor)
        if count_instructions and cpus == 1:
            command += ["-icount", "shift=0,sleep=off"]
        for n, share in enumerate(shares.values()):
            command += share_options(f"share{n}", share)
        problem = ""
        try:
            with live.answering(board, folder, user) if user else contextlib.nullcontext():
                run(*command, cwd=folder, timeout=timeout)
        except subprocess.TimeoutExpired:
            problem = f"the guest was still running after {timeout} s"
        raw = (folder / "recording").read_bytes() if (folder / "recording").exists() else b""
        recording = Recording(board, raw, (folder / "console").read_text(errors="replace"))
        if keep:
            keep.mkdir(parents=True, exist_ok=True)
            for path, content in {"script": text.encode(), "console": recording.console.encode(),
                                  "recording": raw}.items():
                (keep / path).write_bytes(content)

    _check(recording, problem, expect, finishes)
    return recording


def _check(recording: Recording, problem: str, expect: str, finishes: bool) -> None:
    lines = recording.console.splitlines()
    ending = recording.marks[-1].text if recording.marks else "no mark"
    tail = lines[-30:]
    for number, line in enumerate(lines):
        if KERNEL_TROUBLE.search(line) and not (expect and re.search(expect, line)):
            problem, tail = f"the kernel complained: {line}", lines[max(number - 5, 0):number + 100]
            break
    exits = [mark.text for mark in recording.marks if mark.text.startswith("exit ")]
    if not problem and exits != ["exit 0"] * finishes:
        problem = f"the script ended with {exits or ending}"
    if not problem and not re.search(r"reboot: (Power down|Restarting system)", recording.console):
        problem = "the kernel did not shut down"
    if problem:
        raise AssertionError("\n".join([problem, "--- script", recording.output[-600:], "--- kernel", *tail]))
