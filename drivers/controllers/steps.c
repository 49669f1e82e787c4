// SPDX-License-Identifier: GPL-2.0-only
/* The power sequences that several datasheets have in common */

#include <linux/export.h>

#include "paged.h"
#include "raster.h"
#include "steps.h"

/* SSD1305 section 8.10, SSD1306 8.9, SSD1309 8.8, SSD1331 7.9 */
const struct oled_step oled_vdd_on[] = {
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_RAIL_ON, .rail = OLED_VDDIO },
	{ OLED_RESET },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vdd_on);

/* SSD1315 and SSD1320 section 6.9 */
const struct oled_step oled_vdd_on_settled[] = {
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_WAIT, .wait_ms = 20 },
	{ OLED_RESET },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vdd_on_settled);

const struct oled_step oled_vdd_off[] = {
	{ OLED_DISCHARGE },
	{ OLED_RAIL_OFF, .rail = OLED_VDDIO },
	{ OLED_RAIL_OFF, .rail = OLED_VDD },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vdd_off);

/* SSD1322 section 8.9, SSD1327 7.9, SSD1351 8.9 */
const struct oled_step oled_vci_on[] = {
	{ OLED_RAIL_ON, .rail = OLED_VCI },
	{ OLED_RAIL_ON, .rail = OLED_VDDIO },
	{ OLED_RAIL_ON, .rail = OLED_VDD },
	{ OLED_WAIT, .wait_ms = 1 },
	{ OLED_RESET },
	{ OLED_WAIT, .wait_ms = 300 },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vci_on);

const struct oled_step oled_vci_off[] = {
	{ OLED_DISCHARGE },
	{ OLED_RAIL_OFF, .rail = OLED_VDD },
	{ OLED_RAIL_OFF, .rail = OLED_VDDIO },
	{ OLED_RAIL_OFF, .rail = OLED_VCI },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vci_off);

/*
 * The regulator's own start-up delay covers the wait until a rail is stable. A
 * converter on the chip's GPIO is switched on among the settings, in OLED_LOAD, so that
 * the repair repeats the command. It has no regulator to tell its start-up time, so it
 * gets the 100 ms that Freetronics' library gives it.
 */
const struct oled_step oled_panel_on[] = {
	{ OLED_RAIL_ON, OLED_WITH_PUMP, .rail = OLED_VBAT },
	{ OLED_RESET },
	{ OLED_LOAD },
	{ OLED_RAIL_ON, OLED_WITHOUT_PUMP, .rail = OLED_VCC },
	{ OLED_WAIT, OLED_WITH_CONVERTER, .wait_ms = 100 },
	{ OLED_DISPLAY_ON },
	{ }
};
EXPORT_SYMBOL_GPL(oled_panel_on);

/* MI12864LO-W "Timing of power supply" 2.1, SH1106 "Power On and Initialization" */
const struct oled_step oled_panel_on_settled[] = {
	{ OLED_RAIL_ON, OLED_WITH_PUMP, .rail = OLED_VBAT },
	{ OLED_RESET },
	{ OLED_LOAD },
	{ OLED_RAIL_ON, OLED_WITHOUT_PUMP, .rail = OLED_VCC },
	{ OLED_WAIT, .wait_ms = 100 },
	{ OLED_DISPLAY_ON },
	{ }
};
EXPORT_SYMBOL_GPL(oled_panel_on_settled);

const struct oled_step oled_vcc_off[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_CONVERTER_OFF, OLED_WITH_CONVERTER,
	  .command = { RASTER_SET_GPIO, RASTER_GPIO_LOW } },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vcc_off);

/* MI9664CO "Timing of power supply" and SSD1325 section 8.9, which give the discharge no time */
const struct oled_step oled_vcc_off_discharged[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_DISCHARGE },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vcc_off_discharged);

/* SSD1315 section 6.9, SSD1316 7.9 */
const struct oled_step oled_pump_off[] = {
	{ OLED_DISPLAY_OFF },
	{ OLED_COMMAND, OLED_WITH_PUMP, .command = { PAGED_CHARGE_PUMP_SETTING, PAGED_PUMP_OFF } },
	{ OLED_DISCHARGE, OLED_WITH_PUMP },
	{ OLED_RAIL_OFF, .rail = OLED_VCC },
	{ OLED_RAIL_OFF, .rail = OLED_VBAT },
	{ }
};
EXPORT_SYMBOL_GPL(oled_pump_off);

const struct oled_step oled_vdd_off_after_pump[] = {
	{ OLED_WAIT, OLED_WITH_PUMP, .wait_ms = 5 },
	{ OLED_DISCHARGE, OLED_WITHOUT_PUMP },
	{ OLED_RAIL_OFF, .rail = OLED_VDD },
	{ }
};
EXPORT_SYMBOL_GPL(oled_vdd_off_after_pump);
