/* SPDX-License-Identifier: GPL-2.0-only */
/* Giving a panel another description while the system runs, and saving that description. */
#ifndef OLEDCTL_BIND_H
#define OLEDCTL_BIND_H

#include <signal.h>

#include "panel/conf/conf.h"

/* binding.c */
const sigset_t *hold_signals(void);
bool is_interrupted(void);
void binding_lock(void);
void binding_unlock(void);
enum status place_check_free(const struct place *place);
enum status place_check_parameters(const struct place *place, struct description *description);
enum status place_bind(const struct place *place, struct description *description);
enum status place_start(const struct place *place, struct description *description,
			struct panel **panel);
void place_offer_to_spidev(const struct place *place);
void place_unbind(const struct place *place);
void place_release(const struct place *place);

/* bus-users.c */
void tell_of_bus_users(const struct place *place, bool with_units,
		       void (*tell)(const char *finding, const char *advice));

/* snapshot.c */
struct snapshot *snapshot_take(const struct place *place);
void snapshot_restore_settings(const struct snapshot *snapshot);
void snapshot_restore(const struct snapshot *snapshot);

/* attach.c */
const struct saved_panel *saved_panel_at(const struct saved_panel *list, const struct place *place);
bool saved_panel_is_connected(const struct saved_panel *saved);
enum status attach_saved_panels(void);

/* entry.c */
bool is_for_config_txt(const struct place *place);
bool has_entry(const struct place *place);
void entry_print(const struct entry *entry);
enum status entry_save(const struct entry *entry);

/* pending.c */
void remember_until_boot(const struct entry *entry);
char *pending_words(const struct place *place);
bool place_is_superseded(const struct place *place);

/* revert.c */
enum status revert_trials(const struct panel *only);

#endif
