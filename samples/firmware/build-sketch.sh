#!/bin/sh
# build-sketch.sh SKETCH.ino [OPTION...]: builds a sketch for an Uno with Debian's Arduino core, as the Arduino IDE does, and
# leaves its .hex and .elf in the current folder. Unlike in the IDE, a function must stand before its first use.
# The options are for the compiler, and replace -gdwarf-2 -flto.
set -eu
sketch=$1
shift
[ $# -gt 0 ] || set -- -gdwarf-2 -flto
name=$(basename "$sketch")
avr=/usr/share/arduino/hardware/arduino/avr
flags="-mmcu=atmega328p -DF_CPU=16000000L -DARDUINO=10819 -DARDUINO_ARCH_AVR -DDECIMAL_DIG=9 -Os -w
  -ffunction-sections -fdata-sections -I$avr/cores/arduino -I$avr/variants/standard"
for library in SPI Wire EEPROM SoftwareSerial; do flags="$flags -I$avr/libraries/$library/src"; done
cxx="-std=gnu++11 -fpermissive -fno-exceptions -fno-threadsafe-statics"

# The core is compiled once for all the sketches that are built in this folder.
if [ ! -f core.a ]; then
  mkdir -p core
  (
    cd core
    avr-gcc -c $flags "$@" -std=gnu11 $avr/cores/arduino/*.c $avr/libraries/Wire/src/utility/twi.c
    avr-gcc -c $flags "$@" -o pulse.o $avr/cores/arduino/wiring_pulse.S
    avr-g++ -c $flags "$@" $cxx $avr/cores/arduino/*.cpp $avr/libraries/SPI/src/*.cpp $avr/libraries/Wire/src/*.cpp \
      $avr/libraries/SoftwareSerial/src/*.cpp
  )
  avr-gcc-ar rcs core.a core/*.o
fi

avr-g++ -c $flags "$@" $cxx -include Arduino.h -o "$name.o" -x c++ "$sketch"
avr-gcc $flags "$@" -Wl,--gc-sections -o "$name.elf" "$name.o" core.a -lm
avr-objcopy -O ihex -R .eeprom "$name.elf" "$name.hex"
