// SPDX-License-Identifier: GPL-2.0-only
/*
 * i2c-play WAY BUS FILE: a program that drives a panel itself. It sends the records of
 * FILE, which rivals/habits.py describes, to /dev/i2c-BUS, and prints the bytes that it reads.
 *
 * WAY is write, writev, smbus or rdwr; or one of these, which build on write():
 *
 *	next		write() is found by dlsym(), as a library that wraps it would
 *	stdio		the bus is opened by fopen() and written by fwrite()
 *	children	a new process sends each message, on a copy of the descriptor
 *	threads		two threads take turns, while a third writes to the fan without pause
 *	signals		a timer's handler sends no-operations, as often as it can
 *	service		the last record waits for SIGTERM, and goes from the handler
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <err.h>
#include <fcntl.h>
#include <linux/i2c.h>
#include <linux/i2c-dev.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#include "record.h"

#define FAN	0x1a

static const char *way;
static char node[32];
static FILE *stream;
static int bus;
static struct record record;
static atomic_bool finished;

static void must(bool worked, const char *what)
{
	if (!worked)
		err(1, "%s", what);
}

static int open_at(int address)
{
	int fd = open(node, O_RDWR);

	must(fd >= 0, node);
	must(!ioctl(fd, I2C_SLAVE, address), "I2C_SLAVE");
	return fd;
}

/* The shortest call that carries the bytes, as libraries choose it. */
static bool by_smbus(bool is_read)
{
	union i2c_smbus_data data = { };
	struct i2c_smbus_ioctl_data call = { is_read, record.bytes[0], I2C_SMBUS_QUICK, &data };

	if (record.length == 1) {
		call.size = I2C_SMBUS_BYTE;
	} else if (record.length == 2) {
		call.size = I2C_SMBUS_BYTE_DATA;
		data.byte = record.bytes[1];
	} else if (record.length == 3) {
		call.size = I2C_SMBUS_WORD_DATA;
		data.word = record.bytes[1] | record.bytes[2] << 8;
	} else if (record.length) {
		call.size = I2C_SMBUS_I2C_BLOCK_DATA;
		data.block[0] = record.length - 1;
		memcpy(&data.block[1], &record.bytes[1], I2C_SMBUS_BLOCK_MAX);
	}
	if (ioctl(bus, I2C_SMBUS, &call))
		return false;
	record.bytes[0] = data.byte;
	return true;
}

static bool transfer(int fd, bool is_read)
{
	struct i2c_msg message = { record.address, is_read, record.length, record.bytes };
	struct iovec part = { record.bytes, record.length };
	ssize_t (*writer)(int fd, const void *bytes, size_t size) = write;

	if (!strcmp(way, "rdwr"))
		return ioctl(fd, I2C_RDWR, &(struct i2c_rdwr_ioctl_data){ &message, 1 }) == 1;
	if (!strcmp(way, "smbus"))
		return by_smbus(is_read);
	if (is_read)
		return read(fd, record.bytes, record.length) == record.length;
	if (!strcmp(way, "writev"))
		return writev(fd, &part, 1) == record.length;
	if (!strcmp(way, "stdio"))
		return fwrite(record.bytes, 1, record.length, stream) && !fflush(stream);
	if (!strcmp(way, "next"))
		writer = dlsym(RTLD_NEXT, "write");
	return writer(fd, record.bytes, record.length) == record.length;
}

static void *send_record(void *unused)
{
	must(transfer(bus, false), "write");
	return unused;
}

static void send_from_child(void)
{
	int status;

	if (!fork())
		_exit(!transfer(dup(bus), false));
	must(wait(&status) > 0 && !status, "child");
	/* The program has no other child to wait for. */
	must(wait(NULL) < 0, "another child");
}

static void *spin_fan(void *unused)
{
	int fd = open_at(FAN);

	while (!finished)
		must(write(fd, "\x32", 1) == 1, "fan");
	return unused;
}

static void on_timer(int number)
{
	must(write(bus, "\x00\xe3", 2) == 2, strsignal(number));
}

static void on_term(int number)
{
	send_record(NULL);
	signal(number, SIG_DFL);
	raise(number);
}

static void leave_mark(const void *text, size_t length)
{
	int fd = open("/proc/board/mark", O_WRONLY);

	must(write(fd, text, length) > 0, "mark");
	close(fd);
}

static void play(void)
{
	static int address;
	pthread_t thread;

	if (record.kind == RECORD_MARK) {
		leave_mark(record.bytes, record.length);
		return;
	}
	if (record.kind == RECORD_PAUSE) {
		usleep(1000 * atoi((char *)record.bytes));
		return;
	}
	if (record.address != address && strcmp(way, "rdwr"))
		must(!ioctl(bus, I2C_SLAVE, record.address), "I2C_SLAVE");
	address = record.address;

	if (record.kind == RECORD_READ) {
		must(transfer(bus, true), "read");
		printf("%02x\n", record.bytes[0]);
	} else if (!strcmp(way, "children")) {
		send_from_child();
	} else if (!strcmp(way, "threads")) {
		pthread_create(&thread, NULL, send_record, NULL);
		pthread_join(thread, NULL);
	} else {
		send_record(NULL);
	}
}

static bool is_at_end(FILE *file)
{
	return ungetc(getc(file), file) == EOF;
}

int main(int argc, char **argv)
{
	FILE *file = argc == 4 ? fopen(argv[3], "r") : NULL;
	pthread_t fan;

	must(file, "usage: i2c-play WAY BUS FILE");
	way = argv[1];
	snprintf(node, sizeof(node), "/dev/i2c-%s", argv[2]);
	stream = strcmp(way, "stdio") ? NULL : fopen(node, "r+");
	bus = stream ? fileno(stream) : open(node, O_RDWR);
	must(bus >= 0, node);
	if (!strcmp(way, "threads"))
		pthread_create(&fan, NULL, spin_fan, NULL);

	for (int count = 0; read_record(file, &record); count++) {
		if (!strcmp(way, "service") && is_at_end(file)) {
			signal(SIGTERM, on_term);
			close(creat("ready", 0666));
			pause();
		}
		play();
		if (!strcmp(way, "signals") && !count) {
			signal(SIGALRM, on_timer);
			setitimer(ITIMER_REAL, &(struct itimerval){ { 0, 200 }, { 0, 200 } }, NULL);
		}
	}

	finished = true;
	if (!strcmp(way, "threads"))
		pthread_join(fan, NULL);
	return 0;
}
