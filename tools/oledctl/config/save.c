// SPDX-License-Identifier: GPL-2.0-only
/* People edit the file too, so saving changes one value and copies all other bytes. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "config/config.h"
#include "config/reader.h"

/* Changes the panel's last line for @name, since that one wins, or adds a line. */
static char *edit(const char *old, const struct panel *panel, const char *name, const char *value)
{
	const char *newline = strstr(old, "\r\n") ? "\r\n" : "\n";
	struct reader reader = { .contents = old, .panel = panel };
	const char *section_end = NULL;
	const char *at, *line_end;
	struct span found = { };

	while (config_next_line(&reader)) {
		if (reader.scope != THIS_PANEL || reader.kind == LINE_EMPTY)
			continue;
		section_end = reader.next;
		if (reader.kind == LINE_SETTING && span_is(reader.name, name))
			found = reader.value;
	}
	if (found.start)
		return text("%.*s%s%s", (int)(found.start - old), old, value,
			    found.start + found.length);

	at = section_end ?: old + strlen(old);
	line_end = at > old && !strchr("\r\n", at[-1]) ? newline : "";
	if (section_end)
		return text("%.*s%s%s = %s%s%s", (int)(at - old), old, line_end, name, value,
			    newline, at);
	return text("%s%s%s[%s]%s%s = %s%s", old, line_end, *old ? newline : "", panel->name,
		    newline, name, value, newline);
}

static int fill(int fd, const char *like, const char *contents)
{
	struct stat old = { .st_mode = 0644 };

	if (!stat(like, &old) && fchown(fd, old.st_uid, old.st_gid))
		return -errno;
	if (fchmod(fd, old.st_mode & 07777) || dprintf(fd, "%s", contents) < 0 || fsync(fd))
		return -errno;
	return 0;
}

/* A power cut leaves either the old file or the new one. */
static int replace(int folder, const char *path, const char *contents)
{
	char *temporary = text("%s.XXXXXX", path);
	int fd = mkostemp(temporary, O_CLOEXEC);
	int error = fd < 0 ? -errno : fill(fd, path, contents);

	if (!error && (rename(temporary, path) || fsync(folder)))
		error = -errno;
	if (fd >= 0) {
		close(fd);
		if (error)
			unlink(temporary);
	}
	free(temporary);
	return error;
}

static enum status fail_to_save(int error)
{
	return fail("cannot write %s: %s%s", CONFIG_FILE, strerror(error),
		    error == EACCES ? "; use sudo" : "");
}

static enum status save_in(int folder, const char *path, const struct panel *panel,
			   const char *name, const char *value)
{
	char *old, *new;
	int error;

	/* The lock is on the folder, because the file does not outlive the change. */
	if (flock(folder, LOCK_EX))
		return fail_to_save(errno);
	old = config_load_or_fail();
	if (!old)
		return STATUS_FAILED;
	new = edit(old, panel, name, value);
	error = replace(folder, path, new);
	free(new);
	free(old);
	return error ? fail_to_save(-error) : STATUS_OK;
}

enum status config_save(const struct panel *panel, const char *name, const char *value)
{
	/* On a read-only root the file is often a link to a writable place. The link stays. */
	char *path = realpath(CONFIG_FILE, NULL);
	enum status status;
	struct stat link;
	char *parent;
	int folder;

	if (!path && !lstat(CONFIG_FILE, &link) && S_ISLNK(link.st_mode))
		return fail("cannot write %s: it is a link that leads nowhere", CONFIG_FILE);
	path = path ?: text("%s", CONFIG_FILE);
	parent = text("%.*s", (int)(last_part(path) - path), path);
	folder = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder < 0) {
		status = fail_to_save(errno);
	} else {
		status = save_in(folder, path, panel, name, value);
		close(folder);
	}
	free(parent);
	free(path);
	return status;
}
