// simavr_steps FLASH.bin END: runs the image in simavr until the word address END. After each instruction it prints the program
// counter, the cycle, SREG, the stack pointer and the 32 registers, and at the end the whole RAM.
#include <stdio.h>
#include <stdlib.h>
#include <simavr/sim_avr.h>

static void print_bytes(const uint8_t *bytes, int count) {
  for (int index = 0; index < count; index++) printf("%02X", bytes[index]);
  putchar('\n');
}

int main(int count, char **arguments) {
  static uint8_t flash[32768];
  FILE *file = count == 3 ? fopen(arguments[1], "rb") : NULL;
  if (!file || fread(flash, 1, sizeof flash, file) != sizeof flash) return 2;

  avr_t *avr = avr_make_mcu_by_name("atmega328p");
  avr_init(avr);
  avr_loadcode(avr, flash, sizeof flash, 0);
  for (int address = 0x100; address <= 0x8FF; address++) avr->data[address] = address * 7;
  while (avr->pc / 2 != (unsigned)atoi(arguments[2])) {
    if (avr_run(avr) != cpu_Running) return 1;
    int status = 0;
    for (int bit = 0; bit < 8; bit++) status |= !!avr->sreg[bit] << bit;
    printf("%04X %llu %02X %02X%02X ", avr->pc / 2, (unsigned long long)avr->cycle, status, avr->data[R_SPH], avr->data[R_SPL]);
    print_bytes(avr->data, 32);
  }

  print_bytes(avr->data + 0x100, 2048);
}
