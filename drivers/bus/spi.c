// SPDX-License-Identifier: GPL-2.0-only
/* SPI: 4-wire with a D/C line, or 3-wire with D/C as the first of nine bits */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/spi/spi.h>

#include "../compat.h"
#include "bus.h"
#include "line.h"

#define OLED_SPI_BUFFER_SIZE	SZ_16K

/* The longest of any chip (SH1106 p. 41) */
#define OLED_SPI_DC_NS		300
#define OLED_SPI_SETUP_NS	240
#define OLED_SPI_HOLD_NS	120

/* On a host without 9-bit words, eight words fill nine bytes. */
#define OLED_SPI_GROUP_WORDS	8
#define OLED_SPI_GROUP_BYTES	9

/**
 * struct oled_spi - a panel on SPI
 * @bus: the common part
 * @device: the device
 * @dc: the D/C line, or NULL on 3-wire
 * @hz: the clock
 * @earlier_mode: the device's SPI mode before the probe
 * @bits_per_word: 8, or 9 for 3-wire on a host that has such words
 * @data: 4-wire: the level of D/C for @buffer
 * @carry: packed 3-wire: the latest bits
 * @carry_bits: how many of them are not yet in @buffer
 * @len: bytes queued in @buffer
 * @size: length at which @buffer is full
 * @buffer: DMA-safe
 */
struct oled_spi {
	struct oled_bus bus;
	struct spi_device *device;
	struct oled_line *dc;
	u32 hz;
	u32 earlier_mode;
	u8 bits_per_word;
	bool data;
	u16 carry;
	unsigned int carry_bits;
	size_t len;
	size_t size;
	u8 *buffer;
};

#define to_oled_spi(b) container_of_const(b, struct oled_spi, bus)

static void oled_spi_send(struct oled_bus *bus)
{
	struct oled_spi *spi = to_oled_spi(bus);
	struct spi_transfer transfer = {
		.tx_buf = spi->buffer,
		.len = spi->len,
		.speed_hz = spi->hz,
		.bits_per_word = spi->bits_per_word,
	};

	if (spi->len && !bus->error)
		oled_bus_sent(bus, spi->len, spi_sync_transfer(spi->device, &transfer, 1));
	spi->len = 0;
}

static void oled_spi_4wire_drain(struct oled_bus *bus)
{
	struct oled_spi *spi = to_oled_spi(bus);
	size_t len = spi->len;
	ktime_t start;
	int ret;

	if (!len)
		return;

	guard(mutex)(&spi->dc->lock);

	start = ktime_get();
	/* With D/C wrong, pixels would be taken for commands. After an error nothing is sent. */
	ret = oled_gpio_set(spi->dc->gpio, spi->data);
	if (ret && !bus->error)
		oled_bus_sent(bus, 0, ret);
	ndelay(OLED_SPI_DC_NS);
	oled_spi_send(bus);
	ndelay(OLED_SPI_DC_NS);
	oled_bus_timed(bus, len, start);
}

static void oled_spi_4wire_put(struct oled_bus *bus, bool data, const u8 *bytes, size_t len)
{
	struct oled_spi *spi = to_oled_spi(bus);

	while (len) {
		size_t part;

		if (data != spi->data || spi->len == spi->size)
			oled_spi_4wire_drain(bus);

		part = min(len, spi->size - spi->len);
		memcpy(spi->buffer + spi->len, bytes, part);
		spi->data = data;
		spi->len += part;
		bytes += part;
		len -= part;
	}
}

static struct oled_traffic oled_spi_4wire_traffic(const struct oled_bus *bus, size_t commands,
						  size_t data)
{
	size_t transfers = DIV_ROUND_UP(commands, bus->max_data) +
			   DIV_ROUND_UP(data, bus->max_data);

	return (struct oled_traffic) { transfers, commands + data };
}

static void oled_spi_4wire_wake(struct oled_bus *bus)
{
	oled_line_wake(to_oled_spi(bus)->dc);
}

static void oled_spi_4wire_park(struct oled_bus *bus)
{
	oled_line_park(to_oled_spi(bus)->dc);
}

