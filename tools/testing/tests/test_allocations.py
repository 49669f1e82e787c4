# SPDX-License-Identifier: GPL-2.0-only
"""Each allocation of a probe fails in turn, on the debug kernel. Nothing may leak, and no rail may stay on."""
import re

import pytest

from rig import kernels
from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.slow

# Each failure is logged with its stack.
FAIL_LOUDLY = """cd /sys/kernel/debug/failslab
    echo N >ignore-gfp-wait; echo 2 >verbose; echo 0 >verbose_ratelimit_interval_ms"""
# What the DRM core says when it gets no memory. It also warns as it tears down a half-registered device.
PROBE_COMPLAINTS = ("Call trace", "Cannot allocate anonymous inode: -12", "failed to register connector device: -12",
                    "Failed to register client: -12", "WARNING.* drm_mode_object_unregister")


@pytest.mark.parametrize("bus", ["i2c", "spi", "8080"])
def test_every_allocation_of_probe_fails_in_turn(bus):
    # The second panel keeps DRM's own file system mounted, so that every probe allocates alike.
    stage = Stage(Site("a", "mi12864lo", bus, "vcc"), Site("idle", "mi12864lo", "i2c"))
    board = stage.board
    script = [board.unbind("a"), FAIL_LOUDLY, f"""
        n=1 status=0 watching=1
        while [ $status != 2 ]; do
            status=0
            {board.starved_bind('a', '$n')} || status=$?
            [ $status = 1 ] || {board.unbind('a')}
            mark tried $status $n
            # kmemleak follows each allocation with one of its own.
            n=$((n + 1 + status))
            # The DRM core oopses by itself if it cannot allocate a minor, just after this inode.
            if [ $watching = 1 ] && dmesg -c | grep -q alloc_anon_inode; then
                echo 0 >verbose
                n=$((n + 14)) watching=0
            fi
            # The bus and the supplies come first, and the rest is the same on every bus.
            [ {bus} = i2c ] || [ $n -lt 120 ] || break
        done
        cd /test""", "scan_for_leaks", board.bind("a"), stage.play("a", "flip", [stage.noise("a")])]
    recording = stage.boot(kernels.debug(), script, arguments="kmemleak=on oled_core.fbdev=0",
                           expect="|".join(PROBE_COMPLAINTS))
    outcomes = [mark.text.split()[1] for mark in recording.marks if mark.text.startswith("tried")]
    for _ in stage.at("tried", len(outcomes)):
        assert not any(map(stage.panel("a").rail_on, ("vdd", "vcc")))
    assert outcomes.count("1") > (40 if bus == "i2c" else 15)
    recording.check_leaks()


def test_every_allocation_of_the_fb_node_fails_in_turn():
    """The card works all the same, and the log says why there is no fb node."""
    stage = Stage(Site("a", "mi12864lo", "spi", "vcc"))
    board, frame = stage.board, stage.noise("a")
    script = [board.unbind("a"), FAIL_LOUDLY, f"""
        # A function ends where the next symbol starts.
        choose() {{
            set -- $1 $(sort /proc/kallsyms | grep -A 1 " $2\\b" | cut -d ' ' -f 1)
            echo 0x$2 >$1-start; echo 0x$3 >$1-end
        }}
        choose require oled_fbdev_create
        # On 6.12 this function of the kernel's keeps a lock when it gets no memory.
        choose reject drm_client_modeset_probe
        cd /test
        n=1
        # After its first allocation, a registration goes on whatever fails.
        until grep -qs register_framebuffer log; do
            {board.starved_bind('a', '$n')}
            dmesg -c >log
            if [ -e $(fb a) ]; then
                {stage.play('a', 'fb-mmap', [frame], quiet=1)}
                mark is lit
            else
                grep -q 'cannot make the fb node' log
                {stage.play('a', 'flip', [frame], quiet=1)}
                # kmemleak follows each allocation with one of its own.
                n=$((n + 1))
            fi
            {board.unbind('a')}
            mark is off
            n=$((n + 1))
        done""", "scan_for_leaks"]
    recording = stage.boot(kernels.debug(), script, arguments="kmemleak=on",
                           expect="Call trace")
    for [state] in stage.at("is", sum(mark.text.startswith("is ") for mark in recording.marks)):
        assert stage.shows("a", frame) if state == "lit" else not any(map(stage.panel("a").rail_on, ("vdd", "vcc")))
    recording.check_leaks()
    # The stacks tell which of the driver's calls were starved.
    starved = set(re.findall(r"\] +(\w+)\S*.*\n.*\] +oled_fbdev_create\+", recording.console))
    assert {"drm_client_init", "framebuffer_alloc", "vzalloc_noprof", "register_framebuffer"} <= starved
