# SPDX-License-Identifier: GPL-2.0-only
"""The life of a "sudo make install": the tests follow one system, in order."""
import re

import pytest

from installed import (VERSION, assert_lights_a_panel, has_every_part, leftovers, modules_for, overlays_in, release_of,
                       run_debian_s_kernel)
from rig import other_kernels, overlays
from rig.archive import host_architecture


@pytest.fixture(scope="module")
def running(system):
    """Debian's own kernel, without its headers."""
    architecture = host_architecture()
    release = run_debian_s_kernel(system)
    system.run(f"cp {other_kernels.headers(architecture, architecture)}/.config /boot/config-{release}")
    return release


@pytest.fixture(scope="module")
def output(system, running):
    """On a machine with four cores and free memory for two compilers. Each build of modules is noted in /tmp/builds."""
    system.write("/usr/local/bin/nproc", "#!/bin/sh\necho 4\n", "755")
    system.write("/usr/local/bin/make", '#!/bin/sh\ncase $* in *KERNELRELEASE=*modules | *" M="*modules) '
                 'echo "$*" >>/tmp/builds ;; esac\nexec /usr/bin/make "$@"\n', "755")
    system.apt("install mount")
    system.write("/tmp/meminfo", "MemTotal: 427000 kB\nMemAvailable: 330000 kB\n")
    return system.run("""mount --bind /tmp/meminfo /proc/meminfo; cd /root/drm-oled; make install
                         rm /usr/local/bin/nproc /usr/local/bin/make""")


def test_the_modules_are_built_once_with_the_jobs_that_fit_in_memory(system, running, output):
    [build] = system.run("cat /tmp/builds").splitlines()
    assert re.findall(r"-j(\d+)", build)[-1] == "2"
    assert re.search(rf"building the modules for kernel {re.escape(running)}:( \d0%)+ done\n", output)


def test_it_brings_its_tools_and_says_what_to_do_next(system, running, output):
    assert "/boot/firmware/config.txt" in output and "\n    dtoverlay=oled-i2c\n    dtoverlay=\n" in output
    assert "\n    sudo oledctl setup\n" in output
    assert f"drm-oled/{VERSION}, {running}" in system.run("dkms status | grep ': installed'")
    assert "oled-core.ko" in system.run(f"modprobe -S {running} --show-depends spi:ssd1306-panel")
    assert "options oled_core console=0" in system.run(f"modprobe -S {running} --showconfig")
    assert overlays_in(system, "/boot/firmware/overlays") == set(overlays.NAMES)
    assert VERSION in system.run("oledctl --version") and has_every_part(system, "/usr/local")
    system.run("dpkg -s xfonts-base")
    assert system.run("git -C /root/drm-oled status --short --ignored") == ""
    # Or the next kernel would come without headers.
    system.run("dpkg -s linux-headers-$(dpkg --print-architecture)")


@pytest.mark.parametrize("release, spoil, message", [
    ("6.0.19-old", "true", "is too old"),
    ("6.12.1-lean", "sed -i /CONFIG_GPIOLIB=/d .config", "was built without CONFIG_GPIOLIB"),
    ("99.0.0-future", "true", "the modules do not build for kernel 99.0.0-future"),
])
def test_an_unsupported_kernel_does_not_fail_its_upgrade(system, running, output, release, spoil, message):
    system.write(f"/usr/src/{release}/Makefile", "modules:\n\tfalse\n")
    system.run(f"cd /usr/src/{release}; cp /lib/modules/{running}/build/.config .; {spoil}")
    said = system.install_kernel(release, f"/usr/src/{release}")
    assert message in said and "Boot a newer one" not in said
    assert not modules_for(system, release)


def test_dkms_itself_skips_an_old_kernel(system, output):
    status, said = system.attempt(f"dkms build drm-oled/{VERSION} -k 6.0.19-old")
    assert status == 77 and "BUILD_EXCLUSIVE" in said


def test_source_that_does_not_build_spares_the_installation(system, output):
    system.run("cp -R /root/drm-oled /tmp/broken; echo '#error broken' >>/tmp/broken/drivers/bus/bus.h")
    before = system.files()
    status, said = system.attempt("make -C /tmp/broken install")
    assert status != 0 and "#error broken" in said and "Nothing of drm-oled was changed" in said
    assert system.files() == before


def test_the_panel_is_lit_after_a_kernel_upgrade(system, output):
    kernel = other_kernels.newest()
    system.apt("install gcc-aarch64-linux-gnu")
    system.run("rm /boot/firmware/overlays/*")
    system.install_kernel(release_of(kernel), kernel.headers)
    assert_lights_a_panel(system, kernel, "/boot/firmware/overlays")


def test_uninstall_leaves_only_the_users_settings(system, output):
    system.write("/etc/oledctl.conf", "")
    system.run("cd /root/drm-oled; make uninstall")
    assert leftovers(system) == ["/etc/oledctl.conf"]
    assert system.run("dkms status") == ""
