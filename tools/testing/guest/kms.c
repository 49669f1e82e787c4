// SPDX-License-Identifier: GPL-2.0-only
/*
 * The methods flip, atomic (with damage clips), dirty (DIRTYFB with clips),
 * flood (commits that wait for nothing), fenced (commits that wait for their
 * out-fence) and info (prints the mode).
 *   pad=N, offset=N  extra bytes in each row of the buffer, and before it
 *   x=N, y=N         the picture's place in a larger buffer
 *   from=PANEL       import the buffers from that panel's card
 *   clips=exact|box|wild|FIRST-LAST   wild adds thousands of useless ones
 *   preload=1        a buffer for each frame, filled beforehand
 *   in=explicit|implicit   fenced: draw only after the commit, behind an in-fence
 *   stop=1           fenced: stop the process while the first in-fence is pending
 *   flags=N, clock=N, htotal=N, vtotal=N, vscan=N   in place of the mode's own
 *   events=1         mark each event as "flip SEQUENCE" and the nanoseconds of its request,
 *                    of the event itself and of its delivery
 *   vblanks=N        wait for this many vblanks after each frame
 *   user=N           become this user once the card is open, as if logind had opened it
 *   then=no-plane|dpms|modeset|inset|drop|off    afterwards, with marks
 */
#include <err.h>
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <time.h>
#include <unistd.h>

#include <drm_fourcc.h>

#include "card.h"

#define MAX_BUFFERS	64
#define MAX_CLIPS	8192
#define EVENT_WAIT_MS	60000
#define RENDERING_MS	300
#define MARGIN_BYTE	0x5a

struct buffer {
	uint32_t id;
	uint32_t handle;
	uint8_t *picture;
};

static uint32_t pitch, source_x, source_y, num_buffers;
static struct buffer buffers[MAX_BUFFERS];
static bool active, preloaded;

/* Returns a dma-buf. */
static int export_buffer(int owner, uint32_t handle)
{
	struct drm_prime_handle prime = { .handle = handle };

	call(owner, PRIME_HANDLE_TO_FD, &prime);

	return prime.fd;
}

static struct buffer make_buffer(const struct film *film, int owner)
{
	const char *code = film->format;
	uint32_t offset = option("offset", 0);
	struct drm_mode_fb_cmd2 fb = {
		.width = film->width + 2 * source_x, .height = film->height + 2 * source_y,
		.pixel_format = fourcc_code(code[0], code[1], code[2], code[3]),
		.pitches = { pitch }, .offsets = { offset },
	};
	struct drm_mode_create_dumb dumb = {
		.width = pitch, .height = fb.height + (offset + pitch - 1) / pitch, .bpp = 8,
	};
	struct drm_mode_map_dumb map = {};
	uint8_t *bytes;

	call(owner, MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	call(owner, MODE_MAP_DUMB, &map);
	bytes = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, owner, map.offset);
	check(bytes == MAP_FAILED ? -1 : 0, "mmap");
	memset(bytes, MARGIN_BYTE, dumb.size);

	fb.handles[0] = dumb.handle;
	if (owner != card) {
		struct drm_prime_handle prime = { .fd = export_buffer(owner, dumb.handle) };

		call(card, PRIME_FD_TO_HANDLE, &prime);
		fb.handles[0] = prime.handle;
	}
	call(card, MODE_ADDFB2, &fb);

	offset += source_y * pitch + source_x * film->cpp;

	return (struct buffer) { fb.fb_id, fb.handles[0], bytes + offset };
}

static void fill(const struct buffer *buffer, const struct film *film, unsigned int index)
{
	size_t row = film->width * film->cpp;

	for (unsigned int y = 0; y < film->height; y++)
		memcpy(buffer->picture + y * pitch, frame(film, index) + y * row, row);
}

static void set_mode(uint32_t fb)
{
	struct drm_mode_crtc set = {
		.set_connectors_ptr = address(&connector), .count_connectors = 1, .crtc_id = crtc,
		.fb_id = fb, .x = source_x, .y = source_y, .mode_valid = 1, .mode = mode,
	};

	call(card, MODE_SETCRTC, &set);
	active = true;
}

static unsigned long long now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000000000ULL + now.tv_nsec;
}

