# SPDX-License-Identifier: GPL-2.0-only
"""Runs every linter over the checkout. Any output from one is a finding."""
import graphlib
import re
import shutil
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from rig import guest, kernels, trixie
from rig.host import CPUS, PROJECT, CommandError, need, run

BINDINGS = Path("Documentation/devicetree/bindings")
# From the top down.
FLOORS = ("controllers", "drm", "panel", "frame", "bus")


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


def floors() -> str:
    """A folder of the driver includes only those below it."""
    findings = ""
    for name in files("drivers/*.[ch]"):
        allowed = FLOORS[FLOORS.index(Path(name).parts[1]):]
        for floor in re.findall(r'^#include "\.\./([^/]+)/', (PROJECT / name).read_text(), re.M):
            if floor not in allowed:
                findings += f"{name} includes a header of {floor}/, which is not below it\n"
    return findings


def call_circles() -> str:
    """No file of drm/ uses, even through others, a file that uses it. The objects' symbols tell."""
    objects = [str(Path(name).with_suffix(".o")) for name in files("drivers/drm/*.c")]
    with tempfile.TemporaryDirectory() as folder:
        guest.copy_module_sources(Path(folder))
        kernels.stock().make(f"M={folder}", *guest.MODULE_OPTIONS, *objects)
        listing = run("aarch64-linux-gnu-nm", "--extern-only", "--portability", "--print-file-name", *objects,
                      cwd=folder)
    symbols = re.findall(r"^(\S+): (\S+) (\w)", listing, re.M)
    defined_in = {symbol: file for file, symbol, kind in symbols if kind != "U"}
    uses: graphlib.TopologicalSorter[str] = graphlib.TopologicalSorter()
    for file, symbol, kind in symbols:
        if kind == "U" and symbol in defined_in:
            uses.add(file, defined_in[symbol])
    try:
        uses.prepare()
    except graphlib.CycleError as error:
        return f"these files use each other in a circle: {', '.join(error.args[1][1:])}"
    return ""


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


LINTERS: list[Callable[[], str]] = [checkpatch, floors, call_circles, sparse_and_warnings, dt_schema, shellcheck,
                                    flake8, mypy]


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