static const struct oled_bus_ops oled_spi_4wire_ops = {
	.max_messages = 100,
	.put = oled_spi_4wire_put,
	.drain = oled_spi_4wire_drain,
	.traffic = oled_spi_4wire_traffic,
	.wake = oled_spi_4wire_wake,
	.park = oled_spi_4wire_park,
};

static void oled_spi_pack_word(struct oled_spi *spi, u16 word)
{
	spi->carry = spi->carry << 9 | word;
	spi->carry_bits += 9;
	while (spi->carry_bits >= 8) {
		spi->carry_bits -= 8;
		spi->buffer[spi->len++] = spi->carry >> spi->carry_bits;
	}
}

/* A 9-bit word is priced as one byte, however it lies in the buffer. */
static void oled_spi_3wire_send(struct oled_bus *bus)
{
	struct oled_spi *spi = to_oled_spi(bus);
	size_t words = spi->len * bus->max_data / spi->size;
	ktime_t start = ktime_get();

	oled_spi_send(bus);
	oled_bus_timed(bus, words, start);
}

static void oled_spi_3wire_put(struct oled_bus *bus, bool data, const u8 *bytes, size_t len)
{
	struct oled_spi *spi = to_oled_spi(bus);

	while (len--) {
		u16 word = data << 8 | *bytes++;

		if (spi->bits_per_word == 9) {
			memcpy(spi->buffer + spi->len, &word, sizeof(word));
			spi->len += sizeof(word);
		} else {
			oled_spi_pack_word(spi, word);
		}

		/* The size is a whole number of groups, so this never splits a word. */
		if (spi->len == spi->size)
			oled_spi_3wire_send(bus);
	}
}

/* Only a flush drains, and it follows whole commands, so padding is never an argument. */
static void oled_spi_3wire_drain(struct oled_bus *bus)
{
	while (to_oled_spi(bus)->carry_bits)
		oled_spi_3wire_put(bus, false, &bus->rules.nop, 1);
	oled_spi_3wire_send(bus);
}

/* Commands and pixels share transfers, so a window costs its words alone. */
static struct oled_traffic oled_spi_3wire_traffic(const struct oled_bus *bus, size_t commands,
						  size_t data)
{
	return (struct oled_traffic) { data / bus->max_data, commands + data };
}

static const struct oled_bus_ops oled_spi_3wire_ops = {
	.max_messages = 512,
	.put = oled_spi_3wire_put,
	.drain = oled_spi_3wire_drain,
	.traffic = oled_spi_3wire_traffic,
};

static void oled_spi_restore_mode(void *data)
{
	struct oled_spi *spi = data;

	spi->device->mode = spi->earlier_mode;
	spi_setup(spi->device);
}

/* A trial that states D/C may follow spidev, which leaves the mode as its last program set it. */
static int oled_spi_init_mode(struct oled_spi *spi)
{
	static const struct {
		const char *property;
		u32 bit;
	} flags[] = {
		{ "spi-cpha", SPI_CPHA }, { "spi-cpol", SPI_CPOL }, { "spi-cs-high", SPI_CS_HIGH },
		{ "spi-lsb-first", SPI_LSB_FIRST }, { "spi-3wire", SPI_3WIRE },
	};
	struct spi_device *device = spi->device;
	size_t i;
	int ret;

	if (!spi->bus.rules.dc.stated)
		return 0;

	spi->earlier_mode = device->mode;
	ret = devm_add_action(&device->dev, oled_spi_restore_mode, spi);
	if (ret)
		return ret;

	device->mode &= ~SPI_MODE_USER_MASK;
	for (i = 0; i < ARRAY_SIZE(flags); i++)
		if (device_property_present(&device->dev, flags[i].property))
			device->mode |= flags[i].bit;

	ret = spi_setup(device);

	return ret ? oled_refuse(&device->dev, ret, "cannot set the SPI mode\n") : 0;
}

