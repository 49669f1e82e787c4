# SPDX-License-Identifier: GPL-2.0-only
"""oledctl's Makefile, command line and manual, which need no board."""
import re
import shutil
import subprocess

import pytest

from rig import overlays
from rig.host import PROJECT, CommandError, need, run

VERSION = (PROJECT / "VERSION").read_text().strip()


def make(folder, *words):
    return run("make", "-C", PROJECT / "tools/oledctl", f"O={folder}/build", *words)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    need("gcc", "make", "pkgconf", "libdrm-dev", "libpng-dev", "libfreetype-dev", "libjpeg-dev", "libgif-dev",
         "groff-base")
    folder = tmp_path_factory.mktemp("oledctl")
    make(folder, "CFLAGS=-O2 -Werror")
    return folder


def oledctl(folder, *words):
    return subprocess.run([folder / "build/oledctl", *words], capture_output=True, text=True)


def test_install_and_uninstall(folder):
    root = folder / "a root"
    make(folder, "install", f"DESTDIR={root}", "PREFIX=/opt/oled")
    files = {str(path.relative_to(root / "opt/oled")): path for path in root.rglob("*") if path.is_file()}
    assert set(files) == {"bin/oledctl", "share/man/man1/oledctl.1", "lib/systemd/system/oled-console@.service",
                          "lib/systemd/system/oled-status@.service", "lib/drm-oled/oledctl-run.so",
                          "lib/systemd/system/systemd-backlight@.service.d/drm-oled.conf"}
    assert "ExecStart=/opt/oled/bin/oledctl " in files["lib/systemd/system/oled-console@.service"].read_text()
    assert VERSION in files["share/man/man1/oledctl.1"].read_text()
    assert run("groff", "-man", "-ww", "-z", files["share/man/man1/oledctl.1"]) == ""
    make(folder, "uninstall", f"DESTDIR={root}", "PREFIX=/opt/oled")
    assert not any(path.is_file() for path in root.rglob("*"))


def test_missing_libraries_are_named(tmp_path):
    with pytest.raises(CommandError, match="libdrm-dev libpng-dev"):
        make(tmp_path, "PKG_CONFIG=false")


def test_the_added_libraries_are_optional(folder, tmp_path):
    """pkg-config then knows only the two that are needed, and the libraries that those need."""
    def needed(folder):
        return set(re.findall(r"\[lib(\w+)", run("readelf", "-d", folder / "build/oledctl")))

    for name in ("libdrm", "libpng", "zlib"):
        shutil.copy(run("pkg-config", "--path", name).strip(), tmp_path)
    make(tmp_path, "CFLAGS=-O0 -Werror", f"PKG_CONFIG=env PKG_CONFIG_LIBDIR={tmp_path} pkg-config", "WITH_GIF=0")
    assert needed(folder) - needed(tmp_path) == {"freetype", "jpeg", "gif"}


def test_the_preloaded_library_exports_only_hooks_and_needs_only_libc(folder):
    library = folder / "build/oledctl-run.so"
    assert set(run("nm", "-D", "--defined-only", "--format=just-symbols", library).split()) == {
        "read", "__read_chk", "write", "writev", "ioctl", "__ioctl_time64", "open", "open64", "__open_2", "__open64_2",
        "openat", "openat64", "fopen", "fopen64", "dlsym", "_exit"}
    assert set(re.findall(r"\[lib(\w+)", run("readelf", "-d", library))) == {"c"}


def test_version(folder):
    assert oledctl(folder, "--version").stdout == f"oledctl {VERSION}\n"


def test_the_manuals_have_every_command_and_setting(folder):
    commands = re.findall(r"^  ([a-z]+) ", oledctl(folder, "--help").stdout, re.M)
    table = (PROJECT / "tools/oledctl/config/settings.c").read_text()
    settings = re.findall(r'^\t\{ (?:\.name = )?"(\w+)"', table, re.M)
    assert len(commands) == 21 and len(settings) == 21
    for word in (*commands, *settings):
        assert re.search(rf"^\.B.* {word}\b", (PROJECT / "tools/oledctl/oledctl.1.in").read_text(), re.M), word
        page = "oledctl.md" if word in commands else "settings.md"
        assert re.search(rf"`{word}\b", (PROJECT / "Documentation/reference" / page).read_text()), word


def test_try_takes_every_name_that_the_overlays_have(folder):
    """A word that is none stops each line before anything is bound on the host."""
    listed = set(re.findall(r"(?<=  )[a-z][\w-]+", oledctl(folder, "try").stdout))
    for name in {name for overlay in overlays.NAMES for name in overlays.parameters(overlay)} - listed:
        complaint = oledctl(folder, "try", f"{name}=1,nonsense").stderr
        is_place = re.fullmatch(r"address|i2c.*|spi\d-\d", name)
        assert ('no panel or parameter "nonsense"' if is_place else f"{name} is the devicetree's") in complaint
    assert {"sh1106", "ssd1306-128x32", "rotate", "init-sequence"} < listed


@pytest.mark.parametrize("words, cause", [
    ("", "no command given"), ("paint", 'no command "paint"'), ("show", "usage: oledctl show FILE"),
    ("clear now", "usage: oledctl clear"), ("set invert", "usage: oledctl set SETTING VALUE"),
    ("get invert night", "usage: oledctl get [SETTING]"), ("list --loud", "--loud"),
    ("get --save", "get does not take --save"), ("console --vt 64", "--vt takes 1 to 63"),
    ("-p one apply two", "only once"), ("try sh1106 --revert", "usage: oledctl try"),
    ("try --save --revert", "usage: oledctl try"), ("setup now", "usage: oledctl setup"),
    ("text --size 5 x", "--size takes 6 to 256"), ("text --align up x", "--align takes left"),
    ("text --colour fff x", '--colour takes a name such as red, or digits such as ff8000, not "fff"'),
    ("text -x", "invalid option"), ("run --", "usage: oledctl run"), ("run --address 0x78 true", "7-bit address"),
    ("clear --fo x", "clear does not take --fo"),
    ("clear --once", "clear does not take --once"), ("screenshot", "usage: oledctl screenshot FILE")])
def test_wrong_usage(folder, words, cause):
    done = oledctl(folder, *words.split())
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr
