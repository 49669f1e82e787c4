// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finding a program, and whether a preloaded library would see its calls. One that escapes
 * could still reach the chip with I2C_RDWR, behind the driver's back, so it is not started.
 */
#include <fcntl.h>
#include <link.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/xattr.h>

#include "commands/run/run.h"

/* The kernel's limits for scripts: BINPRM_BUF_SIZE, and the depth in exec_binprm() */
#define HEAD_SIZE		256
#define MAX_INTERPRETERS	5
/* The owner of the note that Go's linker leaves, padded to four bytes */
#define GO_NOTE			"Go\0"

/* In this program's own word size */
#define ELF_HEADER		ElfW(Ehdr)
#define ELF_SEGMENT		ElfW(Phdr)

union head {
	ELF_HEADER elf;
	char line[HEAD_SIZE + 1];
};

static bool is_file_for(const char *path, int access_mode)
{
	struct stat file;

	return !stat(path, &file) && S_ISREG(file.st_mode) && !access(path, access_mode);
}

/* Where execvp() would find it. A path that the caller frees, or NULL. */
char *executable_path(const char *name)
{
	char *folders __free(free) = text("%s", getenv("PATH") ?: "/bin:/usr/bin");

	if (strchr(name, '/'))
		return text("%s", name);
	for (char *rest = folders; rest; ) {
		const char *folder = strsep(&rest, ":");
		char *path = text("%s/%s", *folder ? folder : ".", name);

		if (is_file_for(path, X_OK))
			return path;
		free(path);
	}
	return NULL;
}

static bool has_go_note(int fd, const ELF_SEGMENT *notes)
{
	char bytes[1024];
	ssize_t size = pread(fd, bytes, MIN(notes->p_filesz, sizeof(bytes)), notes->p_offset);

	for (ssize_t at = 0; at + (ssize_t)sizeof(GO_NOTE) <= size; at += sizeof(GO_NOTE))
		if (!memcmp(&bytes[at], GO_NOTE, sizeof(GO_NOTE)))
			return true;
	return false;
}

/* ld.so ignores LD_PRELOAD for a program that gains rights. */
static bool gains_rights(int fd)
{
	struct stat file;

	if (fstat(fd, &file))
		return false;
	return (file.st_mode & S_ISUID && file.st_uid != getuid()) ||
	       (file.st_mode & S_ISGID && file.st_gid != getgid()) ||
	       (getuid() && fgetxattr(fd, "security.capability", NULL, 0) > 0);
}

static const char *obstacle_in_elf(int fd, const ELF_HEADER *elf)
{
	bool is_dynamic = false;

	if (elf->e_ident[EI_CLASS] != (sizeof(long) == 8 ? ELFCLASS64 : ELFCLASS32))
		return sizeof(long) == 8 ? "is a 32-bit program" : "is a 64-bit program";
	for (unsigned int i = 0; i < elf->e_phnum; i++) {
		ELF_SEGMENT segment = { };

		if (pread(fd, &segment, sizeof(segment), elf->e_phoff + i * sizeof(segment)) <= 0)
			break;
		is_dynamic |= segment.p_type == PT_INTERP;
		if (segment.p_type == PT_NOTE && has_go_note(fd, &segment))
			return "is a Go program, which does not go through libc";
	}
	if (!is_dynamic)
		return "is statically linked";
	return gains_rights(fd) ? "takes on other rights; put sudo before oledctl instead" : NULL;
}

/* What cannot be read, or is of no known kind, is left for the kernel to judge. */
static enum status check(const char *path, unsigned int depth)
{
	int fd = is_file_for(path, X_OK) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
	const char *obstacle = NULL;
	union head head = { .line = "" };
	char *interpreter;

	if (fd < 0)
		return STATUS_OK;
	if (read(fd, head.line, HEAD_SIZE) > 0 && !memcmp(head.line, ELFMAG, SELFMAG))
		obstacle = obstacle_in_elf(fd, &head.elf);
	close(fd);
	if (obstacle)
		return fail("cannot serve %s: it %s", path, obstacle);

	if (strncmp(head.line, "#!", 2) || depth == MAX_INTERPRETERS)
		return STATUS_OK;
	interpreter = head.line + 2 + strspn(head.line + 2, " \t");
	interpreter[strcspn(interpreter, " \t\n")] = '\0';
	if (strchr(interpreter, '\r'))
		return fail("cannot run %s: it has CRLF line endings", path);
	return check(interpreter, depth + 1);
}

enum status executable_check(const char *path)
{
	return check(path, 0);
}
