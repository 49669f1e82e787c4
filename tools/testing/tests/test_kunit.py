# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, on the debug kernel."""
import re

from rig import kernels
from rig.boot import boot
from rig.host import PROJECT


def test_kunit():
    controllers = " ".join(re.findall(r"\+= (oled-s\w+)\.o", (PROJECT / "drivers/Makefile").read_text()))
    recording = boot(kernels.debug(), [], f"modprobe -a {controllers} oled-kunit", arguments="kunit.enable=1",
                     count_instructions=False)
    lines = recording.log
    verdicts = {name: verdict for line in lines for verdict, name in re.findall(r"^(ok|not ok) \d+ (.*)", line)}
    suites = {f"oled-{path.name.removesuffix('_test.c')}" for path in (PROJECT / "kunit").glob("*_test.c")}
    assert verdicts == dict.fromkeys(suites, "ok"), "\n".join(lines)
    assert not any("# SKIP" in line for line in lines)
