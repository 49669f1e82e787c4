// SPDX-License-Identifier: GPL-2.0-only
/* Text files that people edit too: reading one whole, and replacing it in one step. */
#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "base/base.h"

#define MAX_FILE_SIZE	(1024 * 1024)
#define UTF8_MARK	"\xef\xbb\xbf"

/* The whole file as a string, which is empty if there is no file. NULL if there is a @problem. */
char *file_load(const char *name, const char **problem)
{
	FILE *file = fopen(name, "re");
	char *contents;
	size_t size;

	*problem = NULL;
	if (!file && errno == ENOENT)
		return text("%s", "");
	if (!file) {
		*problem = strerror(errno);
		return NULL;
	}

	contents = allocated(calloc(MAX_FILE_SIZE + 2, 1));
	size = fread(contents, 1, MAX_FILE_SIZE + 1, file);
	if (ferror(file))
		*problem = strerror(errno);
	else if (size > MAX_FILE_SIZE)
		*problem = "it is larger than 1 MiB";
	else if (strlen(contents) != size)
		*problem = "it is UTF-16 or not text; save it as UTF-8";
	fclose(file);
	if (!*problem)
		return contents;
	free(contents);
	return NULL;
}

char *file_load_or_fail(const char *name)
{
	const char *problem;
	char *contents = file_load(name, &problem);

	if (!contents)
		fail("cannot read %s: %s", name, problem);
	return contents;
}

/* For a file of the kernel's. It is empty if it cannot be read. The caller frees it. */
char *file_text(const char *folder, const char *name)
{
	char *path __free(free) = text("%s/%s", folder, name);
	const char *problem;

	return file_load(path, &problem) ?: text("%s", "");
}

/* Skips the byte order mark with which some editors start a file. */
const char *first_line(const char *contents)
{
	return contents + (strncmp(contents, UTF8_MARK, strlen(UTF8_MARK)) ? 0 : strlen(UTF8_MARK));
}

const char *line_after(const char *line)
{
	const char *end = line + strcspn(line, "\r\n");

	return end + (!strncmp(end, "\r\n", 2) ? 2 : !!*end);
}

/* What a line that is added to the file should end with. */
const char *newline_of(const char *contents)
{
	return strstr(contents, "\r\n") ? "\r\n" : "\n";
}

/* @lines with @newline in place of each "\n". The caller frees them. */
char *with_newlines(const char *lines, const char *newline)
{
	char *result = text("%s", "");

	for (const char *end; (end = strchr(lines, '\n')); lines = end + 1)
		append(&result, "%.*s%s", (int)(end - lines), lines, newline);
	append(&result, "%s", lines);
	return result;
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

/*
 * Writes the file whose name is @like followed by @suffix, with the owner and mode of @like. It is
 * renamed into place, so a power cut leaves either the old file or the new one.
 */
static int replace(int folder, const char *like, const char *suffix, const char *contents)
{
	char *path __free(free) = text("%s%s", like, suffix);
	char *temporary __free(free) = text("%s.XXXXXX", path);
	int fd = mkostemp(temporary, O_CLOEXEC);
	int error = fd < 0 ? -errno : fill(fd, like, contents);

	if (!error && (rename(temporary, path) || fsync(folder)))
		error = -errno;
	if (fd >= 0) {
		close(fd);
		if (error)
			unlink(temporary);
	}
	return error;
}

/* The first backup is the user's own file. A later one would only be our work. */
static int keep_original(int folder, const char *path, const char *suffix, const char *contents)
{
	char *backup __free(free) = text("%s%s", path, suffix);

	return access(backup, F_OK) ? replace(folder, path, suffix, contents) : 0;
}

static enum status fail_to_write(const char *name, int error)
{
	return fail("cannot write %s: %s%s", name, strerror(error),
		    error == EACCES ? "; use sudo" : "");
}

static enum status update_in(int folder, const char *path, const struct file_update *update)
{
	char *old __free(free) = NULL;
	char *new __free(free) = NULL;
	int error = 0;

	/* The folder is locked, because the file is replaced and its lock would go with it. */
	if (flock(folder, LOCK_EX))
		return fail_to_write(update->name, errno);
	old = file_load_or_fail(update->name);
	new = old ? update->edit(old, update->context) : NULL;
	if (!new)
		return STATUS_FAILED;
	if (!strcmp(old, new))
		return STATUS_OK;

	if (update->backup_suffix)
		error = keep_original(folder, path, update->backup_suffix, old);
	error = error ?: replace(folder, path, "", new);
	return error ? fail_to_write(update->name, -error) : STATUS_OK;
}

enum status file_update(const struct file_update *update)
{
	/* On a read-only root the file is often a link to a writable place. The link stays. */
	char *path __free(free) = realpath(update->name, NULL);
	char *parent __free(free) = NULL;
	enum status status;
	struct stat link;
	int folder;

	if (!path && !lstat(update->name, &link) && S_ISLNK(link.st_mode))
		return fail("cannot write %s: it is a link that leads nowhere", update->name);
	path = path ?: text("%s", update->name);
	parent = text("%.*s", (int)(last_part(path) - path), path);
	folder = open(parent, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (folder < 0)
		return fail_to_write(update->name, errno);
	status = update_in(folder, path, update);
	close(folder);
	return status;
}

/* Waits for the lock. Returns a descriptor that holds it, or -1 if the file cannot be made. */
int file_lock(const char *name)
{
	int fd = open(name, O_RDWR | O_CREAT | O_CLOEXEC, 0600);

	if (fd >= 0)
		flock(fd, LOCK_EX);
	return fd;
}
