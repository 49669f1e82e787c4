# SPDX-License-Identifier: GPL-2.0-only
"""Questions to a system that drm-oled was installed into."""
from models import Wiring
from rig import guest
from rig.board import Site
from rig.host import CACHE, PROJECT
from rig.overlay_board import OverlayBoard, draw_on_all

VERSION = (PROJECT / "VERSION").read_text().strip()
GOOD_CONFIG = "".join(f"CONFIG_{name}=m\n" for name in (
    "DRM", "DRM_KMS_HELPER", "DRM_GEM_SHMEM_HELPER", "BACKLIGHT_CLASS_DEVICE", "GPIOLIB"))


def release_of(kernel):
    return kernel.headers.name.removeprefix("linux-headers-")


def run_debian_s_kernel(system):
    """Has the system seem to run its own archive's kernel, whose headers are not installed. Returns the release."""
    architecture = system.run("dpkg --print-architecture").strip()
    package, version = system.run(f"apt-cache show --no-all-versions linux-image-{architecture} | "
                                  r"sed -n 's/^Depends: \(\S*\) (= \([^)]*\)).*/\1 \2/p'").split()
    system.install_stub(package, version)
    system.install_stub(f"linux-image-{architecture}", version)
    release = package.removeprefix("linux-image-")
    system.pretend_to_run(release)
    return release


def modules_for(system, release):
    return sorted((system.root / "usr/lib/modules" / release).glob("updates/dkms/oled-*"))


def overlays_in(system, folder):
    return {path.stem for path in (system.root / folder.lstrip("/")).glob("oled-*.dtbo")}


def leftovers(system):
    return system.run(rf"find /boot /etc /usr /var -path /var/cache -prune -o -path {CACHE} -prune -o "
                      r"\( -name 'oled*' -o -name '*-oled*' \) -print").split()


def assert_lights_a_panel(system, kernel, folder):
    """Boots the modules that DKMS built with the overlay on the boot partition."""
    modules = modules_for(system, release_of(kernel))
    assert modules, system.attempt("cat /var/lib/dkms/drm-oled/*/build/make.log")[1]
    site = Site("panel", "mcot256064c1y", "spi", wiring=Wiring("spi", dc=24, reset=25, external_vcc=True))
    board = OverlayBoard([("oled-spi,mcot256064c1y,dc_pin=24", site)], system.root / folder.lstrip("/"))
    modules.append(guest.modules(kernel) / "oled-test-board.ko")
    assert draw_on_all(kernel, board, modules=modules) == {"panel": True}


def has_every_part(system, prefix):
    """Whether oledctl has its optional libraries, its main font and what it preloads."""
    system.run(f"cd /usr/share/fonts; ls */*/DejaVuSans.ttf {prefix}/lib/drm-oled/oledctl-run.so")
    libraries = system.run(f"ldd {prefix}/bin/oledctl")
    return "not found" not in libraries and all(name in libraries for name in ("libfreetype", "libjpeg", "libgif"))
