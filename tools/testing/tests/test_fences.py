# SPDX-License-Identifier: GPL-2.0-only
"""A buffer is read only after its in-fence, and the out-fence means that the frame is in the controller."""
import pytest

from rig.board import Site
from rig.stage import Stage

pytestmark = pytest.mark.kernel_api

# A frame takes this bus 93 ms, so a fence that came early would find it half sent.
SLOW = {"model": "mi12864lo", "bus": "i2c", "supplies": "vcc", "hz": 100_000}
IN_FENCES = ("explicit", "implicit")


def test_a_frame_lies_between_its_fences(kernel):
    stage = Stage(*(Site(kind, **SLOW) for kind in ("none", *IN_FENCES)))
    film = [stage.noise("none", seed) for seed in range(4)]
    stage.boot(kernel, ["modprobe vgem", *(stage.play(kind, "fenced", film, in_=kind) for kind in stage.names)])
    # The replay compares the glass at each out-fence. These marks come while the in-fence holds a frame back.
    for name, index in stage.at("held", len(IN_FENCES) * (len(film) - 1)):
        assert stage.shows(name, film[int(index) - 1])


def test_the_out_fence_comes_even_if_the_frame_cannot_go(kernel):
    stage = Stage(Site("dead", **SLOW), Site("dark", **SLOW), Site("gone", **SLOW))
    film = [stage.noise("dead", seed) for seed in range(3)]
    play = {name: stage.play(name, "fenced", film, in_="explicit", quiet=1) for name in stage.names}
    recording = stage.verify(kernel, [
        "modprobe vgem", stage.board.fault("dead", 10 ** 6), play["dead"], stage.board.fault("dead", 0),
        "backlight dark bl_power 4", play["dark"],
        # The client is stopped while it holds a commit back, and goes on once the unbinding waits for that.
        f"{play['gone']} stop=1 2>complaint & client=$!",
        "until grep -q '^State:.T' /proc/$client/status; do sleep 0.1; done",
        f"job sh -c '{stage.board.unbind('gone')}'", "sleep 0.5", "kill -CONT $client", "join",
        "wait $client || mark record status $?", "record complaint cat complaint"])
    # Status 3 would be a fence that never came. Here the commit after it finds the device gone.
    assert recording.values["status"] == "1" and recording.values["complaint"].endswith("No such device")
