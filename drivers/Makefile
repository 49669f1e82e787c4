# SPDX-License-Identifier: GPL-2.0-only

include $(dir $(lastword $(MAKEFILE_LIST)))compat.mk

obj-$(CONFIG_DRM_OLED) += oled-core.o
oled-core-y := \
	bus/bus.o \
	bus/init-sequence.o \
	bus/line.o \
	bus/parallel.o \
	bus/pin.o \
	bus/prices.o \
	bus/report.o \
	controllers/levels.o \
	controllers/paged.o \
	controllers/raster.o \
	controllers/sinowealth.o \
	controllers/steps.o \
	drm/backlight.o \
	drm/buffer.o \
	drm/driver.o \
	drm/kms.o \
	drm/plane.o \
	drm/probe.o \
	drm/sysfs.o \
	drm/trial.o \
	drm/vblank.o \
	frame/bands.o \
	frame/canvas.o \
	frame/diff.o \
	frame/grid.o \
	frame/image.o \
	frame/kept-window.o \
	frame/picture.o \
	frame/pixels.o \
	frame/plan.o \
	frame/ram.o \
	frame/scroll.o \
	panel/costs.o \
	panel/description.o \
	panel/idle.o \
	panel/mistakes.o \
	panel/option.o \
	panel/panel.o \
	panel/power.o \
	panel/properties.o \
	panel/recovery.o \
	panel/send.o \
	panel/sequence.o \
	panel/supplies.o \
	panel/wiring.o
oled-core-$(CONFIG_DRM_FBDEV_EMULATION) += \
	drm/fbdev.o \
	drm/fbdev-console.o \
	drm/fbdev-draw.o \
	drm/fbdev-mmap.o \
	drm/fbdev-show.o \
	drm/fbdev-timer.o
oled-core-$(if $(CONFIG_I2C),y) += bus/i2c.o
oled-core-$(CONFIG_SPI_MASTER) += bus/spi.o

obj-$(CONFIG_DRM_OLED_SH1106) += oled-sh1106.o
oled-sh1106-y := controllers/sh1106.o

obj-$(CONFIG_DRM_OLED_SH1107) += oled-sh1107.o
oled-sh1107-y := controllers/sh1107.o

obj-$(CONFIG_DRM_OLED_SH1122) += oled-sh1122.o
oled-sh1122-y := controllers/sh1122.o

obj-$(CONFIG_DRM_OLED_SSD1305) += oled-ssd1305.o
oled-ssd1305-y := controllers/ssd1305.o

obj-$(CONFIG_DRM_OLED_SSD1306) += oled-ssd1306.o
oled-ssd1306-y := controllers/ssd1306.o

obj-$(CONFIG_DRM_OLED_SSD1309) += oled-ssd1309.o
oled-ssd1309-y := controllers/ssd1309.o

obj-$(CONFIG_DRM_OLED_SSD1315) += oled-ssd1315.o
oled-ssd1315-y := controllers/ssd1315.o

obj-$(CONFIG_DRM_OLED_SSD1316) += oled-ssd1316.o
oled-ssd1316-y := controllers/ssd1316.o

obj-$(CONFIG_DRM_OLED_SSD1320) += oled-ssd1320.o
oled-ssd1320-y := controllers/ssd1320.o

obj-$(CONFIG_DRM_OLED_SSD1322) += oled-ssd1322.o
oled-ssd1322-y := controllers/ssd1322.o

obj-$(CONFIG_DRM_OLED_SSD1325) += oled-ssd1325.o
oled-ssd1325-y := controllers/ssd1325.o

obj-$(CONFIG_DRM_OLED_SSD1327) += oled-ssd1327.o
oled-ssd1327-y := controllers/ssd1327.o

obj-$(CONFIG_DRM_OLED_SSD1331) += oled-ssd1331.o
oled-ssd1331-y := controllers/ssd1331.o

obj-$(CONFIG_DRM_OLED_SSD1332) += oled-ssd1332.o
oled-ssd1332-y := controllers/ssd1332.o

obj-$(CONFIG_DRM_OLED_SSD1351) += oled-ssd1351.o
oled-ssd1351-y := controllers/ssd1351.o

obj-$(CONFIG_DRM_OLED_SSD1362) += oled-ssd1362.o
oled-ssd1362-y := controllers/ssd1362.o
