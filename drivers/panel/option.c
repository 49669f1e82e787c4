// SPDX-License-Identifier: GPL-2.0-only
/* Checking a number against its values, and putting those in words */

#include <linux/seq_buf.h>

#include "option.h"

bool oled_option_allows(const struct oled_option *option, u32 value)
{
	size_t i;

	for (i = 0; i < option->num_choices; i++)
		if (value == option->choices[i])
			return true;

	if (option->num_choices || value < option->min || value > option->max)
		return false;

	if (option->even && value % 2)
		return false;

	return !option->nibbles ||
	       ((value & 0xf) >= (option->min & 0xf) && (value & 0xf) <= (option->max & 0xf));
}

void oled_option_describe(const struct oled_option *option, struct seq_buf *text)
{
	size_t i;

	for (i = 0; i < option->num_choices; i++)
		seq_buf_printf(text, i ? ", %u" : "%u", option->choices[i]);

	if (option->nibbles)
		seq_buf_printf(text, "high nibble %u to %u, low nibble %u to %u", option->min >> 4,
			       option->max >> 4, option->min & 0xf, option->max & 0xf);
	else if (!option->num_choices)
		seq_buf_printf(text, "%s%u to %u", option->even ? "even numbers from " : "",
			       option->min, option->max);
}
