// SPDX-License-Identifier: GPL-2.0-only
/*
 * Python's ctypes, .NET and Java ask libc itself for ioctl(), by dlopen() and dlsym(),
 * which no preloaded library is part of. So dlsym() gives them the hooks.
 */
#include <dlfcn.h>
#include <string.h>

#include "preload/preload.h"

#if defined(__GLIBC__) && (__GLIBC__ > 2 || __GLIBC_MINOR__ >= 34)

void *hook_dlsym(void *handle, const char *name) __asm__("dlsym") EXPORTED;

static __typeof__(dlsym) *real_dlsym(void)
{
	static __typeof__(dlsym) *_Atomic function;

	if (!function)
		function = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
	return function;
}

static bool is_hooked(const char *name)
{
	static const char * const names[] = {
		"read", "write", "writev", "ioctl", "open", "open64", "openat", "openat64",
	};

	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;
	return false;
}

/* glibc tells the caller by the return address, so the last call has to be compiled to a jump. */
void *hook_dlsym(void *handle, const char *name)
{
	if (handle != RTLD_NEXT && is_hooked(name) &&
	    real_dlsym()(handle, name) == next_symbol(name))
		handle = RTLD_DEFAULT;
	return real_dlsym()(handle, name);
}

/* Not a jump, since the search starts after the caller. */
void *next_symbol(const char *name)
{
	void *symbol = real_dlsym()(RTLD_NEXT, name);

	atomic_signal_fence(memory_order_seq_cst);
	return symbol;
}

#else

void *next_symbol(const char *name)
{
	return dlsym(RTLD_NEXT, name);
}

#endif
