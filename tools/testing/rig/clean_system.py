# SPDX-License-Identifier: GPL-2.0-only
"""A throwaway Debian system to install into. It runs natively, so its kernels are only files."""
import contextlib
import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

from . import trixie
from .archive import host_architecture
from .host import CACHE, PROJECT, TESTING, cached, digest, progress, run

# What a user needs before the first instruction applies.
PACKAGES = ("git", "make")
# Packages own files as several users, which one mapped user cannot do.
SUDO = () if os.geteuid() == 0 else ("sudo", "--preserve-env=http_proxy,https_proxy")


def copy_checkout(target: Path) -> None:
    """The files that git tracks or would track, as they are now."""
    for name in run("git", "-C", PROJECT, "ls-files", "-z", "-c", "-o", "--exclude-standard").split("\0"):
        if (PROJECT / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(PROJECT / name, target / name)


class System:
    def __init__(self, folder: Path) -> None:
        self.root = folder / "root"
        # The system sees this folder and the cache at their own paths.
        self.exchange = folder / "exchange"

    def attempt(self, script: str) -> tuple[int, str]:
        command = [*SUDO, TESTING / "enter-root.sh", self.root, self.exchange, CACHE, "--",
                   "env", "-u", "MAKEFLAGS", "-u", "MAKELEVEL", "-u", "TMPDIR", "HOME=/root",
                   "DEBIAN_FRONTEND=noninteractive", "sh", "-ec", script]
        done = subprocess.run(list(map(str, command)), cwd="/", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, text=True, errors="replace")
        return done.returncode, done.stdout

    def run(self, script: str) -> str:
        status, output = self.attempt(script)
        assert status == 0, f"{script} exited with {status}:\n{output[-6000:]}"
        return output

    def write(self, path: str, text: str, mode: str = "644") -> None:
        (self.exchange / "file").write_text(text)
        self.run(f"install -D -m {mode} {self.exchange}/file {path}")

    def apt(self, arguments: str) -> str:
        return self.run(f"apt-get -y -q --no-install-recommends {arguments}")

    def pretend_to_run(self, release: str) -> None:
        self.run("[ -e /usr/bin/uname.real ] || cp /usr/bin/uname /usr/bin/uname.real")
        self.write("/usr/bin/uname", f'#!/bin/sh\n[ "$*" = -r ] && echo {release} || exec uname.real "$@"\n', "755")

    def build_stub(self, name: str, version: str = "1", *, fields: str = "", files: str = "", **scripts: str) -> Path:
        """A package in place of a kernel's hundred megabytes. `files` is a script that fills its root."""
        root = self.exchange / f"{name}_{version}"
        control = root / "DEBIAN"
        control.mkdir(parents=True, exist_ok=True)
        control.chmod(0o755)
        (control / "control").write_text(
            f"Package: {name}\nVersion: {version}\nArchitecture: {host_architecture()}\n{fields}"
            "Maintainer: drm-oled\nDescription: stand-in\n")
        for script, text in scripts.items():
            (control / script).write_text(f"#!/bin/sh -e\n{text}\n")
            (control / script).chmod(0o755)
        run("sh", "-ec", files, cwd=root)
        run("dpkg-deb", "--root-owner-group", "--build", root)
        return Path(f"{root}.deb")

    def install_stub(self, name: str, version: str = "1", postinst: str = "") -> str:
        return self.apt(f"install {self.build_stub(name, version, postinst=postinst)}")

    def install_kernel(self, release: str, headers: Path | str) -> str:
        """Has apt run the hooks as Debian's image and headers packages do. Their failure is apt's."""
        hooks = f"run-parts --report --exit-on-error --arg={release}"
        return self.install_stub(f"linux-image-{release}", postinst=f"""
            mkdir -p /lib/modules/{release}
            {hooks} --arg=/boot/vmlinuz-{release} /etc/kernel/postinst.d
            ln -s {headers} /lib/modules/{release}/build
            {hooks} /etc/kernel/header_postinst.d""")

    def files(self) -> set[str]:
        """Every file outside the folders where apt and the tests keep their state."""
        skipped = " -o ".join(f"-path {path}" for path in (
            "/dev", "/proc", "/sys", "/tmp", "/run", "/var/cache", "/var/log", "/var/lib/apt", CACHE, self.exchange))
        return set(self.run(rf"find / \( {skipped} \) -prune -o ! -type d -printf '%p %s %T@\n'").splitlines())


def tarball(suite: str) -> Path:
    def build(folder: Path) -> None:
        progress(f"Making a clean system of Debian {suite}, once")
        trixie.bootstrap(folder / "root.tar", PACKAGES, SUDO, suite)

    return cached(f"clean-{suite}-{digest(PACKAGES)}", build) / "root.tar"


@contextlib.contextmanager
def fresh(suite: str) -> Iterator[System]:
    folder = Path(tempfile.mkdtemp(prefix="drm-oled-system-"))
    try:
        system = System(folder)
        system.root.mkdir()
        system.exchange.mkdir()
        run(*SUDO, "tar", "-x", "--exclude=./dev/*", "-f", tarball(suite), "-C", system.root)
        run(*SUDO, "cp", "--remove-destination", "/etc/hosts", "/etc/resolv.conf", system.root / "etc")
        system.apt("update")
        yield system
    finally:
        run(*SUDO, "rm", "-rf", "--one-file-system", folder)
