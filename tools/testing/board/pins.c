// SPDX-License-Identifier: GPL-2.0-only
/* GPIOs that record their levels and can fail, and a regulator that can refuse to switch on */

#include <linux/gpio.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>
#include <linux/timekeeping.h>

#include "board.h"

#define BOARD_BANK_LINES	32

/* Where the kernel hands out a fixed stock of numbers, too few are left for this chip. */
#ifdef ARCH_NR_GPIOS
#define BOARD_GPIO_BASE		ARCH_NR_GPIOS
#else
#define BOARD_GPIO_BASE		-1
#endif

static bool refuse_rails;
module_param(refuse_rails, bool, 0644);
MODULE_PARM_DESC(refuse_rails, "The test regulators fail to switch on");

static bool expander;
module_param(expander, bool, 0444);
MODULE_PARM_DESC(expander, "The GPIO chip says that it can sleep, as one on I2C does");

static DECLARE_BITMAP(board_levels, BOARD_LINES);
static DECLARE_BITMAP(board_outputs, BOARD_LINES);

static void board_settle(unsigned int line, bool level, bool input)
{
	struct board_record record = {
		.time = ktime_get_ns(), .kind = BOARD_PIN, .unit = line, .value = level,
		.mode = input,
	};

	assign_bit(line, board_levels, level);
	board_record(&record, NULL);
}

static void board_drive(unsigned int line, bool level)
{
	board_settle(line, level, false);
}

static int board_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, board_levels);
}

/* A write that fails leaves the line as it was, as on an expander that did not get it. */
static int board_gpio_fault(struct gpio_chip *chip, unsigned int line)
{
	struct board_record record = {
		.kind = BOARD_PIN, .unit = line, .value = board_gpio_get(chip, line),
	};
	int ret = board_apply_fault(&record);

	if (ret) {
		record.time = ktime_get_ns();
		board_record(&record, NULL);
	}

	return ret;
}

static int board_gpio_set_checked(struct gpio_chip *chip, unsigned int line, int level)
{
	int ret = board_gpio_fault(chip, line);

	if (!ret && board_gpio_get(chip, line) != !!level)
		board_drive(line, level);

	return ret;
}

static void __maybe_unused board_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	board_gpio_set_checked(chip, line, level);
}

static int board_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	int ret = board_gpio_fault(chip, line);

	if (ret)
		return ret;

	set_bit(line, board_outputs);
	board_drive(line, level);

	return 0;
}

/* A line that is let go keeps its level until something pulls it. */
static int board_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	clear_bit(line, board_outputs);
	board_settle(line, board_gpio_get(chip, line), true);

	return 0;
}

static int board_gpio_configure(struct gpio_chip *chip, unsigned int line, unsigned long config)
{
	if (pinconf_to_config_param(config) == PIN_CONFIG_BIAS_PULL_DOWN &&
	    !test_bit(line, board_outputs))
		board_settle(line, false, true);

	return 0;
}

/* Three cells are a bank, a pin and the flags, as on Allwinner's chips. */
static int board_gpio_from_bank(struct gpio_chip *chip, const struct of_phandle_args *cells,
				u32 *flags)
{
	if (flags)
		*flags = cells->args[2];

	return cells->args[0] * BOARD_BANK_LINES + cells->args[1];
}

static int board_gpio_direction(struct gpio_chip *chip, unsigned int line)
{
	return test_bit(line, board_outputs) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int board_gpio_probe(struct platform_device *pdev)
{
	static const struct gpio_chip usual = {
		.label = "test-board",
		.base = BOARD_GPIO_BASE,
		.ngpio = BOARD_LINES,
		.get = board_gpio_get,
#ifdef HAVE_GPIO_SET_RV
		.set_rv = board_gpio_set_checked,
#else
		/* Later kernels let it return an error. */
		.set = __builtin_choose_expr(__same_type(usual.set, &board_gpio_set),
					     board_gpio_set, board_gpio_set_checked),
#endif
		.direction_input = board_gpio_input,
		.direction_output = board_gpio_output,
		.set_config = board_gpio_configure,
		.get_direction = board_gpio_direction,
	};
	struct device *dev = &pdev->dev;
	struct gpio_chip *chip = devm_kmemdup(dev, &usual, sizeof(usual), GFP_KERNEL);
	u32 cells, lines;

	if (!chip)
		return -ENOMEM;

	chip->parent = dev;
	chip->can_sleep = expander;
	device_property_read_string(dev, "test,label", &chip->label);
	if (!device_property_read_u32(dev, "ngpios", &lines))
		chip->ngpio = lines;
	if (!device_property_read_u32(dev, "#gpio-cells", &cells) && cells == 3) {
		chip->of_gpio_n_cells = cells;
		chip->of_xlate = board_gpio_from_bank;
	}

	return devm_gpiochip_add_data(dev, chip, NULL);
}

struct platform_driver board_gpio_driver = {
	.driver.name = "test-gpio",
	.driver.of_match_table = (const struct of_device_id[]) {
		{ .compatible = "test,gpio" }, { }
	},
	.probe = board_gpio_probe,
};

static int board_rail_enable(struct regulator_dev *rail)
{
	if (refuse_rails)
		return -EIO;

	board_drive(rdev_get_id(rail), true);

	return 0;
}

static int board_rail_disable(struct regulator_dev *rail)
{
	board_drive(rdev_get_id(rail), false);

	return 0;
}

static int board_rail_is_enabled(struct regulator_dev *rail)
{
	return test_bit(rdev_get_id(rail), board_levels);
}

static const struct regulator_ops board_rail_ops = {
	.enable = board_rail_enable,
	.disable = board_rail_disable,
	.is_enabled = board_rail_is_enabled,
};

static int board_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct regulator_desc *desc = devm_kzalloc(dev, sizeof(*desc), GFP_KERNEL);
	u32 line;

	if (!desc || device_property_read_u32(dev, "test,line", &line))
		return -EINVAL;

	desc->name = dev_name(dev);
	desc->id = line;
	desc->ops = &board_rail_ops;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, desc, &config));
}

struct platform_driver board_regulator_driver = {
	.driver.name = "test-regulator",
	.driver.of_match_table = (const struct of_device_id[]) {
		{ .compatible = "test,regulator" }, { }
	},
	.probe = board_regulator_probe,
};
