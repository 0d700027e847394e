// Counts on an LTM-8522, with one of the usual bugs. The voltage on A0 chooses it: none at 0 V, and the next at each further volt.
enum Bug { NONE, SHORT_FRAME, NO_PIN_MODE, RECURSION, WAITS };

const int dataPin = 4, clockPin = 5, buttonPin = 2;
const byte numerals[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
Bug bug;

void send(byte bits, int count) {
  for (int bit = 0; bit < count; bit++) {
    digitalWrite(dataPin, (bits >> bit) & 1);
    digitalWrite(clockPin, HIGH);
    digitalWrite(clockPin, LOW);
  }
}

int sum(int count) { volatile int local = count; return count ? sum(count - 1) + local : 0; }

void setup() {
  Serial.begin(9600);
  bug = Bug((analogRead(A0) + 100) / 205);
  pinMode(buttonPin, INPUT_PULLUP);
  pinMode(LED_BUILTIN, OUTPUT);
  while (bug == WAITS && digitalRead(buttonPin)) {}
  delay(1500);
  pinMode(dataPin, OUTPUT);
  if (bug != NO_PIN_MODE)
    pinMode(clockPin, OUTPUT);
}

void loop() {
  static int number = 120;
  send(1, 1);
  for (int place = 100; place > 0; place /= 10)
    send(numerals[number / place % 10], 8);
  send(0, bug == SHORT_FRAME ? 10 : 11);
  Serial.println(sum(bug == RECURSION && number == 125 ? 1000 : 3));
  digitalWrite(LED_BUILTIN, number++ % 2);
  delay(200);
}