/* Exits with 3, which no script excuses, if the event does not come. */
static void wait_for_event(unsigned long long requested)
{
	struct pollfd ready = { .fd = card, .events = POLLIN };
	struct drm_event_vblank event;

	if (poll(&ready, 1, EVENT_WAIT_MS) != 1)
		errx(3, "no event for a flip");
	check(read(card, &event, sizeof(event)), "read");
	if (event.base.type != DRM_EVENT_FLIP_COMPLETE || event.crtc_id != crtc)
		errx(3, "a wrong event");
	if (option("events", 0))
		mark("flip %u %llu %llu %llu", event.sequence, requested,
		     event.tv_sec * 1000000000ULL + event.tv_usec * 1000ULL, now_ns());
}

static struct drm_mode_rect clip(int x1, int y1, int x2, int y2)
{
	return (struct drm_mode_rect) {
		x1 + source_x, y1 + source_y, x2 + source_x, y2 + source_y
	};
}

/* Overlapping, and outside the picture if the buffer is larger */
static unsigned int wild_clips(struct drm_mode_rect *clips, unsigned int count)
{
	static const struct drm_mode_rect useless[] = {
		{ 0, 0, 1, 1 }, { 1, 1, 4, 4 }, { 2, 2, 12, 12 }, { 3, 7, 60, 8 },
	};

	for (unsigned int i = 0; i < count; i++)
		clips[i] = useless[i % (sizeof(useless) / sizeof(*useless))];

	return count;
}

/* Leaves one clip around all of them. They come from the top down. */
static unsigned int merge_clips(struct drm_mode_rect *clips, unsigned int count)
{
	for (unsigned int i = 1; i < count; i++) {
		clips->x1 = MIN(clips->x1, clips[i].x1);
		clips->x2 = MAX(clips->x2, clips[i].x2);
		clips->y2 = clips[i].y2;
	}

	return MIN(count, 1);
}

/* One clip for the changed pixels of each row */
static unsigned int find_clips(struct drm_mode_rect *clips, const struct film *film,
			       unsigned int index)
{
	const char *how = text_option("clips", "exact");
	const uint8_t *old = frame(film, index - 1), *new = frame(film, index);
	int row = film->width * film->cpp, first, last;
	unsigned int count = 0;

	if (sscanf(how, "%d-%d", &first, &last) == 2) {
		clips[0] = clip(0, first, film->width, last + 1);
		return 1;
	}

	for (unsigned int y = 0; y < film->height; y++, old += row, new += row) {
		if (!memcmp(old, new, row))
			continue;
		for (first = 0; old[first] == new[first];)
			first++;
		for (last = row - 1; old[last] == new[last];)
			last--;
		clips[count++] = clip(first / film->cpp, y, last / film->cpp + 1, y + 1);
	}

	if (!strcmp(how, "box"))
		return merge_clips(clips, count);

	return count + (strcmp(how, "wild") ? 0 : wild_clips(clips + count, 5000));
}

/* The plane's properties come first in @ids and @values. */
static int commit_with_crtc(uint32_t flags, uint32_t of_plane, uint32_t of_crtc,
			    const uint32_t *ids, const uint64_t *values)
{
	uint32_t objects[] = { plane, crtc }, counts[] = { of_plane, of_crtc };
	struct drm_mode_atomic request = {
		.flags = flags, .count_objs = of_crtc ? 2 : 1, .objs_ptr = address(objects),
		.count_props_ptr = address(counts), .props_ptr = address(ids),
		.prop_values_ptr = address(values),
	};

	return ioctl(card, DRM_IOCTL_MODE_ATOMIC, &request);
}

static int commit(uint32_t flags, uint32_t count, const uint32_t *ids, const uint64_t *values)
{
	return commit_with_crtc(flags, count, 0, ids, values);
}

static void commit_with_clips(uint32_t fb, const struct drm_mode_rect *clips, unsigned int count)
{
	struct drm_mode_create_blob blob = {
		.data = address(clips), .length = count * sizeof(*clips),
	};
	static uint32_t ids[2];

	if (!ids[0]) {
		ids[0] = property(plane, "FB_ID");
		ids[1] = property(plane, "FB_DAMAGE_CLIPS");
	}
	if (count)
		call(card, MODE_CREATEPROPBLOB, &blob);
	check(commit(0, 2, ids, (uint64_t[]) { fb, blob.blob_id }), "commit");
	if (count)
		call(card, MODE_DESTROYPROPBLOB, &(struct drm_mode_destroy_blob) { blob.blob_id });
}

