// Counts without a fault, in one of several less usual ways. The voltage on A0 chooses the way, in steps of 1 V.
enum Habit { START_BYTE, SLOW_ARITHMETIC, TOP_BIT_UNUSED };

const byte numerals[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

// An LTM-8522 has DATA on D4 and CLOCK on D5. The start bit is the byte 0x01, so that a frame takes six bytes.
void sendBytes(int number) {
  shiftOut(4, 5, MSBFIRST, 1);
  for (int place = 100; place > 0; place /= 10)
    shiftOut(4, 5, LSBFIRST, numerals[number / place % 10]);
  shiftOut(4, 5, MSBFIRST, 0);
  shiftOut(4, 5, MSBFIRST, 0);
}

void sendBits(byte bits, byte count) {
  for (; count > 0; count--, bits >>= 1) {
    bitWrite(PORTD, 4, bits & 1);
    delayMicroseconds(3);
    bitSet(PORTD, 5);
    delayMicroseconds(3);
    bitClear(PORTD, 5);
  }
}

// The port is so fast that the divisions between the digits make the clock uneven.
void sendByPort(int number) {
  sendBits(1, 1);
  for (int place = 100; place > 0; place /= 10)
    sendBits(numerals[number / place % 10], 8);
  sendBits(number / 1000, 8);
  sendBits(0, 3);
}

// Two TIL311s have their data on D8 to D11, and their strobes on D12 and D13. A die never sets D11.
void sendDice(int number) {
  for (int strobe = 12; strobe <= 13; strobe++) {
    for (int bit = 0; bit < 4; bit++)
      digitalWrite(8 + bit, ((number - 1) % 6 + 1) >> bit & 1);
    digitalWrite(strobe, LOW);
    digitalWrite(strobe, HIGH);
  }
}

void setup() {
  Habit habit = Habit((analogRead(A0) + 100) / 205);
  if (habit == TOP_BIT_UNUSED) {
    PORTB = 0x30;
    DDRB = 0x3F;
  } else {
    DDRD = 0x30;
  }

  for (int number = 100; number <= 123; number++) {
    delay(50);
    (habit == START_BYTE ? sendBytes : habit == SLOW_ARITHMETIC ? sendByPort : sendDice)(number);
  }
}

void loop() {}
