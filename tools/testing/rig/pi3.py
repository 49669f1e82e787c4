# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3 with the Pi's own bus drivers. QEMU's trace stands in for the recorder."""
import re
import subprocess
import tempfile
import threading
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from models.wire import Event, I2cMessage, Pin, SpiTransfer

from . import devicetree, guest, kernels, overlays, pi_trees, trixie
from .boot import FAST_BOOT

REAL_TREE = "bcm2710-rpi-3-b"
# Registers of the BCM2835, by their low byte.
GPIO_SET, GPIO_CLEAR = 0x1c, 0x28
SPI_FIFO = 0x04
# The GPIOs that select the two devices of SPI0.
CHIP_SELECTS = {8: 0, 7: 1}
# QEMU clocks nothing, so the models are given a rate that every controller accepts.
NOMINAL_HZ = 100_000
DONE = "the script has ended"
INIT = f"""#!/bin/sh
/bin/busybox --install -s /bin
mount -t devtmpfs dev /dev
exec </dev/console >/dev/console 2>&1
mount -t proc proc /proc
mount -t sysfs sys /sys
dmesg -n 7
# Polling, to keep clear of QEMU's model of the SPI interrupts. The limit is in real time.
modprobe spi-bcm2835 polling_limit_us=4000000
modprobe -a i2c-bcm2835 fixed
cd /test
sh -ec '. /functions; coldplug; . ./script'
echo "{DONE} with $?"
exec sleep 1000
"""


def _devicetree(base: str, lines: Sequence[str]) -> bytes:
    tree = devicetree.load(pi_trees.blob(base))
    for line in lines:
        overlays.apply(tree, line)
    if base == REAL_TREE:
        # QEMU has neither DMA for SPI nor the Bluetooth chip that would take the console's UART.
        for name in ("dmas", "dma-names"):
            tree.labelled("spi0").remove(name)
        tree.labelled("bt").set("status", "disabled")
    return tree.blob()


def _events(trace: str) -> Iterator[Event]:
    selected: int | None = None
    address, data = 0, bytearray()
    for seconds, microseconds, text in re.findall(r"^\d+@(\d+)\.(\d+):(.*(?:i2c_|gpio'|spi').*)", trace, re.M):
        time = int(seconds) * 10**9 + int(microseconds) * 1000
        if write := re.match(r"memory_region_ops_write .* addr 0x\w*(\w\w) value (\w+) .*'bcm2835.(\w+)'", text):
            register, value, block = int(write[1], 16), int(write[2], 16), write[3]
            if block == "gpio" and register in (GPIO_SET, GPIO_CLEAR):
                line = value.bit_length() - 1
                if line in CHIP_SELECTS:
                    selected = CHIP_SELECTS[line] if register == GPIO_CLEAR else None
                yield Pin(time, line, register == GPIO_SET)
            elif block == "spi" and register == SPI_FIFO and selected is not None:
                yield SpiTransfer(time, time, 0, selected, NOMINAL_HZ, 8, bytes([value]))
        elif sent := re.match(r"i2c_send send\(addr:(\w+)\) data:(\w+)", text):
            address = int(sent[1], 16)
            data.append(int(sent[2], 16))
        elif text.startswith("i2c_event finish") and data:
            yield I2cMessage(time, time, 1, address, NOMINAL_HZ, bytes(data))
            data.clear()


def _run_until_done(command: Sequence[str | Path], timeout: float) -> str:
    """This machine cannot power off, so QEMU is stopped from outside. That also makes it write out its trace."""
    console = ""
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace") as qemu:
        watchdog = threading.Timer(timeout, qemu.terminate)
        watchdog.start()
        for line in qemu.stdout or ():
            console += line
            if DONE in line:
                qemu.terminate()
        watchdog.cancel()
    if f"{DONE} with 0" not in console:
        raise AssertionError(f"the script failed:\n{console[-6000:]}")
    return console


def boot(base_tree: str, lines: Sequence[str], script: str, files: Mapping[str, bytes]) -> tuple[list[Event], str]:
    """Returns what went over the wires, and the console. A device answers at I2C address 0x3c."""
    kernel = kernels.stock()
    hosts = [next(kernel.modules.rglob(f"{name}.ko*")) for name in ("spi-bcm2835", "i2c-bcm2835")]
    base = guest.initramfs(kernel, (*sorted(guest.modules(kernel).glob("*.ko")), *hosts))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "root/test").mkdir(parents=True)
        for path, content in {**files, "script": script.encode(), "../init": INIT.encode()}.items():
            (folder / "root/test" / path).write_bytes(content)
        (folder / "root/init").chmod(0o755)
        guest.archive(folder / "root", folder / "test.cpio")
        (folder / "initramfs").write_bytes(base.read_bytes() + (folder / "test.cpio").read_bytes())
        (folder / "tree").write_bytes(_devicetree(base_tree, lines))
        console = _run_until_done([
            *trixie.launcher(), "qemu-system-aarch64", "-M", "raspi3b", "-display", "none", "-serial", "stdio",
            "-kernel", kernel.image, "-initrd", folder / "initramfs", "-dtb", folder / "tree",
            "-append", f"console=ttyAMA1 oled_core.console=0 {FAST_BOOT}",
            "-device", "at24c-eeprom,bus=i2c-bus.1,address=0x3c,rom-size=256",
            "-trace", "memory_region_ops_write", "-trace", "i2c_*", "-msg", "timestamp=on", "-D", folder / "trace"],
            timeout=400)
        return list(_events((folder / "trace").read_text())), console
