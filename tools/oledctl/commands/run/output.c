// SPDX-License-Identifier: GPL-2.0-only
/* Putting the scene of the program's chip on the panel: its picture, its contrast, its switch. */
#include <fcntl.h>
#include <linux/fb.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "commands/run/run.h"
#include "panel/panel.h"

/* CHIP_KINDS if there is none of that name. */
enum chip_kind chip_named(const char *name)
{
	enum chip_kind kind = 0;

	/* Boards with this one are sold as the SSD1306, and driven as one. */
	if (!strcasecmp(name, "ssd1315"))
		return SSD1306;
	while (kind < CHIP_KINDS && strcasecmp(name, chip_facts[kind].name))
		kind++;
	return kind;
}

/* CHIP_KINDS if programs for this panel are for none of these chips. */
static enum chip_kind chip_of(const struct panel *panel)
{
	char name[VALUE_SIZE];

	panel_read(panel, "controller", name);
	return chip_named(name);
}

static void take_panels_glass(struct output *output, const struct description *resolved)
{
	output->glass = (struct glass){
		.width = output->width,
		.height = output->height,
		.col_offset = description_number(resolved, "col-offset"),
		.row_offset = description_number(resolved, "row-offset"),
		.scan_rows = description_number(resolved, "scan-rows"),
		.com_pins = description_number(resolved, "com-pins"),
		.is_transposed = panel_number(output->panel, "transposed"),
	};
	output->full_contrast = description_number(resolved, "contrast");
}

/* With CHIP_KINDS for @wanted, the chip is the panel's own, or else the most common. */
enum status output_open(struct output *output, const struct panel *panel, enum chip_kind wanted)
{
	enum chip_kind own = chip_of(panel);
	struct description resolved;

	description_resolved(&resolved, panel->path);
	*output = (struct output){
		.panel = panel,
		.fd = fb_open(panel, O_WRONLY),
		.is_sideways = description_number(&resolved, "rotate") % 180,
		.width = description_number(&resolved, "width"),
		.height = description_number(&resolved, "height"),
		.kind = wanted != CHIP_KINDS ? wanted : own != CHIP_KINDS ? own : SSD1306,
		.contrast = -1,
		.own_level = -1,
	};
	output->picture = output->fd < 0 ? NULL : picture_for(panel);
	if (!output->picture)
		return STATUS_FAILED;
	if (!resolved.model)
		return fail_for_old_driver();

	output->full_contrast = chip_facts[output->kind].usual_contrast;
	if (output->kind == own)
		take_panels_glass(output, &resolved);
	return STATUS_OK;
}

/*
 * A program for a panel that is mounted sideways has turned its picture already. The driver will
 * turn it once more, so it is turned back here.
 */
static struct picture *draw_scene(const struct output *output, const struct scene *scene)
{
	struct picture *drawn, *turned;
	struct glass glass = output->glass;

	if (!glass.width)
		glass = glass_to_suit(output->kind, &scene->registers, output->width,
				      output->height);
	drawn = picture_new(glass.width, glass.height);
	glass_draw(&glass, output->kind, scene, drawn->pixels);
	if (!output->is_sideways)
		return drawn;
	turned = picture_turned(drawn, (struct turn){ .transpose = true, .mirror_y = true });
	free(drawn);
	return turned;
}

static int read_level(const struct output *output)
{
	char level[VALUE_SIZE];

	read_value(output->panel->backlight, "brightness", level);
	return atoi(level);
}

static int write_level(const struct output *output, int level)
{
	char *value __free(free) = text("%d", level);

	return write_value(output->panel->backlight, "brightness", value);
}

/*
 * Scales the user's brightness by the program's contrast. If the brightness is not what was last
 * written here, the user has changed it, and that becomes the level to scale.
 */
static void follow_contrast(struct output *output, unsigned int contrast)
{
	int level, error;

	if ((int)contrast == output->contrast || output->cannot_dim)
		return;
	output->contrast = contrast;
	level = read_level(output);
	if (level != output->own_level)
		output->users_level = level;
	output->own_level = output->users_level;
	if (contrast < output->full_contrast)
		output->own_level = output->users_level * contrast / output->full_contrast;

	error = output->own_level == level ? 0 : -write_level(output, output->own_level);
	output->cannot_dim = error;
	if (error)
		notice("the program's contrast cannot be followed: %s%s", strerror(error),
		       access_hint(error));
}

static void unblank(struct output *output)
{
	ioctl(output->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	output->has_unblanked = true;
	output->has_blanked = false;
}

/* A chip that is switched off gives black. Returns when the picture is in the controller. */
enum status output_show(struct output *output, const struct scene *scene)
{
	struct picture *drawn __free(free) = draw_scene(output, scene);
	struct picture *picture = output->picture;
	unsigned int scale = MIN(picture->width / drawn->width, picture->height / drawn->height);

	picture_clear(picture);
	if (scale)
		picture_paste(picture, drawn, scale);
	else
		picture_fit(picture, drawn);

	if (scene->registers.on)
		follow_contrast(output, scene->registers.contrast);
	if (fb_write(output->panel, output->fd, picture))
		return STATUS_FAILED;
	if (scene->registers.on && (output->has_blanked || !output->has_unblanked))
		unblank(output);
	return STATUS_OK;
}

void output_blank(struct output *output)
{
	ioctl(output->fd, FBIOBLANK, FB_BLANK_POWERDOWN);
	output->has_blanked = true;
}

/* The picture stays. A panel that stayed blanked or dim would be so for the next program too. */
void output_restore(struct output *output)
{
	if (output->has_blanked)
		unblank(output);
	if (output->own_level != output->users_level && output->own_level == read_level(output))
		write_level(output, output->users_level);
	output->contrast = -1;
	output->own_level = -1;
}
