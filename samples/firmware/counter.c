// Counts seconds on a four-character HCMS display, and prints each count. A button from D2 to ground sets it back to zero.
// It is plain C for the Uno's ATmega328P, and needs no Arduino core.
#include <avr/io.h>
#include <util/delay.h>

#define BUTTON _BV(PD2)           // D2
#define DATA_IN _BV(PD6)          // D6
#define REGISTER_SELECT _BV(PD7)  // D7
#define CLOCK _BV(PB0)            // D8
#define CHIP_ENABLE _BV(PB1)      // D9

// Control word 0: bit 6 wakes the display, and the low four bits are its brightness.
#ifndef CONTROL_WORD
#define CONTROL_WORD 0x4F
#endif

// Five columns for each numeral, with the top row as bit 0.
static const uint8_t numerals[10][5] = {
  {0x3E, 0x51, 0x49, 0x45, 0x3E}, {0x00, 0x42, 0x7F, 0x40, 0x00}, {0x62, 0x51, 0x49, 0x49, 0x46},
  {0x22, 0x41, 0x49, 0x49, 0x36}, {0x18, 0x14, 0x12, 0x7F, 0x10}, {0x27, 0x45, 0x45, 0x45, 0x39},
  {0x3C, 0x4A, 0x49, 0x49, 0x30}, {0x01, 0x71, 0x09, 0x05, 0x03}, {0x36, 0x49, 0x49, 0x49, 0x36},
  {0x06, 0x49, 0x49, 0x29, 0x1E},
};

static void send(uint8_t byte) {
  for (uint8_t bit = 0x80; bit != 0; bit >>= 1) {
    if (byte & bit)
      PORTD |= DATA_IN;
    else
      PORTD &= ~DATA_IN;
    PORTB |= CLOCK;
    _delay_us(1);
    PORTB &= ~CLOCK;
  }
}

static void write_control(uint8_t word) {
  PORTD |= REGISTER_SELECT;
  PORTB &= ~CHIP_ENABLE;
  send(word);
  PORTB |= CHIP_ENABLE;
}

static void print(char character) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UDR0 = character;
}

static void show(uint16_t number) {
  PORTD &= ~REGISTER_SELECT;
  PORTB &= ~CHIP_ENABLE;
  for (uint16_t place = 1000; place != 0; place /= 10) {
    for (uint8_t column = 0; column < 5; column++)
      send(numerals[number / place % 10][column]);
  }
  PORTB |= CHIP_ENABLE;

  for (uint16_t place = 1000; place != 0; place /= 10)
    print('0' + number / place % 10);
  print('\n');
}

// Waits for a second, or until the button has been pressed and let go. Says whether it was.
static uint8_t wait_for_button(void) {
  for (uint8_t step = 0; step < 100; step++) {
    _delay_ms(10);
    if (!(PIND & BUTTON)) {
      while (!(PIND & BUTTON)) {}
      return 1;
    }
  }
  return 0;
}

int main(void) {
  PORTD = BUTTON;  // the pull-up
  PORTB = CHIP_ENABLE;
  DDRD = DATA_IN | REGISTER_SELECT;
  DDRB = CLOCK | CHIP_ENABLE;
  UBRR0 = 8;  // 115200 baud
  UCSR0B = _BV(TXEN0);

  uint16_t seconds = 0;
  show(seconds);
  write_control(CONTROL_WORD);
  for (;;) {
    seconds = wait_for_button() ? 0 : seconds + 1;
    show(seconds);
  }
}