static void dirty(uint32_t fb, const struct drm_mode_rect *clips, unsigned int count)
{
	struct drm_clip_rect small[DRM_MODE_FB_DIRTY_MAX_CLIPS];
	struct drm_mode_fb_dirty_cmd request = {
		.fb_id = fb, .clips_ptr = count ? address(small) : 0,
	};

	if (count > DRM_MODE_FB_DIRTY_MAX_CLIPS)
		errx(2, "too many clips");
	for (; request.num_clips < count; clips++)
		small[request.num_clips++] = (struct drm_clip_rect) {
			clips->x1, clips->y1, clips->x2, clips->y2
		};
	call(card, MODE_DIRTYFB, &request);
}

/* Returns the out-fence. @in_fence may be -1. */
static int commit_with_fences(uint32_t fb, int in_fence)
{
	uint32_t ids[] = {
		property(plane, "FB_ID"), property(plane, "IN_FENCE_FD"),
		property(crtc, "OUT_FENCE_PTR"),
	};
	int out_fence = -1;
	uint64_t values[] = { fb, in_fence, address(&out_fence) };

	check(commit_with_crtc(DRM_MODE_ATOMIC_NONBLOCK, 2, 1, ids, values), "commit");

	return out_fence;
}

/* Commits a buffer with the wrong picture, and only then draws the frame. Returns the out-fence. */
static int commit_before_drawing(const struct buffer *buffer, const struct film *film,
				 unsigned int index, bool is_explicit)
{
	/* An explicit fence comes from a spare buffer, so that no implicit one does its job. */
	struct buffer fenced = is_explicit ? make_buffer(film, card) : *buffer;
	int dma_buf = export_buffer(card, fenced.handle), out_fence;
	uint32_t rendering = begin_rendering(dma_buf);

	fill(buffer, film, index + 1);
	out_fence = commit_with_fences(buffer->id, is_explicit ? export_fence(dma_buf) : -1);
	if (option("stop", 0) && index == 1)
		raise(SIGSTOP);
	if (is_signalled(out_fence, RENDERING_MS))
		errx(3, "the out-fence came before the in-fence");
	mark("held %s %u", film->panel, index);

	fill(buffer, film, index);
	end_rendering(rendering);

	return out_fence;
}

static void show_fenced(const struct buffer *buffer, const struct film *film, unsigned int index)
{
	const char *kind = text_option("in", "none");
	int out_fence;

	if (!strcmp(kind, "none"))
		out_fence = commit_with_fences(buffer->id, -1);
	else
		out_fence = commit_before_drawing(buffer, film, index, !strcmp(kind, "explicit"));

	if (!is_signalled(out_fence, EVENT_WAIT_MS))
		errx(3, "the out-fence did not come");
	close(out_fence);
}

static void show(const struct film *film, unsigned int index)
{
	static struct drm_mode_rect clips[MAX_CLIPS];
	const struct buffer *buffer = &buffers[index % num_buffers];
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = crtc, .fb_id = buffer->id, .flags = DRM_MODE_PAGE_FLIP_EVENT,
	};

	if (!preloaded)
		fill(buffer, film, index);

	if (!active) {
		set_mode(buffer->id);
	} else if (is_method(film, "flip")) {
		unsigned long long requested = now_ns();

		call(card, MODE_PAGE_FLIP, &flip);
		wait_for_event(requested);
	} else if (is_method(film, "atomic")) {
		commit_with_clips(buffer->id, clips, find_clips(clips, film, index));
	} else if (is_method(film, "dirty")) {
		dirty(buffer->id, clips, find_clips(clips, film, index));
	} else if (is_method(film, "fenced")) {
		show_fenced(buffer, film, index);
	} else if (is_method(film, "flood")) {
		uint32_t id = property(plane, "FB_ID");
		uint64_t fb = buffer->id;

		for (int i = 0; i < 200; i++)
			if (commit(DRM_MODE_ATOMIC_NONBLOCK, 1, &id, &fb) && errno != EBUSY)
				err(1, "commit");
		check(commit(0, 1, &id, &fb), "commit");
	} else {
		errx(2, "no method %s", film->method);
	}

	for (long left = option("vblanks", 0); left; left--)
		wait_for_vblank();
}

static void set_dpms(uint64_t level)
{
	struct drm_mode_connector_set_property set = {
		level, property(connector, "DPMS"), connector
	};

	call(card, MODE_SETPROPERTY, &set);
}

