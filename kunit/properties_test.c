// SPDX-License-Identifier: GPL-2.0-only
/* The compatibles come from the controllers' own modules, which must be loaded. */

#include <kunit/test.h>
#include <linux/mod_devicetable.h>
#include <linux/moduleparam.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "../drivers/controllers/options.h"
#include "../drivers/frame/pixels.h"
#include "../drivers/panel/properties.h"
#include "macros.h"
#include "random.h"

#define MAX_PANELS	32
#define MAX_PROPERTIES	6

static unsigned int property_seed = 4;
module_param(property_seed, uint, 0);
MODULE_PARM_DESC(property_seed, "Seed of the random properties");

struct catalogue {
	const struct of_device_id *ids[MAX_PANELS];
	unsigned int count;
};

static int collect(struct device_driver *driver, void *data)
{
	struct catalogue *catalogue = data;
	const struct of_device_id *id;

	if (strstarts(driver->name, "oled-"))
		for (id = driver->of_match_table; id->data && catalogue->count < MAX_PANELS; id++)
			catalogue->ids[catalogue->count++] = id;

	return 0;
}

static int catalogue_init(struct kunit *test)
{
	struct catalogue *catalogue = kunit_kzalloc(test, sizeof(*catalogue), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, catalogue);
	bus_for_each_drv(&platform_bus_type, NULL, catalogue, collect);
	KUNIT_ASSERT_GT_MSG(test, catalogue->count, 0, "load the controllers' modules first");
	test->priv = catalogue;

	return 0;
}

static const struct oled_model *find_panel(struct kunit *test, const char *compatible)
{
	struct catalogue *catalogue = test->priv;
	unsigned int i;

	for (i = 0; i < catalogue->count; i++)
		if (!strcmp(catalogue->ids[i]->compatible, compatible))
			break;
	KUNIT_ASSERT_LT_MSG(test, i, catalogue->count, "no driver for %s", compatible);

	return catalogue->ids[i]->data;
}

static int parse(struct kunit *test, struct oled_config *config,
		 const struct oled_model *panel, const struct property_entry *properties,
		 char *refusal)
{
	struct fwnode_handle *node = fwnode_create_software_node(properties, NULL);
	int ret;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, node);
	ret = oled_config_read(config, &(struct oled_description) {
		.model = panel, .properties = node, .wiring = node,
	}, refusal);
	fwnode_remove_software_node(node);

	return ret;
}

struct reading {
	const char *name;
	const char *compatible;
	struct property_entry properties[4];
	size_t field;
	u32 value;
	const char *refusal;
};

#define GIVES(name, number) .field = offsetof(struct oled_config, name), .value = (number)

