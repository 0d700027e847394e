// Counts from 120 to 123 on an LTM-8522 whose ENABLE is tied low, and then stops.
#include <Arduino.h>
#include <avr/sleep.h>

const int dataPin = 11;   // PB3
const int clockPin = 13;  // PB5

// Segments A to G of each numeral, with A as bit 0.
const byte numerals[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

void sendBits(byte bits, int count) {
  for (int i = 0; i < count; i++) {
    digitalWrite(dataPin, (bits >> i) & 1);
    digitalWrite(clockPin, HIGH);
    digitalWrite(clockPin, LOW);
  }
}

void show(int number) {
  sendBits(1, 1);  // the start bit
  sendBits(numerals[number / 100], 8);
  sendBits(numerals[number / 10 % 10], 8);
  sendBits(numerals[number % 10], 8);
  sendBits(0, 8);  // the spare outputs
  sendBits(0, 3);  // Make this 2 to see the commonest fault: 35 clocks where 36 are needed.
}

void setup() {
  pinMode(dataPin, OUTPUT);
  pinMode(clockPin, OUTPUT);
  for (int number = 120; number <= 123; number++) {
    delay(10);
    show(number);
  }
}

void loop() {
  // simavr ends when the processor sleeps with interrupts off.
  cli();
  sleep_mode();
}
