# SPDX-License-Identifier: GPL-2.0-only
"""Trials on spidev's devices start and end while the SPI host and the GPIO chip come and go.

It boots the debug kernel on two processors, with the real oledctl beside plain writes to sysfs.
"""
from rig import kernels, userland
from rig.board import Board
from rig.boot import boot
from rig.overlay_board import noise_files, shows_noise
from rig.presets import plug_gpio, plug_spi, spi_site

BOARD = Board([spi_site("a", "ssd1306", 0, 0, 24, 25), spi_site("b", "ssd1306", 0, 1, 24, 25)])
WIRES = "dc_pin=test-board:24,reset_pin=test-board:25"
# How often the host and the chip are each unplugged
ROUNDS = 20
SCRIPT = f"""
export PATH=$PATH:/test/bin LD_LIBRARY_PATH=/test/lib
mkdir /run
ln -s /test/lib/ld-linux-aarch64.so.1 /lib
modprobe oled-ssd1306

by_sysfs() {{
    echo spi0.0 >/sys/bus/spi/devices/spi0.0/driver/unbind
    echo spi0.0 ssd1306-panel dc-gpios=test-board:24 reset-gpios=test-board:25 solomon,power-off-delay-ms=0 \\
        >/sys/bus/spi/drivers/oled-ssd1306/try && client spi0.0 fb-write XR24 a
}}
by_oledctl() {{
    oledctl try ssd1306,spi0-1,{WIRES},power-off-delay-ms=0
    oledctl try --revert
}}
repeat() {{
    while [ ! -e done ]; do $1 >/dev/null 2>&1 || sleep 0.01; done
}}
# replug UNBIND BIND: at any moment, and on every other round once there is a panel.
replug() {{
    for round in $(seq {ROUNDS}); do
        while [ $((round % 2)) = 0 ] && ! ls /sys/class/backlight/* >/dev/null 2>&1; do sleep 0.02; done
        usleep $((RANDOM * 15))
        eval "$1"
        usleep $RANDOM
        eval "$2"
    done
}}

repeat by_sysfs &
repeat by_oledctl &
job replug '{plug_spi(0, "unbind")}' '{plug_spi(0)}'
job replug '{plug_gpio("unbind")}' '{plug_gpio()}'
join
touch done
wait

oledctl try --revert
record spidevs ls /sys/class/spidev
record held grep -c oled- /sys/kernel/debug/gpio
record links ls /sys/bus/spi/devices/spi0.0/ /sys/bus/spi/devices/spi0.1/
oledctl try ssd1306,spi0-0,{WIRES},label=a
client a fb-write XR24 a
oledctl try --revert
rmmod oled_ssd1306 oled_core
scan_for_leaks
"""


def test_no_order_of_trials_and_unplugging_harms_the_kernel():
    files = {**userland.with_libraries(userland.installed() / "usr/bin/oledctl"), **noise_files(BOARD)}
    recording = boot(kernels.debug(), BOARD, SCRIPT, files, cpus=2, megabytes=1024, arguments="kmemleak=on",
                     timeout=900)
    recording.check_leaks()
    assert recording.values["spidevs"].split() == ["spidev0.0", "spidev0.1"]
    assert recording.values["held"] == "0" and "supplier:" not in recording.values["links"]
    assert [shows_noise(recording, "a") for event in recording.steps()
            if getattr(event, "text", "").startswith("shown a ")] == [True]
