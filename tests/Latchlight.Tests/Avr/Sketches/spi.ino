// Sends the same bytes in each SPI mode, bit order and speed. Each mode has a select line of its own, from D4 to D7.
#include <SPI.h>

const byte modes[] = {SPI_MODE0, SPI_MODE1, SPI_MODE2, SPI_MODE3};

void finish(byte select) {
  delayMicroseconds(2);
  digitalWrite(select, HIGH);
}

void setup() {
  PORTD = DDRD = 0xF0;
  SPI.begin();
  for (byte mode = 0; mode < 4; mode++) {
    for (long hertz = 8000000; hertz >= 125000; hertz /= 2) {
      SPI.beginTransaction(SPISettings(hertz, MSBFIRST, modes[mode]));
      digitalWrite(4 + mode, LOW);
      SPI.transfer(0xC5);
      SPI.setBitOrder(LSBFIRST);
      SPI.transfer(0x1E);
      finish(4 + mode);
      SPI.endTransaction();
    }
  }
}

void loop() {}
