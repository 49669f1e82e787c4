// SPDX-License-Identifier: GPL-2.0-only
/* Random ioctls, writes and mappings on the fb node, and fonts and text on its console */
#include <fcntl.h>
#include <linux/fb.h>
#include <linux/kd.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "client.h"

#define MAX_WRITE	65536
#define PALETTE_SIZE	16

static struct fb_var_screeninfo var;
static struct fb_fix_screeninfo fix;
static uint8_t bytes[MAX_WRITE];

static void put_screen(int fb)
{
	static const uint32_t depths[] = { 1, 16, 32 };

	var.xres = spoil(var.xres_virtual - pick(0, 1) * pick(0, 8));
	var.yres_virtual = spoil(var.yres * pick(1, 2));
	var.yres = spoil(var.yres / pick(1, 2));
	var.xres_virtual = spoil(var.xres_virtual);
	var.xoffset = spoil(0);
	var.yoffset = spoil(0);
	var.bits_per_pixel = spoil(depths[pick(0, 2)]);
	var.rotate = spoil(0);
	var.activate = pick(0, 1) ? FB_ACTIVATE_FORCE : FB_ACTIVATE_ALL;
	note_answer("FBIOPUT_VSCREENINFO", ioctl(fb, FBIOPUT_VSCREENINFO, &var));
}

static void pan(int fb)
{
	var.xoffset = spoil(pick(0, var.xres_virtual - var.xres));
	var.yoffset = spoil(pick(0, var.yres_virtual - var.yres));
	var.vmode = spoil(0);
	note_answer("FBIOPAN_DISPLAY", ioctl(fb, FBIOPAN_DISPLAY, &var));
}

static void put_palette(int fb)
{
	uint16_t *levels = (uint16_t *)bytes;
	struct fb_cmap palette = { .red = levels, .green = levels, .blue = levels };

	palette.start = spoil(pick(0, 1));
	palette.len = spoil(PALETTE_SIZE) % (MAX_WRITE / sizeof(*levels));
	note_answer("FBIOPUTCMAP", ioctl(fb, FBIOPUTCMAP, &palette));
}

static void blank(int fb)
{
	note_answer("FBIOBLANK", ioctl(fb, FBIOBLANK, spoil(pick(0, 7) ? 0 : pick(1, 5))));
}

static void write_near_the_end(int fb)
{
	uint32_t count = pick(1, fix.smem_len) % MAX_WRITE;
	uint32_t offset = spoil(fix.smem_len - count * pick(0, 3) / 2);

	note_answer("write", pwrite(fb, bytes, count, offset));
	check(pread(fb, bytes, count, offset), "read");
	check(fsync(fb), "fsync");
}

/* A system call touches the page, since it fails where the program would get a signal. */
static void touch_a_mapping(int fb)
{
	size_t size = fix.smem_len + 2 * getpagesize();
	int kind = pick(0, 3) ? MAP_SHARED : MAP_PRIVATE, ends[2];
	uint8_t *screen = mmap(NULL, size, PROT_READ | PROT_WRITE, kind, fb, 0);
	uint8_t *byte = screen + pick(0, size - 1);
	long result;

	check(screen == MAP_FAILED ? -1 : 0, "mmap");
	check(pipe(ends), "pipe");
	result = write(ends[1], byte, 1);
	if (result > 0 && pick(0, 1))
		result = read(ends[0], byte, 1);
	note_answer("mmap", result);

	close(ends[0]);
	close(ends[1]);
	munmap(screen, size);
}

/* The kernel checks that a loaded font fits the screen, but not a built-in one. */
static void use_the_console(int fb)
{
	static const char *const built_in[] = { "VGA8x8", "VGA8x16", "TER16x32" };
	struct console_font_op font = { .op = KD_FONT_OP_SET, .charcount = 256, .data = bytes };
	int terminal = check(open("/dev/tty1", O_RDWR | O_NOCTTY), "tty1");

	(void)fb;
	font.width = pick(1, 32);
	font.height = pick(1, 32);
	if (pick(0, 1)) {
		font.op = KD_FONT_OP_SET_DEFAULT;
		font.data = (unsigned char *)built_in[pick(0, 2)];
	}
	note_answer("KDFONTOP", ioctl(terminal, KDFONTOP, &font));

	/* Move the cursor, erase, write, and scroll both ways. */
	dprintf(terminal, "\033[%u;", pick(1, 30));
	dprintf(terminal, "%uH\033[Ktext\n\033M\033M\033[L\033[1J", pick(1, 90));
	close(terminal);
}

void random_fb_request(int fb)
{
	static void (*const requests[])(int fb) = {
		put_screen, pan, put_palette, blank, write_near_the_end, touch_a_mapping,
		use_the_console,
	};

	memset(bytes, pick(0, 255), sizeof(bytes));
	check(ioctl(fb, FBIOGET_VSCREENINFO, &var), "FBIOGET_VSCREENINFO");
	check(ioctl(fb, FBIOGET_FSCREENINFO, &fix), "FBIOGET_FSCREENINFO");
	requests[pick(0, sizeof(requests) / sizeof(*requests) - 1)](fb);
}
