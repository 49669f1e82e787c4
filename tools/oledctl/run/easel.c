// SPDX-License-Identifier: GPL-2.0-only
/* Putting the scene of the program's chip on the panel: its picture, its contrast, its switch. */
#include <fcntl.h>
#include <linux/fb.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>

#include "run/run.h"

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

static void take_panels_glass(struct easel *easel)
{
	const struct panel *panel = easel->panel;

	easel->glass = (struct glass){
		.width = easel->width,
		.height = easel->height,
		.col_offset = panel_property(panel, "solomon,col-offset"),
		.row_offset = panel_property(panel, "solomon,row-offset"),
		.scan_rows = panel_property(panel, "solomon,scan-rows"),
		.com_pins = panel_property(panel, "solomon,com-pins"),
		.is_transposed = panel_number(panel, "transposed"),
	};
	easel->full_contrast = panel_property(panel, "solomon,contrast");
}

/* With CHIP_KINDS for @wanted, the chip is the panel's own, or else the most common. */
enum status easel_open(struct easel *easel, const struct panel *panel, enum chip_kind wanted)
{
	enum chip_kind own = chip_of(panel);

	*easel = (struct easel){
		.panel = panel,
		.fd = fb_open(panel, O_WRONLY),
		.is_sideways = panel_property(panel, "rotation") % 180,
		.width = panel_property(panel, "solomon,width"),
		.height = panel_property(panel, "solomon,height"),
		.kind = wanted != CHIP_KINDS ? wanted : own != CHIP_KINDS ? own : SSD1306,
		.contrast = -1,
		.own_level = -1,
	};
	easel->picture = easel->fd < 0 ? NULL : picture_for(panel);
	if (!easel->picture)
		return STATUS_FAILED;
	if (!easel->width)
		return fail_for_old_driver();

	easel->full_contrast = chip_facts[easel->kind].usual_contrast;
	if (easel->kind == own)
		take_panels_glass(easel);
	return STATUS_OK;
}

/*
 * A program for a panel that is mounted sideways has turned its picture already. The driver will
 * turn it once more, so it is turned back here.
 */
static struct picture *draw_scene(const struct easel *easel, const struct scene *scene)
{
	struct picture *drawn, *turned;
	struct glass glass = easel->glass;

	if (!glass.width)
		glass = glass_to_suit(easel->kind, &scene->look, easel->width, easel->height);
	drawn = picture_new(glass.width, glass.height);
	glass_draw(&glass, easel->kind, scene, drawn->pixels);
	if (!easel->is_sideways)
		return drawn;
	turned = picture_turned(drawn, (struct turn){ .transpose = true, .mirror_y = true });
	free(drawn);
	return turned;
}

static int read_level(const struct easel *easel)
{
	char level[VALUE_SIZE];

	read_value(easel->panel->backlight, "brightness", level);
	return atoi(level);
}

static int write_level(const struct easel *easel, int level)
{
	char *value __free(free) = text("%d", level);

	return write_value(easel->panel->backlight, "brightness", value);
}

/*
 * Scales the user's brightness by the program's contrast. If the brightness is not what was last
 * written here, the user has changed it, and that becomes the level to scale.
 */
static void follow_contrast(struct easel *easel, unsigned int contrast)
{
	int level, error;

	if ((int)contrast == easel->contrast || easel->cannot_dim)
		return;
	easel->contrast = contrast;
	level = read_level(easel);
	if (level != easel->own_level)
		easel->users_level = level;
	easel->own_level = easel->users_level;
	if (contrast < easel->full_contrast)
		easel->own_level = easel->users_level * contrast / easel->full_contrast;

	error = easel->own_level == level ? 0 : -write_level(easel, easel->own_level);
	easel->cannot_dim = error;
	if (error)
		notice("the program's contrast cannot be followed: %s%s", strerror(error),
		       access_hint(error));
}

static void unblank(struct easel *easel)
{
	ioctl(easel->fd, FBIOBLANK, FB_BLANK_UNBLANK);
	easel->has_unblanked = true;
	easel->has_blanked = false;
}

/* A chip that is switched off gives black. Returns when the picture is in the controller. */
enum status easel_show(struct easel *easel, const struct scene *scene)
{
	struct picture *drawn __free(free) = draw_scene(easel, scene);
	struct picture *picture = easel->picture;
	unsigned int scale = MIN(picture->width / drawn->width, picture->height / drawn->height);

	picture_clear(picture);
	if (scale)
		picture_paste(picture, drawn, scale);
	else
		picture_fit(picture, drawn);

	if (scene->look.on)
		follow_contrast(easel, scene->look.contrast);
	if (fb_write(easel->panel, easel->fd, picture))
		return STATUS_FAILED;
	if (scene->look.on && (easel->has_blanked || !easel->has_unblanked))
		unblank(easel);
	return STATUS_OK;
}

void easel_blank(struct easel *easel)
{
	ioctl(easel->fd, FBIOBLANK, FB_BLANK_POWERDOWN);
	easel->has_blanked = true;
}

/* The picture stays. A panel that stayed blanked or dim would be so for the next program too. */
void easel_hand_back(struct easel *easel)
{
	if (easel->has_blanked)
		unblank(easel);
	if (easel->own_level != easel->users_level && easel->own_level == read_level(easel))
		write_level(easel, easel->users_level);
	easel->contrast = -1;
	easel->own_level = -1;
}
