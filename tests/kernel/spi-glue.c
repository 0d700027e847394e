// SPDX-License-Identifier: GPL-2.0 OR MIT
// Stands in for a device tree: puts spi-gpio on a Pi's SPI0 lines of the simulated chip, and spidev on that bus.
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/spi/spi_gpio.h>

static struct gpiod_lookup_table lines = {
  .dev_id = "spi_gpio.0",
  .table = {
    GPIO_LOOKUP("header", 11, "sck", GPIO_ACTIVE_HIGH),
    GPIO_LOOKUP("header", 10, "mosi", GPIO_ACTIVE_HIGH),
    GPIO_LOOKUP("header", 8, "cs", GPIO_ACTIVE_HIGH),
    {},
  },
};

static int __init glue_init(void)
{
  struct spi_gpio_platform_data bus = { .num_chipselect = 1 };
  // spidev binds only to the names on its list.
  struct spi_board_info device = { .modalias = "dh2228fv", .max_speed_hz = 5000000 };
  struct platform_device *platform;
  struct device *controller;

  gpiod_add_lookup_table(&lines);
  platform = platform_device_register_data(NULL, "spi_gpio", 0, &bus, sizeof(bus));
  if (IS_ERR(platform))
    return PTR_ERR(platform);
  controller = device_find_any_child(&platform->dev);
  return controller && spi_new_device(container_of(controller, struct spi_controller, dev), &device) ? 0 : -ENODEV;
}

module_init(glue_init);
MODULE_LICENSE("Dual MIT/GPL");
