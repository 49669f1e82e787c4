/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef CLIENT_H
#define CLIENT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Frames with unpadded rows, one after the other */
struct film {
	const char *panel;
	const char *method;
	const char *format;
	const uint8_t *bytes;
	size_t size;
	unsigned int cpp;	/* 0 for one bit a pixel */
	unsigned int width;
	unsigned int height;
};

long option(const char *name, long preset);
const char *text_option(const char *name, const char *preset);
void mark(const char *format, ...) __attribute__((format(printf, 1, 2)));
int open_node(const char *panel, const char *pattern, const char *folder);
long check(long result, const char *what);
bool is_method(const struct film *film, const char *name);
size_t row_size(const struct film *film);
const uint8_t *frame(const struct film *film, unsigned int index);
void play(const struct film *film, void (*show)(const struct film *film, unsigned int index));

uint32_t begin_rendering(int dma_buf);
void end_rendering(uint32_t fence);
int export_fence(int dma_buf);
bool is_signalled(int sync_file, int ms);

void run_kms(struct film *film);
void wait_for_vblank(void);
void run_vblank(const char *panel);
void run_fbdev(struct film *film);

uint32_t pick(uint32_t low, uint32_t high);
uint32_t spoil(uint32_t good);
void note_answer(const char *request, long result);
void random_card_request(void);
void random_fb_request(int fb);
void run_random(const char *panel);

#endif
