// SPDX-License-Identifier: GPL-2.0-only
/* The regulators, and the GPIOs that must be low while the logic supply is off */

#include <linux/device.h>
#include <linux/pinctrl/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include "../compat.h"
#include "../bus/line.h"
#include "supplies.h"

/* Below this, what is called vcc can only be a board's pin of that name. */
#define OLED_MIN_VCC_MV		7000

static const char *const oled_rail_names[OLED_RAIL_COUNT] = {
	[OLED_VCI] = "vci",
	[OLED_VDDIO] = "vddio",
	[OLED_VDD] = "vdd",
	[OLED_VBAT] = "vbat",
	[OLED_VCC] = "vcc",
};

/* 0 or less if the rail is not named, or its regulator does not tell */
static int oled_rail_mv(struct oled_supplies *supplies, enum oled_rail rail)
{
	struct regulator *regulator = supplies->regulators[rail];

	return regulator ? regulator_get_voltage(regulator) / 1000 : 0;
}

static struct oled_voltage oled_rail_range(struct oled_supplies *supplies, enum oled_rail rail)
{
	const struct oled_model *model = supplies->model;
	const struct oled_chip *chip = model->chip;
	struct oled_voltage range = model->supplies[rail].limit_mv ? model->supplies[rail] :
								     chip->supplies[rail];
	enum oled_rail logic = chip->supplies[OLED_VCI].limit_mv ? OLED_VCI : OLED_VDD;
	int logic_mv = oled_rail_mv(supplies, logic);

	if (rail == OLED_VCC)
		range.min_mv = max_t(u16, range.min_mv, OLED_MIN_VCC_MV);

	if (rail == OLED_VDDIO && logic_mv > 0) {
		range.max_mv = min_t(int, range.max_mv, logic_mv);
		range.limit_mv = min_t(int, range.limit_mv, logic_mv + chip->vddio_margin_mv);
	}

	return range;
}

static int oled_rail_check(struct oled_supplies *supplies, enum oled_rail rail)
{
	const struct oled_chip *chip = supplies->model->chip;
	struct oled_voltage range = oled_rail_range(supplies, rail);
	int mv = oled_rail_mv(supplies, rail);
	const char *name = oled_rail_names[rail];
	struct device *dev = supplies->bus->dev;

	if (mv <= 0)
		return 0;

	if (mv > range.limit_mv)
		return oled_refuse(dev, -EINVAL,
				   "%s-supply = %d mV is above the absolute maximum of %u mV: it takes %u to %u mV\n",
				   name, mv, range.limit_mv, range.min_mv, range.max_mv);
	if (rail == OLED_VCC && mv < OLED_MIN_VCC_MV)
		return oled_refuse(dev, -EINVAL,
				   "vcc-supply = %d mV is too low for the panel rail of %u to %u mV: a board's VCC pin is vdd-supply%s\n",
				   mv, range.min_mv, range.max_mv,
				   chip->supplies[OLED_VCI].limit_mv ?
				   ", or on this chip vci-supply" : "");
	if (mv < range.min_mv || mv > range.max_mv)
		oled_warn(dev, "%s-supply = %d mV is outside the operating range of %u to %u mV\n",
			  name, mv, range.min_mv, range.max_mv);

	return 0;
}

static int oled_rail_get(struct oled_supplies *supplies, enum oled_rail rail)
{
	const struct oled_chip *chip = supplies->model->chip;
	struct device *dev = supplies->bus->dev;
	struct regulator *regulator;
	char property[16];

	/* Without the property, the regulator core would take any regulator of that name. */
	snprintf(property, sizeof(property), "%s-supply", oled_rail_names[rail]);
	if (!device_property_present(dev, property))
		return 0;

	if (!chip->supplies[rail].limit_mv)
		return oled_refuse(dev, -EINVAL, "%s is not a supply of the %s\n", property,
				   chip->name);

	regulator = devm_regulator_get_optional(dev, oled_rail_names[rail]);
	if (IS_ERR(regulator))
		return oled_refuse(dev, PTR_ERR(regulator), "cannot get %s\n", property);

	supplies->regulators[rail] = regulator;

	return 0;
}

/* Switches nothing on. */
int oled_supplies_init(struct oled_supplies *supplies, struct oled_bus *bus,
		       const struct oled_model *model)
{
	enum oled_rail rail;
	int ret = 0;

	supplies->bus = bus;
	supplies->model = model;

	for (rail = 0; rail < OLED_RAIL_COUNT && !ret; rail++)
		ret = oled_rail_get(supplies, rail);
	for (rail = 0; rail < OLED_RAIL_COUNT && !ret; rail++)
		ret = oled_rail_check(supplies, rail);
	if (ret)
		return ret;

	supplies->reset = devm_oled_line_get_optional(bus->dev, OLED_RESET_LINE, &bus->rules.reset);

	return PTR_ERR_OR_ZERO(supplies->reset);
}

/* The first pulse after power-on also brings the lines out of their parked state. */
int oled_reset_pulse(struct oled_supplies *supplies)
{
	struct oled_bus *bus = supplies->bus;
	bool wake = !supplies->lines_awake;
	int ret = 0;

	if (wake) {
		pinctrl_pm_select_default_state(bus->dev);
		if (bus->ops->wake)
			bus->ops->wake(bus);
	}
	if (supplies->reset)
		ret = oled_line_reset(supplies->reset, wake);
	supplies->lines_awake = true;

	/* A first pulse that fails must not end the probe. It stays due, and fails the commands. */
	return wake ? 0 : ret;
}

/* Returns 0 once no failed pulse keeps the chip from taking commands. */
int oled_reset_finish(struct oled_supplies *supplies)
{
	return supplies->reset ? oled_line_finish_reset(supplies->reset) : 0;
}

static void oled_lines_park(struct oled_supplies *supplies)
{
	struct oled_bus *bus = supplies->bus;

	if (!supplies->lines_awake)
		return;

	if (supplies->reset)
		oled_line_park(supplies->reset);
	if (bus->ops->park)
		bus->ops->park(bus);
	pinctrl_pm_select_sleep_state(bus->dev);
	supplies->lines_awake = false;
}

/* Does nothing for a rail that is already so, or that the node does not name. */
int oled_rail_set(struct oled_supplies *supplies, enum oled_rail rail, bool on)
{
	struct regulator *regulator = supplies->regulators[rail];
	int ret;

	if (!on && rail <= OLED_VDD)
		oled_lines_park(supplies);

	if (!regulator || test_bit(rail, &supplies->enabled) == on)
		return 0;

	ret = on ? regulator_enable(regulator) : regulator_disable(regulator);
	if (ret) {
		/* A retry that fails again has nothing to add. */
		if (!__test_and_set_bit(rail, &supplies->stuck))
			dev_err(supplies->bus->dev, "cannot switch %s-supply %s (%pe)\n",
				oled_rail_names[rail], str_on_off(on), ERR_PTR(ret));
		return ret;
	}

	__clear_bit(rail, &supplies->stuck);
	__assign_bit(rail, &supplies->enabled, on);

	return 0;
}

/* Takes over the panel rails that the firmware left on, so that power-off drops them. */
int oled_supplies_adopt(struct oled_supplies *supplies)
{
	enum oled_rail rail;
	int ret = 0;

	for (rail = OLED_VBAT; rail < OLED_RAIL_COUNT && !ret; rail++) {
		struct regulator *regulator = supplies->regulators[rail];

		if (regulator && regulator_is_enabled(regulator) > 0)
			ret = oled_rail_set(supplies, rail, true);
	}

	return ret;
}