static int oled_spi_init_clock(struct oled_spi *spi)
{
	const struct oled_bus_rules *rules = &spi->bus.rules;
	struct spi_device *device = spi->device;

	spi->hz = rules->spi.hz ?: device->max_speed_hz ?: rules->spi.max_hz;
	if (spi->hz > rules->spi.max_hz && !rules->spi.overclock) {
		dev_info(&device->dev, "SPI clock lowered from %u kHz to the %s's %u kHz\n",
			 spi->hz / 1000, rules->chip_name, rules->spi.max_hz / 1000);
		spi->hz = rules->spi.max_hz;
	}
	if (spi->hz < OLED_SPI_MIN_HZ)
		return oled_refuse(&device->dev, -EINVAL,
				   "spi-max-frequency = %u is out of range: %u to %u\n",
				   spi->hz, OLED_SPI_MIN_HZ, rules->spi.max_hz);

	if (!device->cs_setup.value)
		device->cs_setup = (struct spi_delay) { OLED_SPI_SETUP_NS, SPI_DELAY_UNIT_NSECS };
	if (!device->cs_hold.value)
		device->cs_hold = (struct spi_delay) { OLED_SPI_HOLD_NS, SPI_DELAY_UNIT_NSECS };

	return 0;
}

static int oled_spi_init_words(struct oled_spi *spi)
{
	struct oled_bus *bus = &spi->bus;
	size_t limit = min_t(size_t, spi_max_transfer_size(spi->device), OLED_SPI_BUFFER_SIZE);

	spi->bits_per_word = 8;
	if (spi->dc) {
		bus->max_data = limit;
		spi->size = limit;
	} else if (spi_is_bpw_supported(spi->device, 9)) {
		spi->bits_per_word = 9;
		bus->max_data = limit / sizeof(u16);
		spi->size = bus->max_data * sizeof(u16);
	} else {
		bus->max_data = limit / OLED_SPI_GROUP_BYTES * OLED_SPI_GROUP_WORDS;
		spi->size = rounddown(limit, OLED_SPI_GROUP_BYTES);
	}

	if (!spi->size)
		return oled_refuse(bus->dev, -EOPNOTSUPP,
				   "transfers of %zu bytes cannot hold whole 9-bit words\n",
				   limit);

	return 0;
}

static int oled_spi_init_bus(struct oled_spi *spi)
{
	struct oled_bus *bus = &spi->bus;

	bus->ops = spi->dc ? &oled_spi_4wire_ops : &oled_spi_3wire_ops;
	bus->kind = spi->dc ? "spi" : "spi-3wire";
	snprintf(bus->summary, sizeof(bus->summary), "%s SPI at %u kHz",
		 spi->dc ? "4-wire" : "3-wire", spi->hz / 1000);

	return devm_oled_bus_start_prices(bus, OLED_MESSAGE_NS,
					  (spi->dc ? 8 : 9) * DIV_ROUND_UP(NSEC_PER_SEC, spi->hz));
}

struct oled_bus *devm_oled_spi_create(struct spi_device *device,
				      const struct oled_bus_rules *rules)
{
	struct device *dev = &device->dev;
	struct oled_spi *spi;
	int ret;

	spi = devm_kzalloc(dev, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return ERR_PTR(-ENOMEM);

	spi->device = device;
	spi->bus.dev = dev;
	spi->bus.rules = *rules;

	spi->dc = devm_oled_line_get_optional(dev, OLED_DC_LINE, &rules->dc);
	if (IS_ERR(spi->dc))
		return ERR_CAST(spi->dc);
	if (!spi->dc && !rules->spi.has_3wire)
		return ERR_PTR(oled_refuse(dev, -EINVAL,
					   "dc-gpios is missing, and the %s has only 4-wire SPI\n",
					   rules->chip_name));

	ret = oled_spi_init_mode(spi) ?: oled_spi_init_clock(spi) ?: oled_spi_init_words(spi) ?:
	      oled_spi_init_bus(spi);
	if (ret)
		return ERR_PTR(ret);

	/* devm_kmalloc()'s header would double a buffer of whole pages. */
	spi->buffer = (u8 *)devm_get_free_pages(dev, GFP_KERNEL, get_order(spi->size));
	if (!spi->buffer)
		return ERR_PTR(-ENOMEM);

	return &spi->bus;
}
