# SPDX-License-Identifier: GPL-2.0-only
"""Runs every linter over the checkout. Any output from one is a finding."""
import graphlib
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rig import guest, kernels, trixie
from rig.host import CPUS, JOBS, PROJECT, CommandError, need, run

BINDINGS = Path("Documentation/devicetree/bindings")
# From the top down.
DRIVER_FLOORS = ("controllers", "drm", "panel", "frame", "bus", "compat.h")
OLEDCTL_FLOORS = ("main.c", "commands", "panel", "picture", "imitation", "system", "base")


def files(*patterns: str) -> list[str]:
    names = run("git", "ls-files", "--cached", "--others", "--exclude-standard", *patterns, cwd=PROJECT).splitlines()
    return [name for name in names if (PROJECT / name).is_file()]


def checkpatch() -> str:
    def check(name: str) -> str:
        # Programs have no kernel headers to take these from, and libdrm's names are in camel case.
        userspace = [] if name.startswith(("drivers/", "kunit/", "tools/testing/board/")) else [
            "--ignore=PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO,ARRAY_SIZE,CAMELCASE"]
        try:
            return run(kernels.source() / "scripts/checkpatch.pl", "--no-tree", "--strict", "--terse", "--quiet",
                       "--no-summary", "--show-types", *userspace, "--file", name, cwd=PROJECT)
        except CommandError as error:
            return str(error).partition("\n")[2] or str(error)

    kernels.source()
    with ThreadPoolExecutor(CPUS) as pool:
        return "".join(pool.map(check, files("*.c", "*.h", "*/Kconfig")))


def _circle(uses: Iterable[tuple[str, str]]) -> str:
    graph: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for user, used in uses:
        if user != used:
            graph.add(user, used)
    try:
        graph.prepare()
    except graphlib.CycleError as error:
        return f"these use each other in a circle: {', '.join(error.args[1][1:])}\n"
    return ""


def _symbol_uses(nm: str, objects: list[str], folder: Path) -> set[tuple[str, str]]:
    """Which source file uses a symbol of which other."""
    listing = run(nm, "--extern-only", "--portability", "--print-file-name", *objects, cwd=folder)
    symbols = re.findall(r"^(\S+)\.o: (\S+) (\w)", listing, re.M)
    defined_in = {symbol: file for file, symbol, kind in symbols if kind != "U"}
    return {(f"{file}.c", f"{defined_in[symbol]}.c") for file, symbol, kind in symbols
            if kind == "U" and symbol in defined_in}


def _uses_upwards(uses: list[tuple[str, str]], floors: tuple[str, ...]) -> str:
    """A file that is on no floor is a finding too."""
    def floor(name: str) -> int:
        return floors.index(Path(name).parts[0])

    strays = {name for use in uses for name in use if Path(name).parts[0] not in floors}
    return "".join([f"{name} is on no floor\n" for name in sorted(strays)] or
                   [f"{user} uses {used}, which is above it\n" for user, used in uses if floor(used) < floor(user)])


def driver_layout() -> str:
    """A folder includes only those below it, and no file of drm/ uses, even through others, one that uses it."""
    includes = [(name.removeprefix("drivers/"), header) for name in files("drivers/*.[ch]")
                for header in re.findall(r'^#include "\.\./(.*)"', (PROJECT / name).read_text(), re.M)]
    includes += [("compat.h", header)
                 for header in re.findall(r'^#include "(.*)"', (PROJECT / "drivers/compat.h").read_text(), re.M)]
    objects = [str(Path(name).with_suffix(".o")) for name in files("drivers/drm/*.c")]
    with tempfile.TemporaryDirectory() as folder:
        guest.copy_module_sources(Path(folder))
        kernels.stock().make(f"M={folder}", *guest.MODULE_OPTIONS, *objects)
        calls = _symbol_uses("aarch64-linux-gnu-nm", objects, Path(folder))
    return _uses_upwards(includes, DRIVER_FLOORS) + _circle(calls)


