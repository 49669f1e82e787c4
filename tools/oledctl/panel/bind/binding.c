// SPDX-License-Identifier: GPL-2.0-only
/* Binding and unbinding through sysfs. drivers/drm/trial.c is the other side of a trial. */
#include <ctype.h>

#include "panel/bind/bind.h"
#include "picture/picture.h"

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

/* Whether the user has asked to stop since signals have been held. */
bool is_interrupted(void)
{
	sigset_t pending;

	sigpending(&pending);
	return sigismember(&pending, SIGINT) || sigismember(&pending, SIGTERM);
}

static unsigned int lock_depth;
static int lock_fd;

/* udev runs `oledctl attach` when a device appears, and that must not see one half bound. */
void binding_lock(void)
{
	if (!lock_depth++)
		lock_fd = file_lock(LOCK_FILE);
}

void binding_unlock(void)
{
	if (!--lock_depth && lock_fd >= 0)
		close(lock_fd);
}

static enum status fail_for_others(const struct place *place)
{
	char *driver __free(free) = place_driver(place);
	char name[VALUE_SIZE];

	if (driver)
		return fail("%s is held by the driver %s", place->device, driver);
	read_value(place->path, place->adapter ? "name" : "modalias", name);
	return fail("%s is described as another kind of device: \"%s\"", place->device, name);
}

static enum status check_spidev_unused(const struct place *place)
{
	char *folder __free(free) = first_match(place->path, "spidev/*");
	char *node __free(free) = folder ? text("/dev/%s", last_part(folder)) : NULL;
	char *user __free(free) = program_using(node);

	return user ? fail("%s has %s open and would lose it; end it first", user, node) :
		      STATUS_OK;
}

/* Fails if binding would take the place from another driver, or the device from a program. */
enum status place_check_free(const struct place *place)
{
	char *user __free(free) = NULL;
	const struct panel *panel = place_panel(place);

