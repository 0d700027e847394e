// Shows "FLOP" on an HCMS on the wiring guide's pins, with one of the usual bugs. The voltage on A1 chooses it, in steps of 0.5 V.
enum Bug { NONE, BLANK_HIGH, RESET_LOW, RS_LATE, NO_DOTS, BLANK_OPEN, LED_ON_RESET_PIN, CE_LEFT_LOW };

const int din = 2, clk = 3, ce = 4, rs = 5, blank = 6, reset = 7;
const byte dots[] = {0x7F, 9, 9, 1, 1, 0x7F, 64, 64, 64, 64, 0x3E, 65, 65, 65, 0x3E, 0x7F, 9, 9, 9, 6};
const byte awake[] = {0x4D};
Bug bug;

void write(bool isControl, const byte *bytes, int count) {
  if (bug != RS_LATE)
    digitalWrite(rs, isControl);
  digitalWrite(ce, LOW);
  digitalWrite(rs, isControl);
  for (int i = 0; i < count; i++)
    shiftOut(din, clk, MSBFIRST, bytes[i]);
  if (bug != CE_LEFT_LOW)
    digitalWrite(ce, HIGH);
}

void setup() {
  bug = Bug((analogRead(A1) + 50) / 102);
  for (int pin = din; pin <= reset; pin++) {
    if (pin != blank || bug != BLANK_OPEN)
      pinMode(pin, OUTPUT);
  }
  digitalWrite(ce, HIGH);
  digitalWrite(blank, bug == BLANK_HIGH);
  delay(1);
  digitalWrite(reset, bug != RESET_LOW);
  delay(1);
  if (bug != NO_DOTS)
    write(false, dots, sizeof dots);
  write(true, awake, 1);
}

void loop() {
  if (bug == LED_ON_RESET_PIN)
    digitalWrite(reset, millis() / 100 % 2);
}
