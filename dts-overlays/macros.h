/* SPDX-License-Identifier: GPL-2.0-only */
/* Shorthand for the firmware's parameter syntax. Every overlay labels its panel "oled". */

#define ACTIVE_HIGH	0
#define ACTIVE_LOW	1

#define STRING(...)	#__VA_ARGS__

/* The parameter's value becomes a property that is otherwise absent. */
#define NUMBER(name)		name = <&oled>, STRING(solomon,name:0)

/* Parts of a preset. */
#define COMPATIBLE(...)		<&oled>, STRING(compatible=__VA_ARGS__)
#define SET(name, value)	<&oled>, STRING(solomon,name:0=value)
#define GLASS(w, h, x)		SET(width, w), SET(height, h), SET(col-offset, x)

/* Makes or replaces one of the panel's GPIO properties. */
#define LINE(name, polarity)	<&oled>, STRING(name-gpios:0=), <&gpio>, <&oled>, STRING(name-gpios:4), \
				<&oled>, STRING(name-gpios:8=polarity)

/* The stock overlays spell their pins in two ways. */
#define PIN(name, ...)		name##_pin = __VA_ARGS__; name-gpio = __VA_ARGS__

/* Shared by the bare glass and by the bonnet, which adds a reset line. */
#define SSD1305_128X32		COMPATIBLE(solomon,ssd1305-panel), GLASS(128, 32, 4), SET(com-pins, 1), \
				SET(clock, 0x80), SET(precharge, 0xd2), SET(vcomh, 0x34)
