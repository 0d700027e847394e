// The counter with a common bug: its control word sets the brightness, but leaves out bit 6, which wakes the display.
#define CONTROL_WORD 0x0F
#include "counter.c"
