# SPDX-License-Identifier: GPL-2.0-only
"""Debian packages of any architecture and suite, unpacked into folders without being installed."""
import datetime
import re
import tempfile
from collections.abc import Sequence
from pathlib import Path

from .host import cached, digest, run


def host_architecture() -> str:
    return run("dpkg", "--print-architecture").strip()


def mirror() -> str:
    """The address of Debian's main archive in this machine's apt configuration."""
    for line in run("apt-get", "indextargets", "--format", "$(LABEL)|$(REPO_URI)").splitlines():
        label, _, address = line.partition("|")
        if label == "Debian":
            return address
    raise RuntimeError("apt knows no Debian archive; run apt-get update on a Debian machine")


class Archive:
    """A private apt state. With no `sources` (lines of a sources.list) it uses the machine's own."""

    def __init__(self, architecture: str, sources: Sequence[str] = ()) -> None:
        self.architecture = architecture
        self.sources = sources
        # Debian drops old versions, so an index is good for a day.
        self.state = cached(f"apt-{architecture}-{digest(sources)}-{datetime.date.today()}", self._update)

    def _update(self, state: Path) -> None:
        self.state = state
        for folder in ("lists/partial", "cache/archives/partial", "empty"):
            (state / folder).mkdir(parents=True)
        (state / "status").touch()
        (state / "sources.list").write_text("".join(f"{line}\n" for line in self.sources))
        self.apt("apt-get", "update", "-q")

    def apt(self, program: str, *arguments: str, cwd: Path | None = None) -> str:
        settings: dict[str, str | Path] = {
            "APT::Architecture": self.architecture, "APT::Architectures": self.architecture,
            "Dir::State::Lists": self.state / "lists", "Dir::State::status": self.state / "status",
            "Dir::Cache": self.state / "cache", "Dir::Cache::pkgcache": "pkgcache.bin",
            "Debug::NoLocking": "1", "APT::Sandbox::User": "root", "Acquire::Retries": "3"}
        if self.sources:
            settings |= {"Dir::Etc::SourceList": self.state / "sources.list",
                         "Dir::Etc::SourceParts": self.state / "empty"}
        return run(program, *(f"-o{key}={value}" for key, value in settings.items()), *arguments, cwd=cwd)

    def field(self, package: str, name: str) -> str:
        """A control field of the version that apt would install; empty if there is no such package."""
        if package not in self.apt("apt-cache", "pkgnames", package).split():
            return ""
        found = re.search(rf"^{name}: (.*)", self.apt("apt-cache", "show", "--no-all-versions", package), re.M)
        return found[1] if found else ""

    def dependency(self, package: str, prefix: str) -> str:
        """The package's dependency whose name starts with `prefix`."""
        found = re.search(rf"(?:^|[,|] )({re.escape(prefix)}[^ ,]*)", self.field(package, "Depends"))
        if not found:
            raise RuntimeError(f"{package} for {self.architecture} does not depend on {prefix}*")
        return found[1]

    def closure(self, *packages: str) -> list[str]:
        """The packages with all that they depend on."""
        plan = self.apt("apt-get", "install", "--simulate", "--no-install-recommends", *packages)
        return re.findall(r"^Inst (\S+)", plan, re.M)

    def unpack(self, root: Path, *packages: str) -> None:
        with tempfile.TemporaryDirectory() as downloads:
            self.apt("apt-get", "download", *packages, cwd=Path(downloads))
            for package in sorted(Path(downloads).glob("*.deb")):
                run("dpkg-deb", "-x", package, root)
