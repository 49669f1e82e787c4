# SPDX-License-Identifier: GPL-2.0-only
"""make install on a system that does not suit it: one message, and no change."""
import pytest

from installed import GOOD_CONFIG


def refusal(system, prefix=""):
    before = system.files()
    status, output = system.attempt(f"cd /root/drm-oled; {prefix} make install")
    assert status != 0
    assert system.files() == before
    [message] = [line for line in output.splitlines() if not line.startswith("make: ***")]
    return message


@pytest.mark.parametrize("release", ["6.0.19", "5.15.84-v7+", "5.10.160-legacy-rk35xx"])
def test_an_old_kernel(system, release):
    system.pretend_to_run(release)
    assert f"kernel {release} is too old: the first that suits is 6.1." in refusal(system)


def test_a_missing_option(system):
    system.pretend_to_run("6.12.1-lean")
    system.write("/boot/config-6.12.1-lean", GOOD_CONFIG.replace("CONFIG_DRM=m", "# CONFIG_DRM is not set"))
    assert "was built without CONFIG_DRM. " in refusal(system)


def test_no_headers_in_the_archive(system):
    system.pretend_to_run("7.0.1-v8+")
    system.write("/boot/config-7.0.1-v8+", GOOD_CONFIG)
    assert "kernel 7.0.1-v8+ has no headers" in refusal(system)


def test_the_32_bit_system_on_a_64_bit_kernel(system):
    system.pretend_to_run("6.12.47+rpt-rpi-v8")
    system.write("/boot/config-6.12.47+rpt-rpi-v8", GOOD_CONFIG)
    system.write("/opt/armhf/dpkg", "#!/bin/sh\necho armhf\n", "755")
    message = refusal(system, "PATH=/opt/armhf:$PATH")
    assert "32-bit system on the 64-bit kernel" in message and message.endswith("Use the 64-bit system.")


def verdict(system, release, setup):
    """What check-kernel says after `setup`. Each command has mounts of its own, so nothing of that stays."""
    if not (system.root / "usr/bin/mount").exists():
        system.apt("install mount")
    return system.attempt(f"""
        for folder in /boot /sys/firmware /lib/modules; do mkdir -p $folder; mount -t tmpfs none $folder; done
        cp -a /etc /boot/etc; mount --bind /boot/etc /etc; rm /etc/os-release
        echo '{GOOD_CONFIG}' >/boot/config-{release}
        {setup}
        cd /root/drm-oled; packaging/helpers/check-kernel dkms.conf {release}""")[1].strip()


@pytest.mark.parametrize("release", ["6.1.0", "6.1.115-vendor-rk35xx", "6.6.74+rpt-rpi-v8", "6.8.0-85-generic"])
def test_a_kernel_from_6_1_on_suits(system, release):
    headers = f"/lib/modules/{release}/build"
    assert verdict(system, release, f"mkdir -p {headers}; touch {headers}/Makefile") == ""


@pytest.mark.parametrize("chip, flavour, change, offered", [
    pytest.param("2711", "7l", "", True, id="pi-4-bookworm"),
    pytest.param("2837", "7", "", True, id="pi-3"),
    pytest.param("2711", "7", "", False, id="pi-4-trixie"),
    pytest.param("2712", "7l", "", False, id="pi-5"),
    pytest.param("2711", "7l", "rm firmware/kernel7l.img", False, id="not-on-the-partition"),
    pytest.param("2711", "7l", "echo older >firmware/kernel7l.img", False, id="left-behind"),
    pytest.param("2711", "7l", "rm -r /lib/modules/*", False, id="no-headers-either"),
    pytest.param("2711", "7l", "echo kernel=kernel8.img >firmware/config.txt", False, id="named-kernel"),
])
def test_arm_64bit_is_offered_only_where_the_board_would_boot(system, chip, flavour, change, offered):
    other = f"6.12.47+rpt-rpi-v{flavour}"
    message = verdict(system, "6.12.47+rpt-rpi-v8", rf"""
        cd /boot; mkdir -p firmware /sys/firmware/devicetree/base /lib/modules/{other}/build
        printf 'raspberrypi,board\0brcm,bcm{chip}\0' >/sys/firmware/devicetree/base/compatible
        cp config-* config-{other}; echo 32-bit | tee vmlinuz-{other} >firmware/kernel{flavour}.img
        touch firmware/config.txt /lib/modules/{other}/build/Makefile
        printf '#!/bin/sh\necho armhf' >dpkg; chmod +x dpkg; PATH=/boot:$PATH
        {change}""")
    assert message.endswith("arm_64bit=0 in config.txt." if offered else "Use the 64-bit system.")


@pytest.mark.parametrize("release, names, advice", [
    ("5.15.84-v8+", "VERSION_CODENAME=bullseye", "may take a newer release of the system."),
    ("5.15.0-130-generic", "UBUNTU_CODENAME=jammy", "install linux-generic-hwe-22.04' and reboot."),
    ("5.15.0-1070-raspi", "UBUNTU_CODENAME=jammy", "Move to Ubuntu 24.04 or to Raspberry Pi OS."),
    ("5.15.0-130-generic", "UBUNTU_CODENAME=focal", "may take a newer release of the system."),
    ("5.10.160-vendor-rk35xx", "UBUNTU_CODENAME=jammy", "with armbian-config, where the board has one."),
])
def test_the_way_to_a_newer_kernel_is_one_that_the_system_has(system, release, names, advice):
    armbian = "touch /etc/armbian-release" if "vendor" in release else ""
    assert verdict(system, release, f"echo {names} >/etc/os-release; {armbian}").endswith(advice)


def test_the_way_to_headers_depends_on_where_the_kernel_came_from(system):
    system.install_stub("linux-image-6.12.9-packaged")
    assert "Install linux-headers-6.12.9-packaged." in verdict(system, "6.12.9-packaged", "")
    assert "link its build tree" in verdict(system, "6.12.9-v8+", "mkdir -p /lib/modules/6.12.9-v8+/kernel")
    assert "It is not installed here. Reboot" in verdict(system, "6.12.9-replaced", "")


def test_without_root(system):
    system.run("chmod 755 /root")
    assert "needs root: sudo make install" in refusal(system, "setpriv --reuid=65534 --regid=65534 --clear-groups")
