// Never rests: it works out a number in floating point, formats it, and shifts it into an eight-character HCMS display.
const int dataPin = 6, registerSelect = 7, clockPin = 8, enable = 9;

// Five columns for each numeral, with the top row as bit 0.
const byte numerals[10][5] PROGMEM = {
  {0x3E, 0x51, 0x49, 0x45, 0x3E}, {0x00, 0x42, 0x7F, 0x40, 0x00}, {0x62, 0x51, 0x49, 0x49, 0x46},
  {0x22, 0x41, 0x49, 0x49, 0x36}, {0x18, 0x14, 0x12, 0x7F, 0x10}, {0x27, 0x45, 0x45, 0x45, 0x39},
  {0x3C, 0x4A, 0x49, 0x49, 0x30}, {0x01, 0x71, 0x09, 0x05, 0x03}, {0x36, 0x49, 0x49, 0x49, 0x36},
  {0x06, 0x49, 0x49, 0x29, 0x1E},
};

void show(unsigned long number) {
  char text[11];
  sprintf(text, "%08lu", number);
  digitalWrite(registerSelect, LOW);
  digitalWrite(enable, LOW);
  for (int place = 0; place < 8; place++) {
    for (int column = 0; column < 5; column++)
      shiftOut(dataPin, clockPin, MSBFIRST, pgm_read_byte(&numerals[text[place] - '0'][column]));
  }
  digitalWrite(enable, HIGH);
}

void setup() {
  digitalWrite(enable, HIGH);
  for (int pin = dataPin; pin <= enable; pin++)
    pinMode(pin, OUTPUT);
  show(0);
  digitalWrite(registerSelect, HIGH);
  digitalWrite(enable, LOW);
  shiftOut(dataPin, clockPin, MSBFIRST, 0x4F);
  shiftOut(dataPin, clockPin, MSBFIRST, 0x4F);
  digitalWrite(enable, HIGH);
}

void loop() {
  static unsigned int step;
  step++;
  show(1e7 * (1 + sin(step / 50.0)) + sqrt(step));
}
