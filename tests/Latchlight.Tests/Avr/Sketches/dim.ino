// Dims all six PWM pins, each to a duty of its own.
void setup() {
  analogWrite(3, 20);
  analogWrite(5, 64);
  analogWrite(6, 128);
  analogWrite(9, 100);
  analogWrite(10, 200);
  analogWrite(11, 250);
}

void loop() {}