static const struct reading readings[] = {
	{ "absent means the preset", "multi-inno,mi12864no", { }, GIVES(col_offset, 2) },
	{ "zero is a value", "multi-inno,mi12864no",
	  { PROPERTY_ENTRY_U32("solomon,col-offset", 0) }, GIVES(col_offset, 0) },
	{ "the pump is on", "multi-inno,mi12864lo", { }, GIVES(charge_pump, 1) },
	{ "vcc stops the pump", "multi-inno,mi12864lo",
	  { PROPERTY_ENTRY_U32("vcc-supply", 1) }, GIVES(charge_pump, 0) },
	{ "the pump can be stated", "multi-inno,mi12864lo",
	  { PROPERTY_ENTRY_U32("vcc-supply", 1), PROPERTY_ENTRY_U32("vbat-supply", 2),
	    PROPERTY_ENTRY_U32("solomon,charge-pump", 1) }, GIVES(charge_pump, 1) },
	{ "128x32 has its rows in sequence", "solomon,ssd1306-panel",
	  { PROPERTY_ENTRY_U32("solomon,height", 32) }, GIVES(option[OPT_COM_PINS], 0) },
	{ "64x32 does not", "solomon,ssd1306-panel",
	  { PROPERTY_ENTRY_U32("solomon,width", 64), PROPERTY_ENTRY_U32("solomon,height", 32) },
	  GIVES(option[OPT_COM_PINS], 1) },
	{ "the SSD1322 does not scroll", "midas,mcot256064c1y", { }, GIVES(scroll, 0) },
	{ "short glass scrolls on the SSD1306", "solomon,ssd1306-panel",
	  { PROPERTY_ENTRY_U32("solomon,height", 32) }, GIVES(scroll, 1) },
	{ "but not where the wrap is unproven", "solomon,ssd1327-panel",
	  { PROPERTY_ENTRY_U32("solomon,height", 96) }, GIVES(scroll, 0) },
	{ "dual COM has 64 rows", "midas,mcot256064c1y",
	  { PROPERTY_ENTRY_U32("solomon,height", 65) },
	  .refusal = "solomon,height or solomon,scan-rows above 64 needs solomon,com-pins < 2" },
	{ "a choice", "solomon,ssd1315-panel",
	  { PROPERTY_ENTRY_U32("solomon,pump-millivolt", 8000) },
	  .refusal = "solomon,pump-millivolt = 8000 is out of range: 7500, 8500, 9000" },
	{ "fps only lowers the rate", "multi-inno,mi12864lo",
	  { PROPERTY_ENTRY_U32("solomon,fps", 89) },
	  .refusal = "solomon,fps = 89 is out of range: 1 to 88" },
	{ "the first fault is named", "multi-inno,mi9664co",
	  { PROPERTY_ENTRY_U32("solomon,width", 0), PROPERTY_ENTRY_U32("solomon,fb-depth", 8) },
	  .refusal = "solomon,width = 0 is out of range: 1 to 96" },
};

KUNIT_ARRAY_PARAM_DESC(reading, readings, name);

static void known_nodes(struct kunit *test)
{
	const struct reading *reading = test->param_value;
	char refusal[OLED_REFUSAL_SIZE];
	struct oled_config config;
	int ret;

	ret = parse(test, &config, find_panel(test, reading->compatible), reading->properties,
		    refusal);

	KUNIT_EXPECT_STREQ(test, refusal, reading->refusal ?: "");
	KUNIT_EXPECT_EQ(test, ret, reading->refusal ? -EINVAL : 0);
	if (!ret)
		KUNIT_EXPECT_EQ(test, *(u32 *)((void *)&config + reading->field), reading->value);
}

static void an_option_needs_only_its_chips_table(struct kunit *test)
{
	static const struct oled_option options[] = {
		OLED_OPTION("test,stated", OPT_FIRST_OWN, 1, OLED_RANGE(0, 9)),
		OLED_OPTION("test,implied", OLED_MAX_OPTIONS - 1, 0, OLED_SWITCH,
			    .implied_by = "test,stated"),
	};
	static const struct property_entry stated[] = { PROPERTY_ENTRY_U32("test,stated", 7), { } };
	struct oled_model panel = *find_panel(test, "solomon,ssd1309-panel");
	struct oled_chip chip = *panel.chip;
	char refusal[OLED_REFUSAL_SIZE];
	struct oled_config config;

	KUNIT_EXPECT_FALSE(test, oled_is_property(&chip, NULL, "test,stated"));
	chip.options = options;
	chip.num_options = ARRAY_SIZE(options);
	panel.chip = &chip;

	KUNIT_EXPECT_TRUE(test, oled_is_property(&chip, NULL, "test,stated"));
	KUNIT_ASSERT_EQ(test, parse(test, &config, &panel, stated, refusal), 0);
	KUNIT_EXPECT_EQ(test, config.option[OPT_FIRST_OWN], 7);
	KUNIT_EXPECT_EQ(test, config.option[OLED_MAX_OPTIONS - 1], 1);
}

static void no_two_options_share_a_place(struct kunit *test)
{
	struct catalogue *catalogue = test->priv;
	const struct oled_option *a, *b;
	unsigned int i;

	for (i = 0; i < catalogue->count; i++) {
		const struct oled_model *panel = catalogue->ids[i]->data;
		const struct oled_chip *chip = panel->chip;

		for (a = chip->options; a < chip->options + chip->num_options; a++)
			for (b = chip->options; b < a; b++)
				KUNIT_EXPECT_NE_MSG(test, a->field, b->field, "%s: %s and %s",
						    chip->name, a->name, b->name);
	}
}

