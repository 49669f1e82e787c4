# SPDX-License-Identifier: GPL-2.0-only
"""The life of the packages from "make deb": the tests follow one system, in order."""
import shutil

import pytest

from installed import VERSION, assert_lights_a_panel, has_every_part, leftovers, modules_for, overlays_in, release_of
from rig import other_kernels, overlays
from rig.host import need, run

UBUNTU_CONFIG = "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n"


@pytest.fixture(scope="module")
def output(system, packages):
    kernel = other_kernels.newest()
    release = release_of(kernel)
    for package in packages:
        shutil.copy(package, system.exchange)
    system.write("/boot/firmware/config.txt", UBUNTU_CONFIG)
    system.run(f"""mv /boot/firmware/overlays /tmp; mkdir -p /boot/firmware/current/overlays /lib/modules/{release}
                   ln -s {kernel.headers} /lib/modules/{release}/build""")
    system.pretend_to_run(release)
    system.apt("install gcc-aarch64-linux-gnu pahole")
    return system.apt(f"install {system.exchange}/*.deb")


def test_lintian_has_no_complaint(packages):
    need("lintian")
    assert [package.name.split("_")[:2] for package in packages] == [
        [name, VERSION] for name in ("drm-oled-dkms", "oledctl", "python3-oled-luma")]
    run("lintian", "--fail-on", "error,warning", *packages)


def test_they_say_what_to_do_next(system, output):
    assert "/boot/firmware/config.txt" in output and "dtoverlay=oled-i2c" in output
    assert VERSION in system.run("oledctl --version") and has_every_part(system, "/usr")
    system.run("python3 -c 'import importlib.util as u; assert u.find_spec(\"oled_luma\")'")


def test_the_panel_is_lit(system, output):
    assert_lights_a_panel(system, other_kernels.newest(), "/boot/firmware/current/overlays")


def test_the_overlays_return_after_the_folder_is_rotated(system, output):
    # With no kernel hook after it, as when flash-kernel runs from its trigger.
    system.install_stub("flash-kernel", postinst="cd /boot/firmware; mv current old; mkdir -p new/overlays")
    assert overlays_in(system, "/boot/firmware/new/overlays") == set(overlays.NAMES)


def test_make_install_does_not_mix_with_them(system, output):
    system.run("dpkg --purge python3-oled-luma")
    status, said = system.attempt("make -C /root/drm-oled install")
    assert status != 0 and "the packages are installed" in said and "apt purge drm-oled-dkms oledctl\n" in said


def test_removed_packages_leave_kernel_upgrades_alone(system, output):
    system.apt("remove drm-oled-dkms")
    assert not modules_for(system, release_of(other_kernels.newest()))
    assert "zzz-drm-oled" not in system.install_kernel("6.12.1-next", "/nowhere")


def test_an_unsuitable_kernel_is_named_and_fails_nothing(system, output):
    system.run(f"rm -r /lib/modules/{release_of(other_kernels.newest())}")
    system.pretend_to_run("5.15.84-v8+")
    said = system.apt(f"install {system.exchange}/drm-oled-dkms_*.deb")
    assert said.count("is too old") == 1 and "dtoverlay" not in said


def test_purging_leaves_nothing(system, output):
    system.apt("purge drm-oled-dkms oledctl")
    assert leftovers(system) == []
