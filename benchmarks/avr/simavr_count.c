// simavr_count FIRMWARE.hex SECONDS: runs an Uno's firmware in simavr as fast as it can, and prints how many edges D2 to D13
// made. Counting is the least that a listener can do, so the time is simavr's own.
#include <stdio.h>
#include <stdlib.h>
#include <simavr/avr_ioport.h>
#include <simavr/sim_avr.h>
#include <simavr/sim_hex.h>

static unsigned long edges;

static void count_edge(avr_irq_t *pin, uint32_t level, void *unused) { edges += (pin->value ^ level) & 1; }

int main(int count, char **arguments) {
  uint32_t size, start;
  uint8_t *code = count == 3 ? read_ihex_file(arguments[1], &size, &start) : NULL;
  if (!code) return 2;

  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr->frequency = 16000000;
  avr_loadcode(avr, code, size, start);
  for (int pin = 2; pin <= 13; pin++)
    avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(pin < 8 ? 'D' : 'B'), pin % 8), count_edge, NULL);

  avr_cycle_count_t end = atof(arguments[2]) * avr->frequency;
  while (avr->cycle < end) {
    if (avr_run(avr) != cpu_Running) return 1;
  }

  printf("%lu\n", edges);
}
