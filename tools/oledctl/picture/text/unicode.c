// SPDX-License-Identifier: GPL-2.0-only
/* From the bytes that a file or a program gives to characters that can be drawn. */
#include <iconv.h>
#include <sys/param.h>

#include "picture/text/font.h"

#define ESCAPE		0x1b
#define BYTE_ORDER_MARK	0xfeff
#define REPLACEMENT	0xfffd

/* The locale has no say, since a service or a cron job has none. */
static size_t from_utf8(wchar_t *string, const char *bytes, size_t size, size_t *first_bad)
{
	iconv_t utf8 = iconv_open("WCHAR_T", "UTF-8");
	char *from = (char *)bytes, *to = (char *)string;
	size_t left = size, room = size * sizeof(*string);

	if (utf8 == (iconv_t)-1)
		exit(fail("this system's iconv lacks UTF-8"));
	while (iconv(utf8, &from, &left, &to, &room) == (size_t)-1) {
		if (first_bad)
			*first_bad = MIN(*first_bad, size - left);
		*(wchar_t *)to = REPLACEMENT;
		to += sizeof(*string);
		room -= sizeof(*string);
		from++;
		left--;
	}
	iconv_close(utf8);
	return (wchar_t *)to - string;
}

/* The length of the terminal's escape sequence (ECMA-48) that starts @string, or 0. */
static size_t escape_length(const wchar_t *string)
{
	size_t length = 1;
	wchar_t first_final = '0';

	if (string[0] != ESCAPE)
		return 0;
	/* ESC ] starts a text, such as a title, which ends with a bell or the next sequence. */
	if (string[1] == ']')
		return 2 + wcscspn(&string[2], L"\a\x1b\n");
	if (string[1] == '[') {
		first_final = '@';
		length++;
	}
	while (string[length] >= ' ' && string[length] < first_final)
		length++;
	return length + (string[length] >= first_final && string[length] <= '~');
}

static bool is_drawn(wchar_t character)
{
	bool is_control = character < ' ' || (character >= 0x7f && character < 0xa0);

	return !is_control && character != BYTE_ORDER_MARK;
}

/*
 * A string, which the caller frees, with no control character but newlines. A byte that
 * is not UTF-8 becomes U+FFFD. @first_bad, unless it is NULL, is lowered to where one was.
 */
wchar_t *decode_text(const char *bytes, size_t size, size_t *first_bad)
{
	wchar_t *string = allocated(calloc(size + 1, sizeof(*string)));
	size_t length = from_utf8(string, bytes, size, first_bad);
	wchar_t *to = string;

	for (size_t i = 0; i < length; i += MAX(escape_length(&string[i]), 1)) {
		wchar_t character = string[i];

		if (character == '\n' || (character == '\r' && string[i + 1] != '\n'))
			*to++ = '\n';
		else if (character == '\t')
			*to++ = ' ';
		else if (is_drawn(character))
			*to++ = character;
	}
	*to = '\0';
	return string;
}
