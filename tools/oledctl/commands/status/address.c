// SPDX-License-Identifier: GPL-2.0-only
/* The address at which others most likely reach this machine. */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>

#include "commands/status/status.h"

/* The interface of the cheapest default route; empty if there is none. */
static void find_default_route(char interface[IF_NAMESIZE])
{
	FILE *routes = fopen("/proc/net/route", "re");
	unsigned int mask, metric, cheapest = UINT_MAX;
	char line[256], name[IF_NAMESIZE];

	*interface = '\0';
	if (!routes)
		return;
	while (fgets(line, sizeof(line), routes)) {
		/* Iface Destination Gateway Flags RefCnt Use Metric Mask */
		if (sscanf(line, "%15s %*x %*x %*x %*d %*d %u %x", name, &metric, &mask) != 3 ||
		    mask || metric >= cheapest)
			continue;
		cheapest = metric;
		snprintf(interface, IF_NAMESIZE, "%s", name);
	}
	fclose(routes);
}

static const void *number_of(const struct sockaddr *address)
{
	if (address->sa_family == AF_INET)
		return &((const struct sockaddr_in *)address)->sin_addr;
	return &((const struct sockaddr_in6 *)address)->sin6_addr;
}

/* Higher is better, and 0 is of no use. A bridge for containers is not the way out. */
static int rank(const struct ifaddrs *entry, const char *default_route)
{
	if (!entry->ifa_addr || entry->ifa_flags & IFF_LOOPBACK ||
	    !(entry->ifa_flags & IFF_RUNNING))
		return 0;
	if (entry->ifa_addr->sa_family == AF_INET)
		return strcmp(entry->ifa_name, default_route) ? 2 : 3;
	return entry->ifa_addr->sa_family == AF_INET6 &&
	       !IN6_IS_ADDR_LINKLOCAL((const struct in6_addr *)number_of(entry->ifa_addr));
}

void find_address(char address[INET6_ADDRSTRLEN])
{
	char default_route[IF_NAMESIZE];
	struct ifaddrs *entries;
	int best = 0;

	snprintf(address, INET6_ADDRSTRLEN, "no address");
	if (getifaddrs(&entries))
		return;
	find_default_route(default_route);
	for (const struct ifaddrs *entry = entries; entry; entry = entry->ifa_next) {
		if (rank(entry, default_route) <= best)
			continue;
		best = rank(entry, default_route);
		inet_ntop(entry->ifa_addr->sa_family, number_of(entry->ifa_addr), address,
			  INET6_ADDRSTRLEN);
	}
	freeifaddrs(entries);
}
