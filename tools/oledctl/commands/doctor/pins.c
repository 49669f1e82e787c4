// SPDX-License-Identifier: GPL-2.0-only
/* The doctor's search for others that want a GPIO of a panel or of its supplies. */
#include "commands/doctor/doctor.h"

static bool is_switched_supply(const struct claim *claim)
{
	return !strcmp(claim->node->compatible, "regulator-fixed");
}

static bool is_shared_line(const struct claim *claim)
{
	return node_driver(claim->node) &&
	       (!strcmp(claim->property, "reset-gpios") || !strcmp(claim->property, "dc-gpios"));
}

/* Regulators count the users of an enable line, and our panels those of reset and D/C. */
static bool may_share(const struct claim *one, const struct claim *other)
{
	return (is_switched_supply(one) && is_switched_supply(other)) ||
	       (is_shared_line(one) && is_shared_line(other) &&
		!strcmp(one->property, other->property));
}

static const struct claim *rival_of(const struct claim *claim)
{
	for (const struct claim *other = claims(); other; other = other->next)
		if (other != claim && other->controller == claim->controller &&
		    !strcmp(other->line, claim->line) && !may_share(claim, other))
			return other;
	return NULL;
}

/* The overlay's parameter for a line, without "_pin". The caller frees it. */
static char *parameter_for(const struct claim *claim, const char *role)
{
	if (!strcmp(role, "data-gpios"))
		return text("d%u", claim->index);
	return text("%.*s", (int)strcspn(role, "-"), role);
}

static void advise(const struct claim *claim, const char *role, const struct claim *rival)
{
	char *parameter __free(free) = parameter_for(claim, role);
	bool spi0 = node_has_alias(rival->node, "spi0");

	if (!is_pi_gpio_controller(claim->controller->path)) {
		report(NEXT, "move the wire to a free GPIO, or disable the other device");
		return;
	}
	report(NEXT, "move the wire to a free GPIO and give that as %s_pin", parameter);
	if (spi0 && !strcmp(claim->line, "9"))
		report(NEXT, "or, if nothing reads from SPI0, add dtoverlay=spi0-2cs,no_miso");
	else if (spi0 && !strcmp(claim->line, "7"))
		report(NEXT, "or, if nothing is on CE1, add dtoverlay=spi0-1cs");
	else if (!spi0 && !node_driver(rival->node) && !is_switched_supply(rival))
		report(NEXT, "or remove the line of config.txt that enables the other device");
}

/* @role: the panel's property that leads to the claim. */
static void examine_claim(const struct claim *claim, const char *role, const char *name, bool bound)
{
	const struct claim *rival = rival_of(claim);

	if (!rival)
		return;
	if (bound)
		report(NOTE, "%s: %s shares GPIO %s with %s (%s), so either may fail", name, role,
		       claim->line, node_name(rival->node->path), rival->property);
	else
		report(FAULT, "%s: %s needs GPIO %s, which %s holds (%s)", name, role, claim->line,
		       node_name(rival->node->path), rival->property);
	advise(claim, role, rival);
}

static void examine_supply(const struct node *panel, const char *role, const char *name, bool bound)
{
	const struct node *supply = node_with_phandle(read_cell(panel->path, role));

	for (const struct claim *claim = claims(); claim; claim = claim->next)
		if (claim->node == supply)
			examine_claim(claim, role, name, bound);
}

/* A panel that is @bound got its pins: the kernel is not strict, or the other device lost. */
void examine_pins(const struct node *panel, const char *name, bool bound)
{
	char **supplies __free(free) = all_matches(panel->path, "*-supply");

	for (const struct claim *claim = claims(); claim; claim = claim->next)
		if (claim->node == panel)
			examine_claim(claim, claim->property, name, bound);
	for (char **supply = supplies; *supply; supply++)
		examine_supply(panel, last_part(*supply), name, bound);
}