	if (place_is_for_others(place))
		return fail_for_others(place);
	if (!panel)
		return check_spidev_unused(place);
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

/* For an SPI device that has no driver. The kernel refuses unless spidev is meant to have it. */
void place_offer_to_spidev(const struct place *place)
{
	if (place->bus == SPI_ONLY && exists(place->path, ".") && !exists(place->path, "driver") &&
	    !place_has_own_model(place) && load_driver(place, "spidev"))
		write_value(place->bus_path, "drivers/spidev/bind", place->device);
}

void place_unbind(const struct place *place)
{
	char *driver __free(free) = place_driver(place);

	if (driver && !place_is_for_others(place))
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

/* The next two give a file of the description's driver. The caller frees the result. */
static char *driver_file(const struct place *place, const struct description *description,
			 const char *name)
{
	return text("%s/drivers/%s/%s", place->bus_path, description->model->driver, name);
}

static char **driver_lines(const struct place *place, const struct description *description,
			   const char *name)
{
	char *file __free(free) = driver_file(place, description, name);
	char *contents __free(free) = file_text("", file);

	return split(contents, "\n");
}

/*
 * The driver reports a bad value before it reports EBUSY. So a working panel is unbound only for a
 * description that has passed that check.
 */
static int start_trial(const struct place *place, const struct description *description)
{
	char *file __free(free) = driver_file(place, description, "try");
	char *words __free(free) = description_as_trial(description);
	char *line __free(free) = text("%s %s", place->device, words);
	int error = write_value("", file, line);

	for (int i = 0; i < MOST_UNBINDS && error == -EBUSY && exists(place->path, "driver"); i++) {
		place_unbind(place);
		error = write_value("", file, line);
	}
	return error;
}

/* Loads the driver, and drops the leftover parameters that its chip lacks. */
static enum status prepare_trial(const struct place *place, struct description *description)
{
	char *file __free(free) = driver_file(place, description, "try");
	char **properties __free(free) = NULL;

	if (!load_driver(place, description->model->driver))
		return fail("cannot load the module %s; install it, or reboot after an upgrade",
			    description->model->driver);
	properties = driver_lines(place, description, "properties");
	if (!properties[0])
		return fail_for_old_driver();
	/* A line that never reaches the driver would leave the reply to an earlier one. */
	if (access(file, W_OK))
		return fail("cannot bind %s: %s", place->device, strerror(errno));
	for (size_t i = 0; parameters[i].name; i++)
		if (!description->is_asked_for[i] && !is_among(parameters[i].property, properties))
			description->values[i][0] = '\0';
	return STATUS_OK;
}

/* Fails for a parameter that was asked for, and that the driver would ignore. */
enum status place_check_parameters(const struct place *place, struct description *description)
{
	char *chip __free(free) = text("%s", description->model->driver + strlen("oled-"));
	char **properties __free(free) = NULL;

	if (prepare_trial(place, description))
		return STATUS_FAILED;
	properties = driver_lines(place, description, "properties");
	for (char *letter = chip; *letter; letter++)
		*letter = toupper(*letter);
	for (size_t i = 0; parameters[i].name; i++)
		if (*description->values[i] && !is_among(parameters[i].property, properties))
			return fail("%s: %s is not a setting of the %s", place->device,
				    parameters[i].name, chip);
	return STATUS_OK;
}

/* The driver's message starts with a property, which users know by its parameter's name. */
static char *with_parameter_name(const char *message)
{
	char *first __free(free) = text("%.*s", (int)strcspn(message, " "), message);
	const struct parameter *parameter = parameter_for_property(first);

	if (!matches(VENDOR "*", message))
		return text("%s", message);
	if (parameter)
		return text("%s%s", parameter->name, message + strlen(first));
	return text("%s", message + strlen(VENDOR));
}

/* Prints the lines "DEVICE KIND MESSAGE" of the driver's reply. Tells whether there were any. */
static bool print_reply(const struct place *place, const struct description *description,
			const char *kind)
{
	char **lines __free(free) = driver_lines(place, description, "reply");
	char *start __free(free) = text("%s %s ", place->device, kind);
	bool any = false;

	for (char **line = lines; *line; line++) {
		char *message __free(free) = NULL;

		if (strncmp(*line, start, strlen(start)))
			continue;
		message = with_parameter_name(*line + strlen(start));
		notice("%s: %s", place->device, message);
		any = true;
	}
	return any;
}

static enum status try_and_tell(const struct place *place, const struct description *description)
{
	int error = -start_trial(place, description);
	bool has_told = print_reply(place, description, error ? "refusal" : "warning");

	if (error == EAGAIN)
		return fail("%s: a supply or GPIO is not there; see `oledctl doctor`",
			    place->device);
	if (error && !has_told)
		return fail("cannot bind %s: %s; see `dmesg`", place->device, strerror(error));
	return error ? STATUS_FAILED : STATUS_OK;
}

/*
 * Starts a trial of @description. It first makes the I2C device if there is none, or takes the SPI
 * device from spidev. Leftover parameters that the chip lacks are removed from @description.
 */
enum status place_bind(const struct place *place, struct description *description)
{
	enum status status;
	bool make;
	int error;

	if (prepare_trial(place, description))
		return STATUS_FAILED;

	binding_lock();
	make = place->adapter && !exists(place->path, ".");
	error = make ? -make_device(place) : 0;
	status = error ? fail("cannot make the device %s: %s", place->device, strerror(error)) :
			 try_and_tell(place, description);
	if (status && make && !error)
		delete_device(place);
	if (status)
		place_offer_to_spidev(place);
	binding_unlock();
	panels_forget();
	return status;
}

/* Ends a trial: the device gets its own driver and description again, or goes if we made it. */
void place_release(const struct place *place)
{
	struct description own;

	description_of_device(&own, place->path);
	binding_lock();
	if (place_is_made(place)) {
		delete_device(place);
	} else {
		place_unbind(place);
		if (!own.model || load_driver(place, own.model->driver))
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