static const char *const names[] = {
	"solomon,width", "solomon,height", "solomon,col-offset", "solomon,scan-rows", "rotation",
	"solomon,com-pins", "solomon,fps", "solomon,precharge", "solomon,contrast", "width-mm",
	"solomon,page-mode", "solomon,refresh-period-ms", "solomon,init-sequence", "label",
	"solomon,row-offset", "solomon,conservative",
};

static void pick_properties(struct rnd_state *random, struct property_entry *properties)
{
	unsigned int i, count = 0;

	/* The geometry comes up most. */
	for (i = 0; i < ARRAY_SIZE(names) && count < MAX_PROPERTIES; i++) {
		u32 value = prandom_u32_state(random);

		if (pick(random, 0, 7))
			value %= BIT(pick(random, 4, 8));
		if (!pick(random, 0, i < 3 ? 1 : 15))
			properties[count++] = PROPERTY_ENTRY_U32(names[i], value);
	}
	properties[count] = (struct property_entry) { };
}

static void expect_inside_ram(struct kunit *test, const struct oled_config *config)
{
	const struct oled_chip *chip = config->model->chip;
	u64 right = config->col_offset + (u64)config->columns * config->segments_per_pixel;

	KUNIT_ASSERT_GT(test, config->width, 0);
	KUNIT_ASSERT_GT(test, config->fps, 0);
	KUNIT_ASSERT_LE(test, right, chip->ram_width);
	KUNIT_ASSERT_GE(test, config->height, chip->min_height);
	KUNIT_ASSERT_GE(test, config->scan_rows, config->rows);
	KUNIT_ASSERT_LE(test, config->scan_rows, chip->ram_height);
	KUNIT_ASSERT_LT(test, config->row_offset, chip->ram_height);

	/* Windows are whole cells, and the core's buffers are sized for the largest RAM. */
	KUNIT_ASSERT_EQ(test, chip->ram_width % chip->cell_width, 0);
	KUNIT_ASSERT_LE(test, chip->ram_width / chip->cell_width, OLED_MAX_CELLS);
	KUNIT_ASSERT_LE(test, chip->ram_width * (chip->bits == 16 ? 2 : 1), OLED_MAX_WIDTH);
	KUNIT_ASSERT_LE(test, chip->ram_height, OLED_MAX_HEIGHT);
}

static void random_nodes_are_refused_by_name_or_fit_the_ram(struct kunit *test)
{
	struct property_entry properties[MAX_PROPERTIES + 1];
	struct catalogue *catalogue = test->priv;
	unsigned int round, i, accepted = 0;
	char refusal[OLED_REFUSAL_SIZE];
	struct oled_config config;
	struct rnd_state random;

	prandom_seed_state(&random, property_seed);
	for (round = 0; round < 3000; round++) {
		pick_properties(&random, properties);
		if (!parse(test, &config, catalogue->ids[round % catalogue->count]->data,
			   properties, refusal)) {
			expect_inside_ram(test, &config);
			accepted++;
			continue;
		}

		for (i = 0; properties[i].name && !strstr(refusal, properties[i].name);)
			i++;
		KUNIT_ASSERT_TRUE_MSG(test, properties[i].name ||
				      strstarts(refusal, "solomon,col-offset"), "%s", refusal);
	}

	KUNIT_EXPECT_GT(test, accepted, 500);
	KUNIT_EXPECT_LT(test, accepted, 2500);
}

static struct kunit_case properties_cases[] = {
	KUNIT_CASE_PARAM(known_nodes, reading_gen_params),
	KUNIT_CASE(an_option_needs_only_its_chips_table),
	KUNIT_CASE(no_two_options_share_a_place),
	KUNIT_CASE_SLOW(random_nodes_are_refused_by_name_or_fit_the_ram),
	{ }
};

static struct kunit_suite properties_suite = {
	.name = "oled-properties", .init = catalogue_init, .test_cases = properties_cases,
};

kunit_test_suite(properties_suite);
