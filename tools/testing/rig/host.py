# SPDX-License-Identifier: GPL-2.0-only
"""Commands, packages and the cache on the machine that runs the tests."""
import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

PROJECT = Path(__file__).resolve().parents[3]
TESTING = PROJECT / "tools/testing"
CACHE = Path(os.environ.get("DRM_OLED_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "drm-oled")
CPUS = os.cpu_count() or 1
JOBS = f"-j{CPUS}"


class CommandError(RuntimeError):
    """A command failed; the message holds the end of what it printed."""


def progress(text: str) -> None:
    print(f"== {text}", file=sys.stderr, flush=True)


def run(*command: str | Path, **options: Any) -> str:
    """Returns what the command printed on both streams."""
    # A calling make's job server and variables must not reach the kernel's make.
    inherited = {k: v for k, v in os.environ.items() if k not in ("MAKEFLAGS", "MFLAGS", "MAKELEVEL")}
    options["env"] = inherited | options.get("env", {})
    done = subprocess.run([str(word) for word in command], stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace", **options)
    if done.returncode:
        raise CommandError(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{done.stdout[-6000:]}")
    return str(done.stdout)


def need(*packages: str) -> None:
    """Installs the Debian packages that are missing."""
    subprocess.run([TESTING / "need.sh", *packages], check=True)


def digest(parts: Iterable[Path | str]) -> str:
    """A short key for the contents of files and for words."""
    state = hashlib.sha256()
    for part in parts:
        state.update(part.name.encode() + part.read_bytes() if isinstance(part, Path) else part.encode())
    return state.hexdigest()[:12]


def cached(name: str, build: Callable[[Path], object]) -> Path:
    """The cache's folder of that name, filled by `build` once, however many processes ask."""
    CACHE.mkdir(parents=True, exist_ok=True)
    folder = CACHE / name
    complete = folder / ".complete"
    with open(CACHE / f".{name}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not complete.exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            build(folder)
            complete.touch()
    return folder
