// SPDX-License-Identifier: GPL-2.0-only
/* Drawing through the DRM card, and finding out whether another program does. */
#include <fcntl.h>
#include <sys/mman.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "picture/picture.h"

/* Whether a program's picture on the card hides the fb node's. */
bool card_is_taken(const struct panel *panel)
{
	return panel->fb && value_is(panel->path, "oled/picture_from", "card");
}

/* Names the process @pid, or with 0 any, if it has the node open. Otherwise returns NULL. */
static char *program_among(int pid, const char *node)
{
	for (const struct process *user = processes_using(node); user; user = user->next)
		if (!pid || user->pid == pid)
			return text("%s (process %d)", user->name, user->pid);
	return NULL;
}

/* A program that has a node in /dev open, or NULL. */
char *program_using(const char *node)
{
	return program_among(0, node);
}

/* Names the program that has taken the card. The caller frees the name. */
char *card_user(const struct panel *panel)
{
	/* A master that shows no buffer is one of those that have the card open. */
	return program_among(panel_number(panel, "picture_pid"), panel->card) ?:
	       text("another program");
}

enum status card_fail_taken(const struct panel *panel)
{
	char *user __free(free) = card_user(panel);

	return fail("%s is drawing on %s through %s; end it first", user, panel->name, panel->card);
}

static enum status fail_not_master(const struct panel *panel)
{
	char *user __free(free) = NULL;

	if (card_is_taken(panel))
		return card_fail_taken(panel);
	user = card_user(panel);
	return fail("%s holds %s, the card of %s; end it first", user, panel->card, panel->name);
}

static int make_buffer(struct card *card, const struct picture *picture)
{
	struct drm_mode_create_dumb create = {
		.width = picture->width, .height = picture->height, .bpp = 32
	};
	struct drm_mode_map_dumb map = { };
	void *memory;

	if (drmIoctl(card->fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return -errno;
	map.handle = create.handle;
	if (drmIoctl(card->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return -errno;
	memory = mmap(NULL, create.size, PROT_READ | PROT_WRITE, MAP_SHARED, card->fd, map.offset);
	if (memory == MAP_FAILED)
		return -errno;
	card->memory = memory;
	card->size = create.size;
	card->pitch = create.pitch;
	return drmModeAddFB(card->fd, create.width, create.height, 24, 32, create.pitch,
			    create.handle, &card->fb_id);
}

static void copy(struct card *card, const struct picture *picture)
{
	for (unsigned int y = 0; y < picture->height; y++)
		memcpy(card->memory + y * card->pitch, &picture->pixels[y * picture->width],
		       picture->width * sizeof(*picture->pixels));
}

/* A panel has one CRTC, one connector and one mode. */
static int set_mode(struct card *card)
{
	drmModeRes *resources = drmModeGetResources(card->fd);
	drmModeConnector *connector;
	int error = -ENODEV;

	if (!resources)
		return -errno;
	connector = drmModeGetConnector(card->fd, resources->connectors[0]);
	if (connector && connector->count_modes)
		error = drmModeSetCrtc(card->fd, resources->crtcs[0], card->fb_id, 0, 0,
				       resources->connectors, 1, connector->modes);
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);
	return error;
}

/* The caller closes the card after a failure too. */
enum status card_open(struct card *card, const struct panel *panel, const struct picture *first)
{
	int error;

	*card = (struct card){ .fd = -1 };
	if (!panel->card)
		return fail("%s has no card node yet", panel->name);
	card->fd = open(panel->card, O_RDWR | O_CLOEXEC);
	if (card->fd < 0)
		return fail("cannot open %s: %s%s", panel->card, strerror(errno),
			    access_hint(errno));
	if (!drmIsMaster(card->fd))
		return fail_not_master(panel);

	error = make_buffer(card, first);
	if (!error) {
		copy(card, first);
		error = set_mode(card);
	}
	if (error)
		return fail("cannot draw on %s: %s", panel->card, strerror(-error));
	return STATUS_OK;
}

enum status card_draw(struct card *card, const struct picture *picture)
{
	copy(card, picture);
	if (drmModeDirtyFB(card->fd, card->fb_id, NULL, 0))
		return fail("cannot draw: %s", strerror(errno));
	return STATUS_OK;
}

void card_close(struct card *card)
{
	if (card->memory)
		munmap(card->memory, card->size);
	if (card->fd >= 0)
		close(card->fd);
}
