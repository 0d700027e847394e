// Sleeps between the interrupts of timer 1, each of which puts the next count on D4 to D7.
#include <avr/sleep.h>

ISR(TIMER1_COMPA_vect) {
  static byte count;
  count++;
  for (byte bit = 0; bit < 4; bit++)
    digitalWrite(4 + bit, (count >> bit) & 1);
}

void setup() {
  DDRD = 0xF0;
  TCCR1B = 0;
  TCCR1A = 0;
  TCNT1 = 0;
  OCR1A = 2499;
  TIFR1 = _BV(OCF1A);
  TIMSK1 = _BV(OCIE1A);
  TCCR1B = _BV(WGM12) | _BV(CS11);
}

void loop() {
  sleep_mode();
}
