# SPDX-License-Identifier: GPL-2.0-only
"""The modules build without a warning for each kernel and processor."""
import re

import pytest

from rig import clean_system, guest, kernels, other_kernels, trixie, userland
from rig.board import Board, Site
from rig.host import JOBS, PROJECT, need, run
from rig.overlay_board import draw_on_all

OFFLINE = ("unshare", "--map-root-user", "--net")
MODULES = {"oled-core.ko", *(f"oled-{chip.lower()}.ko" for chip in re.findall(
    r"^config DRM_OLED_(\w+)", (PROJECT / "drivers/Kconfig").read_text(), re.M))}


def debian_13(architecture, flavour):
    return trixie.launcher(), other_kernels.headers(architecture, flavour)


@pytest.mark.parametrize("kernel_of", [
    pytest.param(other_kernels.oldest, id="6.1"), pytest.param(kernels.stock, id="6.12"),
    pytest.param(other_kernels.armhf, id="armhf"),
    pytest.param(other_kernels.longterm, id="6.18", marks=pytest.mark.full),
    pytest.param(other_kernels.newest, id="newest")])
def test_no_warning_for_a_kernel_that_the_tests_boot(kernel_of):
    assert (guest.modules(kernel_of()) / "warnings").read_text() == ""


def test_no_warning_from_compiling_for_6_18(tmp_path):
    guest.copy_module_sources(tmp_path)
    assert other_kernels.longterm_headers().make(f"M={tmp_path}", "W=1", "drivers/") == ""
    assert (tmp_path / "drivers/oled-core.o").exists()


@pytest.mark.parametrize("find, architecture, cross, option", [
    pytest.param(lambda: debian_13("arm64", "arm64-16k"), "arm64", "aarch64-linux-gnu-", "ARM64_16K_PAGES",
                 id="16k-pages"),
    pytest.param(lambda: (trixie.launcher(), other_kernels.armhf().headers), "arm", "arm-linux-gnueabihf-", "ARM",
                 id="armhf", marks=pytest.mark.full),
    pytest.param(lambda: debian_13("amd64", "amd64"), "x86", "x86_64-linux-gnu-", "X86_64", id="amd64"),
])
def test_no_warning_through_the_targets_that_buildroot_and_yocto_use(find, architecture, cross, option, tmp_path):
    need("gcc-aarch64-linux-gnu", "kmod")
    launcher, headers = find()
    assert f"CONFIG_{option}=y" in (headers / ".config").read_text().splitlines()
    clean_system.copy_checkout(tmp_path)
    make = (*OFFLINE, *launcher, "make", "-s", JOBS, "-C", tmp_path, f"KERNEL_SRC={headers}",
            f"ARCH={architecture}", f"CROSS_COMPILE={cross}")

    # Debugging information only costs time.
    output = run(*make, "modules", "W=1", "KCFLAGS=-g0", "CONFIG_DEBUG_INFO_BTF_MODULES=")
    assert not re.search("warning|error", output, re.I), output

    # Debian's headers ask for signing and compression but bring no key.
    run(*make, "modules_install", f"DESTDIR={tmp_path}/image", "CONFIG_MODULE_SIG_ALL=", "CONFIG_MODULE_COMPRESS_ALL=")
    assert {path.name.removesuffix(".xz") for path in (tmp_path / "image/lib/modules").rglob("*.ko*")} == MODULES


def test_the_code_for_raspberry_pi_s_fb_aliases_compiles(tmp_path):
    """Debian has none of those kernels, so their function is declared here, and another flag stands in for theirs."""
    clean_system.copy_checkout(tmp_path)
    (tmp_path / "pi.h").write_text("void fb_set_lowest_dynamic_fb(int min_fb_dev);\n#define custom_fb_num skip_panic\n")
    kernels.stock().make(f"M={tmp_path}", f"KCFLAGS=-Werror -DOLED_HAVE_FB_ALIASES -include {tmp_path}/pi.h",
                         "drivers/drm/fbdev.o")
    assert "fb_set_lowest_dynamic_fb" in run("aarch64-linux-gnu-nm", "-u", tmp_path / "drivers/drm/fbdev.o")


# What Debian's 6.1 has gained since 6.1.0. Its own headers need it, so it is taken away once they are read.
WITHOUT_BACKPORTS = """
#include <linux/fb.h>
#include <linux/seq_buf.h>
#undef guard
#undef scoped_guard
#undef __free
#undef container_of_const
#define seq_buf_str own_seq_buf_str
"""


def test_the_stand_ins_for_what_6_1_0_lacks_compile_and_light_a_panel(tmp_path):
    kernel = other_kernels.oldest()
    guest.copy_module_sources(tmp_path)
    (tmp_path / "without.h").write_text(WITHOUT_BACKPORTS)
    guest.change_driver(tmp_path, "compat.mk", "SEQ_BUF_STR,seq_buf_str,", "SEQ_BUF_STR,own_seq_buf_str,")
    guest.change_driver(tmp_path, "compat.mk", "kunit/visibility.h", "kunit/absent.h")
    assert kernel.make(f"M={tmp_path}", *guest.MODULE_OPTIONS,
                       f"KCFLAGS=-g0 -Wdeclaration-after-statement -include {tmp_path}/without.h", "modules") == ""
    board = Board([Site("panel", "mi12864lo", "spi")])
    assert draw_on_all(kernel, board, modules=list(tmp_path.rglob("*.ko"))) == {"panel": True}


def test_oledctl_follows_cross_compile(tmp_path):
    need("gcc-aarch64-linux-gnu", "pkgconf")
    sysroot = userland.root()
    run(*OFFLINE, "make", "-C", PROJECT, "oledctl", f"BUILD={tmp_path}", "CROSS_COMPILE=aarch64-linux-gnu-",
        f"CFLAGS=--sysroot={sysroot} -O2 -Werror",
        env={"PKG_CONFIG_SYSROOT_DIR": str(sysroot),
             "PKG_CONFIG_LIBDIR": f"{sysroot}/usr/lib/aarch64-linux-gnu/pkgconfig"})
    assert "AArch64" in run("readelf", "--file-header", tmp_path / "oledctl/oledctl")
