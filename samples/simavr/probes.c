// Tells simavr which processor this is and which pins to record. It adds nothing to the flash image.
#include <simavr/avr/avr_mcu_section.h>

AVR_MCU(F_CPU, "atmega328p");
AVR_MCU_VCD_FILE("counter.vcd", 1000);
AVR_MCU_VCD_PORT_PIN('B', 3, "DATA");
AVR_MCU_VCD_PORT_PIN('B', 5, "CLOCK");
