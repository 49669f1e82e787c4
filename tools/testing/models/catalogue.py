# SPDX-License-Identifier: GPL-2.0-only
"""The glass behind each devicetree compatible. A module's figures are those of its sheet's init code."""
from dataclasses import replace

from .glass import Glass


def _settings(*commands: str) -> dict[int, bytes]:
    return {command[0]: command[1:] for command in map(bytes.fromhex, commands)}


def _generic(module: Glass) -> Glass:
    """The same bonding, with nothing that only the module's maker asks for."""
    return replace(module, settings={}, max_contrast=(255,) * len(module.max_contrast), max_master_current=15,
                   settle_ms=0)


_MI12864LO = Glass(
    "SSD1306", 128, 64, column_remap=True, reverse_scan=True, max_contrast=(0xCF,), settle_ms=100,
    settings=_settings("A8 3F", "D3 00", "D5 80", "D9 F1", "DA 12", "DB 30"))

# The sheet does not say which 128 of the 132 columns are bonded: the middle ones are assumed.
_MI12864NO = Glass(
    "SSD1305", 128, 64, col_offset=2, column_remap=True, reverse_scan=True, max_contrast=(0xB0,),
    settings=_settings("A8 3F", "AD 8E", "D5 50", "D9 F1", "DA 12", "DB 3C"), pitch_mm=(0.43, 0.43), fill=0.93)

# The sheet does not say which 96 of the 128 columns are bonded: the first ones are assumed.
_VGM096032A3W03 = Glass(
    "SSD1316", 96, 32, reverse_scan=True, max_contrast=(0x75,), pitch_mm=(0.22, 0.19),
    settings=_settings("A8 1F", "AD 00", "D3 00", "D5 C1", "D9 22", "DA 12", "DB 00"))

_MCOT256064C1Y = Glass(
    "SSD1322", 256, 64, col_offset=4 * 0x1C, reverse_scan=True, com_pins=2, max_master_current=0x0C,
    settings=_settings("A2 00", "AB 01", "B1 95", "B3 61", "B4 A0 FD", "B6 0F", "BB 1F", "BE 04", "CA 3F", "D1 82 20"),
    tint=(90, 255, 110), pitch_mm=(0.53, 0.53), fill=0.94)

# The sheet leaves the currents open. The ceilings are the chip's reset contrast at half the master current.
_MI9664CO = Glass(
    "SSD1332", 96, 64, column_remap=True, max_contrast=(0x80, 0x80, 0x80), max_master_current=7, pitch_mm=(0.21, 0.21),
    settings=_settings("A2 00", "A8 3F", "AD 8E", "B0 00", "B1 35", "B3 D0", "BB 50", "BC 0F", "BD 23", "BE 3F"))

GLASSES: dict[str, Glass] = {
    "mi12864lo": _MI12864LO,
    "mi12864no": _MI12864NO,
    "vgm096032a3w03": _VGM096032A3W03,
    "mcot256064c1y": _MCOT256064C1Y,
    "mi9664co": _MI9664CO,
    "ssd1305-panel": _generic(_MI12864NO),
    "ssd1306-panel": _generic(_MI12864LO),
    "ssd1316-panel": _generic(_VGM096032A3W03),
    "ssd1322-panel": _generic(_MCOT256064C1Y),
    "ssd1332-panel": _generic(_MI9664CO),
    # These are the size and the way up that luma.oled draws by default.
    "ssd1309-panel": Glass("SSD1309", 128, 64, column_remap=True, reverse_scan=True, pitch_mm=(0.43, 0.43)),
    "ssd1315-panel": Glass("SSD1315", 128, 64, column_remap=True, reverse_scan=True),
    # The wait is the chip's own (pp. 32-33).
    "sh1106-panel": Glass("SH1106", 128, 64, col_offset=2, column_remap=True, reverse_scan=True, settle_ms=100,
                          pitch_mm=(0.23, 0.23)),
    "ssd1327-panel": Glass("SSD1327", 128, 128, column_remap=True, reverse_scan=True, pitch_mm=(0.21, 0.21)),
    "ssd1331-panel": Glass("SSD1331", 96, 64, column_remap=True, reverse_scan=True, colour_order="BGR",
                           max_contrast=(255, 255, 255), pitch_mm=(0.21, 0.21)),
    # White is taken to lie at the chip's reset contrasts. The C8 80 C8 of Adafruit's library is close to that.
    "ssd1351-panel": Glass("SSD1351", 128, 128, reverse_scan=True, colour_order="BGR", efficiency=(1, 0x8A / 0x51, 1),
                           max_contrast=(255, 255, 255), pitch_mm=(0.21, 0.21)),
    "ssd1325-panel": Glass("SSD1325", 128, 64, com_offset=12, reverse_scan=True, max_contrast=(127,),
                           tint=(255, 225, 60), pitch_mm=(0.48, 0.48)),
    "ssd1362-panel": Glass("SSD1362", 256, 64, column_remap=True, pitch_mm=(0.27, 0.27)),
    # As u8g2 draws it.
    "sh1122-panel": Glass("SH1122", 256, 64, pitch_mm=(0.2, 0.2)),
    # As Adafruit's library draws on its FeatherWing, and SparkFun's on its flexible glass.
    "sh1107-panel": Glass("SH1107", 128, 64, com_offset=32, reverse_scan=True, pitch_mm=(0.23, 0.23)),
    "ssd1320-panel": Glass("SSD1320", 160, 32, com_offset=64, reverse_scan=True, pitch_mm=(0.282, 0.282)),
}