def oledctl_layout() -> str:
    """By includes and by symbols: nothing uses a floor above it or another command, and there is no circle."""
    def command(name: str) -> str:
        return Path(name).parts[1] if name.startswith("commands/") and name != "commands/command.h" else ""

    need("gcc", "pkgconf", "libdrm-dev", "libpng-dev", "libfreetype-dev", "libjpeg-dev", "libgif-dev")
    top = PROJECT / "tools/oledctl"
    sources = [name.removeprefix("tools/oledctl/") for name in files("tools/oledctl/*.[ch]")]
    paths = {(name, ((top / name).parent / header if header.startswith(".") else top / header).resolve())
             for name in sources for header in re.findall(r'^#include "(.*\.h)"', (top / name).read_text(), re.M)}
    uses = {(name, str(path.relative_to(top))) for name, path in paths if path.is_relative_to(top)}
    objects = {name[:-1] + "o" for name in sources if name.endswith(".c") and "no-freetype" not in name}
    with tempfile.TemporaryDirectory() as folder:
        run("make", JOBS, "-C", top, f"O={folder}", "CFLAGS=-O0", *(f"{folder}/{name}" for name in objects))
        # A call of open() or write() is meant for libc, though the preloaded library has those names too.
        uses |= {use for use in _symbol_uses("nm", sorted(objects), Path(folder)) if not use[1].endswith("/hooks.c")}
    crossings = [f"{user} uses {used}, which is another command's\n" for user, used in sorted(uses)
                 if command(user) and command(used) and command(user) != command(used)]
    return (_uses_upwards(sorted(uses), OLEDCTL_FLOORS) + "".join(crossings) + _circle(uses) +
            _circle((str(Path(user).parent), str(Path(used).parent)) for user, used in uses))


def sparse_and_warnings() -> str:
    """W=1 on every module, and sparse on the drivers."""
    with tempfile.TemporaryDirectory() as folder:
        guest.copy_module_sources(Path(folder))
        # Debian 12's sparse cannot read the headers of 6.12.
        output = kernels.debug().make(f"M={folder}", *guest.MODULE_OPTIONS, "KASAN_SANITIZE=n", "C=2",
                                      f"CHECK={trixie.root()}/usr/bin/sparse", "drivers/")
    return (guest.modules(kernels.debug()) / "warnings").read_text() + output


def dt_schema() -> str:
    theirs = kernels.source()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(PROJECT / BINDINGS, folder / "bindings")
        ours = sorted((folder / "bindings").rglob("*.yaml"))
        for schema in (theirs / BINDINGS).rglob("*peripheral-props.yaml"):
            (copy := folder / "bindings" / schema.relative_to(theirs / BINDINGS)).parent.mkdir(exist_ok=True)
            shutil.copy(schema, copy)

        def tool(*words: str | Path) -> str:
            return run(*trixie.launcher(), *words)

        output = tool("yamllint", "-c", theirs / BINDINGS / ".yamllint", *ours)
        output += tool("dt-doc-validate", "-u", folder / "bindings", *ours)
        tool("dt-mk-schema", "-j", "-o", folder / "all.json", folder / "bindings")
        for schema in ours:
            source = run("aarch64-linux-gnu-cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-I",
                         theirs / "include", input=tool("dt-extract-example", schema))
            output += run("dtc", "-q", "-o", schema.with_suffix(".dtb"), "-", input=source)
        examples = [schema.with_suffix(".dtb") for schema in ours]
        return output + tool("dt-validate", "-m", "-s", folder / "all.json", *examples)


def scripts(interpreter: str) -> list[str]:
    """The files whose first lines name the interpreter."""
    pattern = re.compile(rf"\A#!.*\b{interpreter}\b|^# shellcheck shell={interpreter}".encode(), re.M)
    return [name for name in files() if pattern.search((PROJECT / name).read_bytes()[:200])]


def shellcheck() -> str:
    return run("shellcheck", *sorted({*files("*.sh"), *scripts("(?:ba)?sh")}), cwd=PROJECT)


def python_files() -> list[str]:
    return sorted({*files("*.py"), *scripts("python3")})


def flake8() -> str:
    return run(sys.executable, "-m", "flake8", *python_files(), cwd=PROJECT)


def mypy() -> str:
    sources = [name for name in python_files() if "/tests/" not in name]
    return run(sys.executable, "-m", "mypy", "--no-error-summary", "--cache-dir=/dev/null", *sources, cwd=PROJECT)


LINTERS: list[Callable[[], str]] = [checkpatch, driver_layout, oledctl_layout, sparse_and_warnings, dt_schema,
                                    shellcheck, flake8, mypy]


def main(wanted: list[str]) -> int:
    need("git", "shellcheck", "python3-flake8", "mypy")
    passed = failed = 0
    for linter in LINTERS:
        if wanted and linter.__name__ not in wanted:
            continue
        try:
            findings = linter().strip()
        except CommandError as error:
            findings = str(error)
        print(f"{linter.__name__}: FAILED\n{findings}" if findings else f"{linter.__name__}: clean", flush=True)
        passed, failed = passed + (not findings), failed + bool(findings)
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0 or not passed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
