# SPDX-License-Identifier: GPL-2.0-only
"""make install on a plain Debian 12, with its own DKMS, compiler and Linux 6.1: the tests follow one system."""
import pytest

from installed import GOOD_CONFIG, VERSION, has_every_part, leftovers, modules_for, overlays_in, run_debian_s_kernel
from rig import overlays
from rig.host import PROJECT


@pytest.fixture(scope="module")
def suite():
    return "bookworm"


@pytest.fixture(scope="module")
def running(system):
    release = run_debian_s_kernel(system)
    # The image's package would bring this file. Once the headers are there, theirs is read.
    system.write(f"/boot/config-{release}", GOOD_CONFIG)
    # Or apt would replace the stand-ins with the real kernel, whose initramfs takes a minute.
    system.run("apt-mark hold $(dpkg-query -W -f '${Package} ' 'linux-image-*'); cd /root/drm-oled; make install")
    return release


def test_dkms_installs_every_module_for_6_1(system, running):
    assert running.startswith("6.1.")
    assert f"drm-oled/{VERSION}, {running}" in system.run("dkms status | grep ': installed'")
    assert len(modules_for(system, running)) == (PROJECT / "drivers/Kconfig").read_text().count("config DRM_OLED")
    assert "oled-core.ko" in system.run(f"modprobe -S {running} --show-depends spi:ssd1306-panel")
    assert "warning" not in system.run(f"cat /var/lib/dkms/drm-oled/{VERSION}/{running}/*/log/make.log").lower()


def test_oledctl_and_the_overlays_are_installed(system, running):
    assert VERSION in system.run("oledctl --version") and has_every_part(system, "/usr/local")
    assert overlays_in(system, "/boot/firmware/overlays") == set(overlays.NAMES)


def test_this_dkms_skips_an_old_kernel_too(system, running):
    """It does not know BUILD_EXCLUSIVE_KERNEL_MIN."""
    assert "is too old" in system.install_kernel("6.0.19-old", f"/lib/modules/{running}/build")
    status, said = system.attempt(f"dkms build drm-oled/{VERSION} -k 6.0.19-old")
    assert status == 77 and "BUILD_EXCLUSIVE" in said


def test_uninstall_leaves_nothing(system, running):
    system.run("cd /root/drm-oled; make uninstall")
    assert leftovers(system) == []
    assert system.run("dkms status") == ""
