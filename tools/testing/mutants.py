# SPDX-License-Identifier: GPL-2.0-only
"""Breaks copies of the driver, one way at a time, and fails if the tests do not notice."""
import shutil
import sys
import tempfile
import textwrap
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from rig import guest, kernels
from rig.host import CPUS, PROJECT, TESTING, CommandError, run

PICTURES = "test_pictures.py::test_each_serial_bus_and_supply"


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    right: str
    wrong: str
    # As pytest takes it. One without racing jobs, whose order would decide what it says.
    test: str
    # What the test must say, so that it is known to fail for this reason.
    complaint: str


def _off(*rails: str) -> str:
    return "".join(f"\t{{ OLED_RAIL_OFF, .rail = OLED_{rail} }},\n" for rail in rails)


MUTANTS = [
    Mutant("two rails swapped", "controllers/steps.c", _off("VDDIO", "VCI"), _off("VCI", "VDDIO"),
           f"{PICTURES} -k mcot256064c1y", "datasheet rules were broken"),
    Mutant("5Ch dropped", "controllers/raster.c", "oled_command(bus, RASTER_WRITE_RAM);", "return;",
           f"{PICTURES} -k mcot256064c1y", "does not show frame"),
    Mutant("a column offset shifted", "controllers/ssd1305.c", ".col_offset = 2,", ".col_offset = 3,",
           f"{PICTURES} -k mi12864no", "does not show frame"),
    Mutant("red and blue swapped", "controllers/ssd1332.c", ".blue_first = true,", ".blue_first = false,",
           f"{PICTURES} -k mi9664co", "does not show frame"),
    Mutant("an inverted display mode", "controllers/paged.c", "PAGED_NORMAL_DISPLAY", "PAGED_INVERSE_DISPLAY",
           f"{PICTURES} -k mi12864lo", "does not show frame"),
    Mutant("no wait for the discharge", "panel/sequence.c", "sequencer->discharge_ms", "0",
           f"{PICTURES} -k vgm096032a3w03", "datasheet rules were broken"),
    Mutant("a refresh without the addressing", "panel/send.c",
           "\toled_send_address(sender);\n", "",
           "test_refresh.py::test_any_damage_is_gone_within_a_minute[4]", "did not heal"),
    Mutant("a shared reset pulsed", "bus/line.c", "line->powered > 1", "line->powered > 9",
           "test_sharing.py::test_the_second_panel_to_light_leaves_the_shared_reset_alone", "neighbour was reset"),
    Mutant("a failed strobe overlooked", "bus/parallel.c", "\treturn ret;\n", "\treturn ret & 0;\n",
           "test_recovery.py::test_a_parallel_bus_that_stops_with_its_strobe_active", "did not notice"),
    Mutant("an in-fence ignored", "drm/plane.c", "\tif (state->crtc)\n",
           "\tstate->fence = NULL;\n\tif (state->crtc)\n",
           "test_fences.py::test_a_frame_lies_between_its_fences", "out-fence came before the in-fence"),
    Mutant("an out-fence before the frame", "drm/kms.c", "\tdrm_atomic_helper_commit_modeset_disables(",
           "\toled_complete_frame(oled, state, started);\n\tdrm_atomic_helper_commit_modeset_disables(",
           "test_fences.py::test_a_frame_lies_between_its_fences", "does not show frame"),
    Mutant("a half-drawn console sent", "drm/fbdev-show.c",
           "\tconsole_lock();\n\tmutex_lock(&fbdev->client.modeset_mutex);\n\toled_copy_page(fbdev);\n"
           "\tconsole_unlock();\n", "\tmutex_lock(&fbdev->client.modeset_mutex);\n\toled_copy_page(fbdev);\n",
           "test_console.py -k preempted", "pixels went before the scroll"),
    Mutant("the driver's value before the node's", "bus/bus.c", "\tif (own)\n", "\tif (own && !len)\n",
           "test_unseen.py::test_a_lit_panel_gets_only_the_values_in_force", "a value that is not in force"),
    Mutant("a whole refresh for a lit SH1106", "controllers/sh1106.c", "\t.repair = oled_paged_scan,\n", "",
           "test_unseen.py::test_a_lit_sh1106_is_restarted_only_when_its_status_has_changed_to_dark",
           "a lit SH1106 got display-on"),
    Mutant("a surcharge that never falls", "frame/ram.c", "price - plain : 0;",
           "max_t(u64, price - plain, ram->surcharge) : ram->surcharge;",
           "test_prices.py -k scattered_changes", "a calm picture was surcharged"),
]


def why_missed(mutant: Mutant) -> str:
    """Empty if the mutant is caught."""
    with tempfile.TemporaryDirectory() as name:
        copy = Path(name)
        shutil.copytree(TESTING, copy / TESTING.relative_to(PROJECT))
        guest.copy_module_sources(copy)
        guest.change_driver(copy, mutant.file, mutant.right, mutant.wrong)
        # A break that does not compile proves nothing, so it raises here.
        guest.modules(kernels.stock(), copy)
        try:
            run(sys.executable, "-m", "pytest", "-q", *f"tests/{mutant.test}".split(),
                cwd=copy / TESTING.relative_to(PROJECT))
        except CommandError as error:
            # pytest prints the failed test's source too, so only its error lines count.
            said = "".join(line for line in str(error).splitlines() if line.startswith("E "))
            if mutant.complaint in said and "0 passed, 1 failed" in str(error):
                return ""
            return f'one test should fail with "{mutant.complaint}", but {error}'
    return f"{mutant.test} passed"


def main() -> int:
    missed = 0
    with ThreadPoolExecutor(CPUS) as pool:
        for mutant, reason in zip(MUTANTS, pool.map(why_missed, MUTANTS)):
            missed += bool(reason)
            # Indented, so that CI does not add the test's own count to ours.
            verdict = f"NOT CAUGHT\n{textwrap.indent(reason, '    ')}" if reason else "caught"
            print(f"{mutant.name}: {verdict}", flush=True)
    print(f"{len(MUTANTS) - missed} passed, {missed} failed")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
