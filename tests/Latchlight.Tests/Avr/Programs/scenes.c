// Small scenes for the tests of the chip. The first byte on the serial port chooses one, which prints what it saw.
#include <avr/eeprom.h>
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <avr/wdt.h>
#include <math.h>
#include <stdlib.h>
#include <util/delay.h>

volatile uint8_t ticks, order[4], served;
static uint8_t scene __attribute__((section(".noinit")));

static void put(char character) {
  loop_until_bit_is_set(UCSR0A, UDRE0);
  UCSR0A = _BV(TXC0);
  UDR0 = character;
  loop_until_bit_is_set(UCSR0A, TXC0);
}

static void print(long number) {
  char text[12];
  for (char *next = ltoa(number, text, 10); *next; next++) put(*next);
  put(' ');
}

ISR(INT0_vect) { order[served++ & 3] = INT0_vect_num; }
ISR(PCINT0_vect) { order[served++ & 3] = PCINT0_vect_num; }
ISR(TIMER1_COMPA_vect, ISR_NAKED) { asm volatile("sbi %0, 5 \n reti" ::"I"(_SFR_IO_ADDR(PINB))); }
ISR(WDT_vect) { ticks++; }

static void nap(uint8_t mode) {
  set_sleep_mode(mode);
  sei();
  sleep_mode();
}

static __attribute__((noinline)) uint8_t recurse(uint16_t depth) {
  volatile uint8_t local = depth;
  return depth ? recurse(depth - 1) + local : 0;
}

static __attribute__((noinline)) void use_large_array(void) {
  volatile uint8_t array[2100];
  array[2099] = 1;
  ticks = array[2099];
}

static void compute(void) {
  volatile float two = 2, angle = 0.5;
  print(lround(sqrt(two) * 1e6));
  print(lround(sin(angle) * 1e5));
  print(lround(exp(two) * 1e4));
  print(lround(-1e6 / (two + 5)));
}

static void tick_asleep(void) {
  DDRB = _BV(PB5);
  OCR1A = 999;
  TCCR1B = _BV(WGM12) | _BV(CS10);
  TIMSK1 = _BV(OCIE1A);
  for (;;) nap(SLEEP_MODE_IDLE);
}

static void serve_in_order(void) {
  DDRB = _BV(PB0);
  DDRD = _BV(PD2);
  EICRA = _BV(ISC00);
  EIMSK = _BV(INT0);
  PCMSK0 = _BV(PCINT0);
  PCICR = _BV(PCIE0);
  PORTB = _BV(PB0);
  PORTD = _BV(PD2);

  // One instruction runs after SEI, and one after each RETI.
  uint8_t first, second, third;
  asm volatile("sei \n lds %0, served \n lds %1, served \n lds %2, served" : "=r"(first), "=r"(second), "=r"(third));
  print(order[0]), print(order[1]), print(first), print(second), print(third);
}

static void wait_for_button(void) {
  PORTD = _BV(PD2);
  EIMSK = _BV(INT0);
  TCCR1B = _BV(CS12) | _BV(CS10);
  nap(SLEEP_MODE_PWR_DOWN);
  cli();
  print(TCNT1);
}

static void wake_by_watchdog(void) {
  WDTCSR = _BV(WDCE) | _BV(WDE);
  WDTCSR = _BV(WDIE) | _BV(WDP1);
  DDRB = _BV(PB5);
  for (;;) nap(SLEEP_MODE_PWR_DOWN), PINB = _BV(PB5);
}

static void survive_reset(void) {
  print(MCUSR), print(eeprom_read_byte((uint8_t *)1000));
  if (MCUSR & _BV(WDRF)) return;
  eeprom_write_byte((uint8_t *)1000, 42);
  wdt_enable(WDTO_15MS);
  for (uint8_t turn = 0; turn < 5; turn++) {
    _delay_ms(10);
    wdt_reset();
  }
  DDRB = PORTB = _BV(PB5);
}

int main(void) {
  UBRR0 = 0;
  UCSR0B = _BV(RXEN0) | _BV(TXEN0);
  if (!(MCUSR & _BV(WDRF))) {
    loop_until_bit_is_set(UCSR0A, RXC0);
    scene = UDR0;
  }

  switch (scene) {
    case 'f': compute(); break;
    case 't': tick_asleep(); break;
    case 'i': serve_in_order(); break;
    case 'b': wait_for_button(); break;
    case 'w': wake_by_watchdog(); break;
    case 'r': survive_reset(); break;
    case 'd': print(recurse(300)); break;
    case 'o': print(recurse(3000)); break;
    case 'a': use_large_array(); break;
    case 'j': ((void (*)(void))0x3000)(); break;
    case '0': asm volatile("jmp 0"); break;
    case 'p': *(volatile uint8_t *)0x1234 = 1; break;
    case 'h': TCCR0B = _BV(CS00); TIMSK0 = _BV(TOIE0); sei(); break;
  }

  for (;;) {}
}
