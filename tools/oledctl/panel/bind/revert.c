// SPDX-License-Identifier: GPL-2.0-only
/* Ending trials. A panel goes back to how it was at boot, or to what has been saved since. */
#include "panel/bind/bind.h"
#include "panel/boot/boot.h"

static enum status revert_place(const struct place *place)
{
	char *pending __free(free) = pending_words(place);
	char **words __free(free) = words_of(pending ?: "");
	struct description description = { };

	if (!pending || place_check_free(place))
		return STATUS_FAILED;
	if (*pending && is_for_config_txt(place) && boot_has_panel(place)) {
		description_add_line(&description, pending);
		if (description.model)
			return wires_change(&description.wires, words, place, "") ?
			       STATUS_FAILED : place_bind(place, &description);
	}
	place_release(place);
	return STATUS_OK;
}

/* A trial that has ended since may have held one of the node's pins for another use. */
static void probe_again(const struct place *place)
{
	if (!place_has_own_model(place) || exists(place->path, "driver"))
		return;
	place_release(place);
	if (!exists(place->path, "driver"))
		notice("%s does not start as its node describes it; see `oledctl doctor`",
		       place->device);
}

static bool is_to_revert(const struct place *place, const struct panel *only)
{
	return (!only || !strcmp(only->path, place->path)) && !place_is_superseded(place);
}

/* Ends the trial of @only, or all trials if that is NULL. */
enum status revert_trials(const struct panel *only)
{
	struct snapshot **before __free(free) = NULL;
	const struct place *places = our_places();
	enum status status = STATUS_OK;
	size_t count = 0;

	for (const struct place *place = places; place; place = place->next) {
		bool as_booted = exists(place->path, "oled") && !place_is_on_trial(place);

		if (as_booted || !is_to_revert(place, only))
			continue;
		before = allocated(reallocarray(before, count + 1, sizeof(*before)));
		before[count++] = snapshot_take(place);
		status = revert_place(place) ?: status;
	}
	for (const struct place *place = places; place; place = place->next)
		if (is_to_revert(place, only))
			probe_again(place);
	/* The kernel has ended a trial by itself if its GPIO chip has gone. */
	for (const struct place *place = only ? NULL : spi_places(); place; place = place->next)
		place_offer_to_spidev(place);
	status = attach_saved_panels() ?: status;
	wait_for_udev();
	for (size_t i = 0; i < count; i++)
		snapshot_restore_settings(before[i]);
	return status;
}
