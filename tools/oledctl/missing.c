// SPDX-License-Identifier: GPL-2.0-only
/* What stands in for the parts that were left out with their library. */
#include "console/console.h"
#include "formats/formats.h"
#include "oledctl.h"

static inline enum status fail_without(const char *what, const char *library)
{
	return fail("%s needs %s, and this oledctl was built without it", what, library);
}

#ifndef WITH_FREETYPE
enum status command_text(const struct panel *panel, const struct request *request)
{
	return fail_without("text", "FreeType");
}

enum status command_status(const struct panel *panel, const struct request *request)
{
	return fail_without("status", "FreeType");
}

void complete_default_font(unsigned int vt)
{
}
#endif

#ifndef WITH_JPEG
enum status read_jpeg(const struct input *input, struct film *film)
{
	return fail_without("a JPEG file", "libjpeg");
}
#endif

#ifndef WITH_GIF
enum status read_gif(const struct input *input, struct film *film)
{
	return fail_without("a GIF file", "giflib");
}
#endif
