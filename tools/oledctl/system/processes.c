// SPDX-License-Identifier: GPL-2.0-only
/* Other processes, as far as this user may see them in /proc. */
#include <limits.h>

#include "system/system.h"

static bool leads_to(const char *descriptor, const char *node)
{
	char target[PATH_MAX] = "";

	return readlink(descriptor, target, sizeof(target) - 1) > 0 && !strcmp(target, node);
}

/* NULL for one that does not count as a user. */
static struct process *process_new(int pid)
{
	char *folder __free(free) = text("/proc/%d", pid);
	struct process *process = allocated(calloc(1, sizeof(*process)));

	process->pid = pid;
	read_value(folder, "comm", process->name);
	/* systemd and logind only hold a compositor's descriptors on its behalf. */
	if (pid != getpid() && strcmp(process->name, "systemd") &&
	    strcmp(process->name, "systemd-logind"))
		return process;
	free(process);
	return NULL;
}

/* Those that have a node in /dev open. @node may be NULL. They live until the program ends. */
const struct process *processes_using(const char *node)
{
	char **descriptors __free(free) = node ? all_matches("/proc", "[0-9]*/fd/*") : NULL;
	struct process *first = NULL, **last = &first;
	int latest = 0;

	for (char **descriptor = descriptors; descriptor && *descriptor; descriptor++) {
		int pid = atoi(*descriptor + strlen("/proc/"));

		if (pid == latest || !leads_to(*descriptor, node))
			continue;
		latest = pid;
		*last = process_new(pid);
		if (*last)
			last = &(*last)->next;
	}
	return first;
}

/* The caller frees it. */
static char *process_file(const struct process *process, const char *name)
{
	char *folder __free(free) = text("/proc/%d", process->pid);

	return file_text(folder, name);
}

/*
 * The systemd service that it belongs to, which the caller frees, or NULL. That is the innermost
 * service in the path of its control group, unless a scope, such as a login's, lies within that.
 */
char *process_unit(const struct process *process)
{
	char *groups __free(free) = process_file(process, "cgroup");
	const char *unit = NULL;
	char *rest = groups;

	for (const char *part; (part = strsep(&rest, "/\n"));)
		if (matches("*.service", part) || matches("*.scope", part))
			unit = part;
	return unit && matches("*.service", unit) ? text("%s", unit) : NULL;
}

bool process_has_loaded(const struct process *process, const char *library)
{
	char *maps __free(free) = process_file(process, "maps");

	return strstr(maps, library);
}
