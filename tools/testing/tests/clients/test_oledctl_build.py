# SPDX-License-Identifier: GPL-2.0-only
"""oledctl's Makefile, command line and manual, which need no board."""
import os
import pty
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
         "groff-base", "bash")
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
                          "share/bash-completion/completions/oledctl",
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
    assert oledctl(tmp_path, "text", "--help").stdout == oledctl(folder, "text", "--help").stdout


def test_the_preloaded_library_exports_only_hooks_and_needs_only_libc(folder):
    library = folder / "build/oledctl-run.so"
    assert set(run("nm", "-D", "--defined-only", "--format=just-symbols", library).split()) == {
        "read", "__read_chk", "write", "writev", "ioctl", "__ioctl_time64", "open", "open64", "__open_2", "__open64_2",
        "openat", "openat64", "fopen", "fopen64", "dlsym", "_exit"}
    assert set(re.findall(r"\[lib(\w+)", run("readelf", "-d", library))) == {"c"}


def test_version(folder):
    assert oledctl(folder, "--version").stdout == f"oledctl {VERSION}\n"


def listed(folder, *words):
    """The first word of each indented line of a help."""
    return re.findall(r"^  +(?:-\w, )?([\w-]+) ", oledctl(folder, *words, "--help").stdout, re.M)


def own_options(folder, command):
    return {word for word in listed(folder, command) if word.startswith("--")} - set(listed(folder))


def commands(folder):
    return [word for word in listed(folder) if not word.startswith("-")]


def test_each_command_has_its_own_help(folder):
    assert {command: options for command in commands(folder) if (options := own_options(folder, command))} == {
        "setup": {"--bus"}, "try": {"--save", "--revert"}, "list": {"--json"}, "doctor": {"--report"},
        "text": {"--size", "--font", "--align", "--colour", "--color", "--scroll", "--once", "--follow"},
        "status": {"--once", "--font"}, "show": {"--once"}, "run": {"--chip", "--bus", "--address"},
        "console": {"--vt", "--font"}, "get": {"--saved"}, "set": {"--save"}}
    for command in commands(folder):
        lines = oledctl(folder, command, "--help").stdout.splitlines()
        assert lines[0].split()[:3] == ["Usage:", "oledctl", command] and max(map(len, lines)) <= 80, command


def test_the_manuals_have_every_command_and_setting(folder):
    page = run("groff", "-man", "-Tascii", "-P-cbou", folder / "build/oledctl.1")
    sections = dict(re.findall(r"^   (\w+)\n((?:(?: {7}.*)?\n)+)", page, re.M))
    settings = [word for word in listed(folder, "get") + listed(folder, "set") if not word.startswith("-")]
    assert list(sections) == commands(folder) and len(sections) == 21 and len(settings) == 21
    for command, section in sections.items():
        described = re.findall(r"^ {7}(--\w+)(?: [A-Z]+)?(?:$| +[A-Z0-9])", section, re.M)
        assert set(described) == own_options(folder, command)
    for word in (*sections, *settings):
        assert word in sections or f" {word} " in sections["get"] + sections["set"], word
        manual = "oledctl.md" if word in commands(folder) and word not in settings else "settings.md"
        assert re.search(rf"`{word}\b", (PROJECT / "Documentation/reference" / manual).read_text()), word


@pytest.mark.parametrize("typed, completed", [
    ("scr", "screenshot "), ("-p one doc", "-p one doctor "), ("text --scr", "text --scroll "),
    ("text --colour ora", "text --colour orange "), ("text --colour=ora", "text --colour=orange "),
    ("text --align left,bot", "text --align left,bottom "), ("set thr", "set threshold "), ("set ram", "set ram"),
    ("set invert 1 nig", "set invert 1 night "), ("set invert nig", "set invert nig"), ("get ram", "get ram_rows "),
    ("try pifi", "try pifinder "), ("try sh1106,rot", "try sh1106,rotate="), ("try rotate=pifi", "try rotate=pifi"),
    ("try sh1106,rotate=180,flip-h", "try sh1106,rotate=180,flip-horizontal="), ("console of", "console off "),
    ("run --chip ssd1309 --addr", "run --chip ssd1309 --address "), ("list --scr", "list --scr"),
    ("run python3 --ch", "run python3 --ch"), ('text --size "12" --al', 'text --size "12" --align '),
    ("show pic", "show picture.png "), ("text --font pic", "text --font picture.png "), ("list pic", "list pic"),
    ("run -- whoam", "run -- whoami "), ("run cat pic", "run cat picture.png ")])
def test_bash_completes(folder, tmp_path, typed, completed):
    """A real bash gets the keys, and Ctrl-T prints the line that they have made."""
    (tmp_path / "picture.png").touch()
    (tmp_path / "start").write_text(f"""PATH={folder}/build:$PATH; . {PROJECT}/tools/oledctl/completion.bash
        bind -x '"\\C-t": echo "$READLINE_LINE|" >line; exit'""")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, f"oledctl {typed}\t\x14".encode())
    subprocess.run(["bash", "--rcfile", "start", "-i"], cwd=tmp_path, stdin=terminal, capture_output=True, timeout=60,
                   env={"HOME": tmp_path, "PATH": os.defpath, "TERM": "dumb"}, start_new_session=True)
    os.close(keyboard)
    os.close(terminal)
    assert (tmp_path / "line").read_text() == f"oledctl {completed}|\n"


def test_try_takes_every_name_that_the_overlays_have(folder):
    """A word that is none stops each line before anything is bound on the host."""
    listed = set(re.findall(r"(?<=  )[a-z][\w-]+", oledctl(folder, "try").stdout))
    for name in {name for overlay in overlays.NAMES for name in overlays.parameters(overlay)} - listed:
        complaint = oledctl(folder, "try", f"{name}=1,nonsense").stderr
        is_taken = re.fullmatch(r"address|i2c.*|spi\d-\d|.*-pins|(dc|reset)-gpio", name)
        assert ('no panel or parameter "nonsense"' if is_taken else f"{name} is the devicetree's") in complaint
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
    ("clear --fo x", "clear does not take --fo"), ("status --fo x", "status does not take --fo"),
    ("text --f x", "text does not take --f"), ("text --size", "--size needs a value"), ("-p", "--panel needs a value"),
    ("--json list", "before the command, oledctl does not take --json"), ("list --json=1", "does not take --json=1"),
    ("run --chip ssd1327 true", "--chip takes ssd1306"),
    ("clear --once", "clear does not take --once"), ("screenshot", "usage: oledctl screenshot FILE")])
def test_wrong_usage(folder, words, cause):
    done = oledctl(folder, *words.split())
    assert (done.returncode, done.stdout) == (2, "") and cause in done.stderr
