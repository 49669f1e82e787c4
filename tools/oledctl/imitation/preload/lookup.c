// SPDX-License-Identifier: GPL-2.0-only
/*
 * Python's ctypes, .NET and Java look up ioctl() in libc itself, with dlopen() and dlsym(), and so
 * bypass a preloaded library. dlsym() is therefore hooked too, to give them the hooks.
 */
#include <dlfcn.h>

#include "imitation/preload/preload.h"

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

/*
 * What dlsym() finds depends on who calls it, which glibc tells from the return address. The last
 * call must be compiled to a jump, so that the caller is still the program.
 */
void *hook_dlsym(void *handle, const char *name)
{
	if (handle != RTLD_NEXT && is_hooked(name) &&
	    real_dlsym()(handle, name) == next_symbol(name))
		handle = RTLD_DEFAULT;
	return real_dlsym()(handle, name);
}

/*
 * Here the caller must be this library, since RTLD_NEXT searches those that come after it. The
 * fence keeps the compiler from turning the call into a jump.
 */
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
