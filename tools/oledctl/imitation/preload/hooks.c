// SPDX-License-Identifier: GPL-2.0-only
/*
 * The functions of libc that are replaced. Its headers rename them by the program's flags, so
 * each hook has a name of its own here and is exported as one of those that programs link to.
 */
#include <fcntl.h>
#include <stdarg.h>

#include "imitation/preload/preload.h"

ssize_t hook_read(int fd, void *bytes, size_t size) __asm__("read") EXPORTED;
ssize_t hook_read_checked(int fd, void *bytes, size_t size, size_t room)
	__asm__("__read_chk") EXPORTED;
ssize_t hook_write(int fd, const void *bytes, size_t size) __asm__("write") EXPORTED;
ssize_t hook_writev(int fd, const struct iovec *parts, int count) __asm__("writev") EXPORTED;
int hook_ioctl(int fd, unsigned long request, ...) __asm__("ioctl") EXPORTED;
int hook_ioctl_time64(int fd, unsigned long request, ...) __asm__("__ioctl_time64") EXPORTED;
int hook_open(const char *path, int flags, ...) __asm__("open") EXPORTED;
int hook_open64(const char *path, int flags, ...) __asm__("open64") EXPORTED;
int hook_open_checked(const char *path, int flags) __asm__("__open_2") EXPORTED;
int hook_open64_checked(const char *path, int flags) __asm__("__open64_2") EXPORTED;
int hook_openat(int folder, const char *path, int flags, ...) __asm__("openat") EXPORTED;
int hook_openat64(int folder, const char *path, int flags, ...) __asm__("openat64") EXPORTED;
FILE *hook_fopen(const char *path, const char *mode) __asm__("fopen") EXPORTED;
FILE *hook_fopen64(const char *path, const char *mode) __asm__("fopen64") EXPORTED;
void hook_exit(int status) __asm__("_exit") EXPORTED;

/*
 * Both steps would also happen on first use. But by then the program may have given up the rights
 * that they need, or be in a signal handler.
 */
__attribute__((__constructor__)) static void on_load(void)
{
	int saved = errno;

	find_next();
	session_join();
	errno = saved;
}

__attribute__((__destructor__)) static void on_unload(void)
{
	session_leave();
}

/* Shells end with _exit(), which runs no destructors. */
void hook_exit(int status)
{
	find_next();
	session_leave();
	next.exit(status);
}

static ssize_t with_errno(ssize_t result)
{
	if (result >= 0)
		return result;
	errno = -result;
	return -1;
}

ssize_t hook_read(int fd, void *bytes, size_t size)
{
	find_next();
	if (is_served(fd))
		return with_errno(i2c_read_or_write(fd, bytes, size, true));
	return next.read(fd, bytes, size);
}

ssize_t hook_read_checked(int fd, void *bytes, size_t size, size_t room)
{
	find_next();
	return size <= room ? hook_read(fd, bytes, size) : next.read_checked(fd, bytes, size, room);
}

ssize_t hook_write(int fd, const void *bytes, size_t size)
{
	find_next();
	if (is_served(fd))
		return with_errno(i2c_read_or_write(fd, (void *)bytes, size, false));
	return next.write(fd, bytes, size);
}

/* i2c-dev makes a message of each part. */
ssize_t hook_writev(int fd, const struct iovec *parts, int count)
{
	ssize_t total = 0;

	find_next();
	if (!is_served(fd))
		return next.writev(fd, parts, count);
	for (int i = 0; i < count; i++) {
		int written = i2c_read_or_write(fd, parts[i].iov_base, parts[i].iov_len, false);

		if (written < 0)
			return total ?: with_errno(written);
		total += written;
		if ((size_t)written < parts[i].iov_len)
			break;
	}
	return total;
}

static int ioctl_through(__typeof__(next.ioctl) *function, int fd, unsigned long request,
			 va_list rest)
{
	void *argument = va_arg(rest, void *);

	find_next();
	if (is_i2c_request(request))
		return with_errno(i2c_ioctl(fd, request, argument));
	return (*function)(fd, request, argument);
}

int hook_ioctl(int fd, unsigned long request, ...)
{
	va_list rest;
	int result;

	va_start(rest, request);
	result = ioctl_through(&next.ioctl, fd, request, rest);
	va_end(rest);
	return result;
}

/* What 32-bit programs call since Debian 13 */
int hook_ioctl_time64(int fd, unsigned long request, ...)
{
	va_list rest;
	int result;

	va_start(rest, request);
	result = ioctl_through(&next.ioctl_time64, fd, request, rest);
	va_end(rest);
	return result;
}

static mode_t mode_among(va_list rest, int flags)
{
	return flags & O_CREAT || (flags & O_TMPFILE) == O_TMPFILE ? va_arg(rest, mode_t) : 0;
}

int hook_open(const char *path, int flags, ...)
{
	va_list rest;
	int fd;

	find_next();
	va_start(rest, flags);
	fd = next.open(path, flags, mode_among(rest, flags));
	va_end(rest);
	return after_open(path, flags, fd);
}

int hook_open64(const char *path, int flags, ...)
{
	va_list rest;
	int fd;

	find_next();
	va_start(rest, flags);
	fd = next.open64(path, flags, mode_among(rest, flags));
	va_end(rest);
	return after_open(path, flags, fd);
}

int hook_open_checked(const char *path, int flags)
{
	return hook_open(path, flags, 0);
}

int hook_open64_checked(const char *path, int flags)
{
	return hook_open64(path, flags, 0);
}

int hook_openat(int folder, const char *path, int flags, ...)
{
	va_list rest;
	int fd;

	find_next();
	va_start(rest, flags);
	fd = next.openat(folder, path, flags, mode_among(rest, flags));
	va_end(rest);
	return after_open(path, flags, fd);
}

int hook_openat64(int folder, const char *path, int flags, ...)
{
	va_list rest;
	int fd;

	find_next();
	va_start(rest, flags);
	fd = next.openat64(folder, path, flags, mode_among(rest, flags));
	va_end(rest);
	return after_open(path, flags, fd);
}

/* fopen() calls open() inside libc, where no hook sees it. */
static FILE *after_fopen(const char *path, const char *mode, FILE *file)
{
	int fd = after_open(path, strchr(mode, 'e') ? O_CLOEXEC : 0, file ? fileno(file) : -1);

	return file || fd < 0 ? file : fdopen(fd, mode);
}

FILE *hook_fopen(const char *path, const char *mode)
{
	find_next();
	return after_fopen(path, mode, next.fopen(path, mode));
}

FILE *hook_fopen64(const char *path, const char *mode)
{
	find_next();
	return after_fopen(path, mode, next.fopen64(path, mode));
}
