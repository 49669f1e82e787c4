// SPDX-License-Identifier: GPL-2.0-only
/* Binding and unbinding through sysfs. drivers/drm/origin.c is the other side of a trial. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "bind/bind.h"
#include "console/console.h"
#include "draw/draw.h"

#define LOCK_FILE	"/run/oledctl.lock"
/* Loading a module can make a driver take the device again, between our unbinding and binding. */
#define MOST_UNBINDS	3
#define VENDOR		"solomon,"

/* Keeps signals from ending the program half way. Returns a set of those that it holds back. */
const sigset_t *hold_signals(void)
{
	static const int numbers[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };
	static sigset_t signals;

	sigemptyset(&signals);
	for (size_t i = 0; i < ARRAY_SIZE(numbers); i++)
		sigaddset(&signals, numbers[i]);
	sigprocmask(SIG_BLOCK, &signals, NULL);
	return &signals;
}

static unsigned int lock_depth;
static int lock_fd;

/* udev runs `oledctl attach` when a device appears, and that must not see one half bound. */
void binding_lock(void)
{
	if (lock_depth++)
		return;
	lock_fd = open(LOCK_FILE, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
	if (lock_fd >= 0)
		flock(lock_fd, LOCK_EX);
}

void binding_unlock(void)
{
	if (!--lock_depth && lock_fd >= 0)
		close(lock_fd);
}

/* Fails if binding would take the place from another driver, or the panel from a program. */
enum status place_check_free(const struct place *place)
{
	char *driver __free(free) = place_driver(place);
	char *user __free(free) = NULL;
	const struct panel *panel = place_panel(place);
	char name[VALUE_SIZE];

	if (place_is_for_others(place)) {
		if (driver)
			return fail("%s is held by the driver %s", place->device, driver);
		read_value(place->path, "name", name);
		return fail("%s is described as another kind of device: \"%s\"", place->device,
			    name);
	}
	if (!panel)
		return STATUS_OK;
	user = program_using(panel->card) ?: program_using(panel->fb);
	if (user)
		return fail("%s has %s open and would lose it; end it first", user, panel->name);
	if (console_is_on(panel))
		return fail("the console is on %s; first run `sudo oledctl --panel %s console off`",
			    panel->name, panel->name);
	return STATUS_OK;
}

static bool load_driver(const struct place *place, const char *driver)
{
	char *folder __free(free) = text("drivers/%s", driver);

	return exists(place->bus_path, folder) || load_module(driver);
}

void place_unbind(const struct place *place)
{
	char *driver __free(free) = place_driver(place);

	if (driver && place_is_ours(place))
		write_value(place->path, "driver/unbind", place->device);
}

static int make_device(const struct place *place)
{
	char *line __free(free) = text("%s %#x", MADE_DEVICE_NAME, place->address);

	return write_value(place->adapter->path, "new_device", line);
}

static void delete_device(const struct place *place)
{
	char *line __free(free) = text("%#x", place->address);

	write_value(place->adapter->path, "delete_device", line);
}

/*
 * The driver reports a bad value before it reports EBUSY. So a working panel is unbound only for a
 * description that has passed that check.
 */
static int start_trial(const struct place *place, const struct description *description)
{
	char *file __free(free) = text("drivers/%s/try", description->model->driver);
	char *settings __free(free) = description_as_trial(description);
	char *line __free(free) = text("%s %s", place->device, settings);
	int error = write_value(place->bus_path, file, line);

	for (int i = 0; i < MOST_UNBINDS && error == -EBUSY && exists(place->path, "driver"); i++) {
		place_unbind(place);
		error = write_value(place->bus_path, file, line);
	}
	return error;
}

/*
 * Removes the setting that @refusal names, if it was only inherited from the previous chip. The
 * user did not ask for it, so it should not make the trial fail. True if one was removed.
 */
static bool drop_inherited(struct description *description, const char *refusal)
{
	for (size_t i = 0; refusal && parameters[i].name; i++) {
		char *pattern __free(free) = text("%s is not a setting *", parameters[i].property);

		if (description->inherited[i] && matches(pattern, refusal)) {
			description_set(description, parameters[i].name, "");
			return true;
		}
	}
	return false;
}

/* The driver's message starts with a property, which users know by its parameter's name. */
static char *with_parameter_name(const char *message)
{
	if (!matches(VENDOR "*", message))
		return text("%s", message);
	for (const struct parameter *parameter = parameters; parameter->name; parameter++) {
		size_t length = strlen(parameter->property);

		if (!strncmp(message, parameter->property, length) && message[length] == ' ')
			return text("%s%s", parameter->name, message + length);
	}
	return text("%s", message + strlen(VENDOR));
}

/* @message is the driver's refusal or warning, or NULL. A clean start prints nothing. */
static void tell_outcome(const struct place *place, const struct description *description,
			 const char *message, int error)
{
	char *reworded __free(free) = message ? with_parameter_name(message) : NULL;

	if (reworded)
		fail("%s: %s", place->device, reworded);
	else if (error == ENOENT)
		fail("the loaded module %s is of an older release; reboot to use the new one",
		     description->model->driver);
	else if (error == EAGAIN)
		fail("%s: a supply or GPIO is not there; see `oledctl doctor`", place->device);
	else if (error)
		fail("cannot bind %s: %s; see `dmesg`", place->device, strerror(error));
}

static enum status try_and_tell(const struct place *place, struct description *description)
{
	char *complaint __free(free) = NULL;
	int watch = klog_watch();
	int error = -start_trial(place, description);

	complaint = klog_complaint(watch, place->device);
	if (error && drop_inherited(description, complaint))
		return try_and_tell(place, description);
	tell_outcome(place, description, complaint, error);
	return error ? STATUS_FAILED : STATUS_OK;
}

/*
 * Starts a trial of @description, and first makes the I2C device if there is none. Inherited
 * settings that the chip lacks are removed from @description.
 */
enum status place_bind(const struct place *place, struct description *description)
{
	enum status status;
	bool make;
	int error;

	if (!load_driver(place, description->model->driver))
		return fail("cannot load the module %s; install it, or reboot after an upgrade",
			    description->model->driver);

	binding_lock();
	make = place->adapter && !exists(place->path, ".");
	error = make ? -make_device(place) : 0;
	status = error ? fail("cannot make the device %s: %s", place->device, strerror(error)) :
			 try_and_tell(place, description);
	if (status && make && !error)
		delete_device(place);
	binding_unlock();
	panels_forget();
	return status;
}

/* Ends a trial: the device gets its own description again, or goes if oledctl made it. */
void place_release(const struct place *place)
{
	struct description own;

	description_of_device(&own, place->path);
	binding_lock();
	if (place_is_made(place)) {
		delete_device(place);
	} else {
		place_unbind(place);
		if (own.model && load_driver(place, own.model->driver))
			write_value(place->bus_path, "drivers_probe", place->device);
	}
	binding_unlock();
	panels_forget();
}

/* Binds, and gives the panel once udev has finished with it. Fails if it does not answer. */
enum status place_start(const struct place *place, struct description *description,
			struct panel **panel)
{
	if (place_bind(place, description))
		return STATUS_FAILED;
	wait_for_udev();
	*panel = place_panel(place);
	if (!*panel)
		return fail("%s has gone", place->device);
	/* The kernel gives its terminals to the first fb node that appears. */
	write_value(place->path, "oled/console", "0");
	if (!panel_state_is(*panel, "error"))
		return STATUS_OK;
	if (!place->adapter)
		return fail("%s does not answer; see `dmesg`", place->device);
	return fail("nothing answers at %#x on I2C bus %d", place->address, place->adapter->number);
}
