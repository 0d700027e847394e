// Sends floating-point results with shiftOut, and prints them, while the core's timer interrupt keeps time.
void setup() {
  pinMode(6, OUTPUT);
  pinMode(8, OUTPUT);
  pinMode(A2, OUTPUT);
  Serial.begin(115200);
}

void loop() {
  static float x = 0.3;
  x = 3.9 * x * (1 - x);
  float value = sin(x) * exp(x) + pow(x, 1.5) / log(x + 2) + random(1000);
  digitalWrite(A2, LOW);
  for (byte index = 0; index < sizeof value; index++)
    shiftOut(6, 8, index % 2 ? MSBFIRST : LSBFIRST, ((byte *)&value)[index]);
  digitalWrite(A2, HIGH);
  Serial.println(value, 4);
  delay(2);
}
