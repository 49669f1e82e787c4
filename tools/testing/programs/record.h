/* SPDX-License-Identifier: GPL-2.0-only */
/* The files that rivals/habits.py writes. */
#ifndef RECORD_H
#define RECORD_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum { RECORD_WRITE, RECORD_READ, RECORD_MARK, RECORD_PAUSE };

struct record {
	uint8_t kind;
	uint8_t address;
	uint16_t length;
	uint8_t bytes[UINT16_MAX + 1];
};

static inline bool read_record(FILE *file, struct record *record)
{
	if (!fread(record, 4, 1, file) ||
	    fread(record->bytes, 1, record->length, file) != record->length)
		return false;
	record->bytes[record->length] = '\0';
	return true;
}

#endif
