#!/bin/sh
# build.sh SOURCE.c...: builds each for an Uno, and leaves its .hex and .elf in the current folder.
set -eu
for source; do
  name=$(basename "$source" .c)
  avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -std=gnu11 -Os -gdwarf-2 -Wall -Wextra -Werror -o "$name.elf" "$source"
  avr-objcopy -O ihex -R .eeprom "$name.elf" "$name.hex"
done