/* Shows the first frame's top left quarter at (x, y), from a framebuffer of that size. */
static void show_inset(const struct film *film, int x, int y)
{
	struct drm_mode_fb_cmd2 fb = {
		.width = film->width / 2, .height = film->height / 2, .pitches = { pitch },
		.pixel_format = DRM_FORMAT_XRGB8888, .handles = { buffers[0].handle },
	};
	struct drm_mode_set_plane set = {
		.plane_id = plane, .crtc_id = crtc, .crtc_x = x, .crtc_y = y, .crtc_w = fb.width,
		.crtc_h = fb.height, .src_w = fb.width << 16, .src_h = fb.height << 16,
	};

	call(card, MODE_ADDFB2, &fb);
	set.fb_id = fb.fb_id;
	call(card, MODE_SETPLANE, &set);
}

static void set_active_with_event(bool on)
{
	uint32_t id = property(crtc, "ACTIVE"), count = 1;
	uint64_t value = on;
	struct drm_mode_atomic request = {
		.flags = DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_PAGE_FLIP_EVENT, .count_objs = 1,
		.objs_ptr = address(&crtc), .count_props_ptr = address(&count),
		.props_ptr = address(&id), .prop_values_ptr = address(&value),
	};
	unsigned long long requested = now_ns();

	call(card, MODE_ATOMIC, &request);
	wait_for_event(requested);
}

static void afterwards(const struct film *film, const char *what)
{
	if (!strcmp(what, "no-plane")) {
		uint32_t ids[] = { property(plane, "FB_ID"), property(plane, "CRTC_ID") };

		check(commit(0, 2, ids, (uint64_t[]) { 0, 0 }), "commit");
	} else if (!strcmp(what, "dpms")) {
		set_dpms(DRM_MODE_DPMS_OFF);
		mark("blanked %s", film->panel);
		set_dpms(DRM_MODE_DPMS_ON);
	} else if (!strcmp(what, "modeset")) {
		mode.flags ^= DRM_MODE_FLAG_NHSYNC;
		set_mode(buffers[0].id);
	} else if (!strcmp(what, "inset")) {
		show_inset(film, 21, 9);
		mark("inset 21 9");
		set_dpms(DRM_MODE_DPMS_OFF);
		show_inset(film, -5, 50);
		set_dpms(DRM_MODE_DPMS_ON);
		mark("inset -5 50");
	} else if (!strcmp(what, "drop")) {
		call(card, DROP_MASTER, NULL);
	} else if (!strcmp(what, "off")) {
		set_active_with_event(false);
		set_active_with_event(true);
	} else {
		return;
	}
	mark("after %s", film->panel);
}

void run_kms(struct film *film)
{
	const char *exporter = text_option("from", NULL);
	struct drm_mode_get_connector found;
	int owner;

	found = open_card(film->panel);
	if (is_method(film, "info")) {
		/* libdrm asks this of every card. A kernel that misses the driver's date warns. */
		call(card, VERSION, &(struct drm_version) {});
		printf("%ux%u %u Hz %ux%u mm, %u mode, connector %u\n", mode.hdisplay,
		       mode.vdisplay, mode.vrefresh, found.mm_width, found.mm_height,
		       found.count_modes, found.connector_type);
		return;
	}

	if (option("user", 0))
		check(setuid(option("user", 0)), "setuid");

	mode.flags = option("flags", mode.flags);
	mode.clock = option("clock", mode.clock);
	mode.htotal = option("htotal", mode.htotal);
	mode.vtotal = option("vtotal", mode.vtotal);
	mode.vscan = option("vscan", mode.vscan);

	film->width = mode.hdisplay;
	film->height = mode.vdisplay;
	source_x = option("x", 0);
	source_y = option("y", 0);
	pitch = (film->width + 2 * source_x) * film->cpp + option("pad", 0);
	preloaded = option("preload", 0);
	num_buffers = is_method(film, "dirty") ? 1 : 2;
	if (preloaded)
		num_buffers = film->size / (film->width * film->height * film->cpp);
	if (num_buffers > MAX_BUFFERS)
		errx(2, "too many frames to preload");

	owner = exporter ? open_node(exporter, "drm/card*", "/dev/dri") : card;
	for (uint32_t i = 0; i < num_buffers; i++) {
		buffers[i] = make_buffer(film, owner);
		fill(&buffers[i], film, i);
	}

	play(film, show);
	afterwards(film, text_option("then", ""));
}
