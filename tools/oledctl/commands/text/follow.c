// SPDX-License-Identifier: GPL-2.0-only
/* oledctl text --follow */
#include "commands/text/text.h"

#define DEFAULT_SIZE	8
/* More than the largest panel holds in the smallest font */
#define KEPT_BYTES	8192
/* All that a pipe holds, so that a burst of lines costs one frame. */
#define PIPE_BYTES	65536

static enum status show_tail(struct screen *screen, struct font *font, const char *bytes,
			     size_t size, const struct style *style)
{
	/* A bad byte in a log is no reason to stop, and the last may be half a character. */
	wchar_t *string __free(free) = decode_text(bytes, size, NULL);

	picture_clear(screen->picture);
	block_draw_tail(screen->picture, font, string, style);
	return screen_show(screen, screen->picture);
}

enum status text_follow(struct screen *screen, struct font *font, struct style style)
{
	char *bytes __free(free) = allocated(malloc(KEPT_BYTES + PIPE_BYTES));
	size_t size = 0;
	ssize_t count;

	style.size = style.size ?: DEFAULT_SIZE;
	style.across = style.across ?: ALIGN_START;
	style.down = style.down ?: ALIGN_START;

	while ((count = read(STDIN_FILENO, bytes + size, PIPE_BYTES)) > 0) {
		size += count;
		if (size > KEPT_BYTES) {
			memmove(bytes, bytes + size - KEPT_BYTES, KEPT_BYTES);
			size = KEPT_BYTES;
		}
		if (show_tail(screen, font, bytes, size, &style))
			return STATUS_FAILED;
	}
	return count ? fail("cannot read standard input: %s", strerror(errno)) : STATUS_OK;
}
