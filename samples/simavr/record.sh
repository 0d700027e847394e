#!/bin/sh
# Builds the sketch for an Uno, runs it in simavr, and leaves counter.vcd in the current folder.
set -eu
here=$(dirname "$0")
avr=/usr/share/arduino/hardware/arduino/avr
core=$avr/cores/arduino

avr-gcc -mmcu=atmega328p -DF_CPU=16000000L -Os -w -I"$core" -I"$avr/variants/standard" -idirafter /usr/include \
  -Wl,--section-start=.mmcu=0x910000 -o counter.elf \
  "$here/probes.c" "$core/main.cpp" "$core/wiring.c" "$core/wiring_digital.c" "$core/hooks.c" \
  -x c++ "$here/counter.ino"
simavr counter.elf
