# SPDX-License-Identifier: GPL-2.0-only
import pytest
from xdist.scheduler import LoadFileScheduling

from rig import clean_system
from rig.host import need, run


def pytest_xdist_make_scheduler(config, log):
    """The tests of a file follow one system, in order."""
    return LoadFileScheduling(config, log)


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """A git repository of the checkout as it is now, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    clean_system.copy_checkout(folder)
    git = ("git", "-C", folder, "-c", "user.name=drm-oled", "-c", "user.email=", "-c", "commit.gpgsign=false")
    for step in (("init", "-q"), ("add", "."), ("commit", "-q", "--no-verify", "-m", "Snapshot")):
        run(*git, *step)
    return folder


@pytest.fixture(scope="session")
def packages(repository, tmp_path_factory):
    need("build-essential", "debhelper", "device-tree-compiler", "libdrm-dev", "libpng-dev", "pkgconf",
         "libfreetype-dev", "libjpeg-dev", "libgif-dev")
    clone = tmp_path_factory.mktemp("clone")
    run("git", "clone", "-q", repository, clone)
    run("make", "-C", clone, "deb")
    return sorted((clone / "build/deb").glob("*.deb"))


@pytest.fixture(scope="module")
def suite():
    return "trixie"


@pytest.fixture(scope="module")
def system(repository, suite):
    """A clean system with a Raspberry Pi's boot partition, and a clone in /root/drm-oled."""
    with clean_system.fresh(suite) as system:
        run("git", "clone", "-q", "--bare", repository, system.exchange / "drm-oled.git")
        system.run(f"""git config --global safe.directory '*'
                       git clone -q file://{system.exchange}/drm-oled.git /root/drm-oled
                       mkdir -p /boot/firmware/overlays
                       echo arm_boost=1 >/boot/firmware/config.txt""")
        yield system
