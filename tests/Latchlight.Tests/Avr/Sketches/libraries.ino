// Uses the peripherals through Arduino's own libraries, and prints what each gives.
#include <EEPROM.h>
#include <Wire.h>

volatile int presses;

void setup() {
  Serial.begin(9600);
  Wire.begin();
  Wire.beginTransmission(0x68);
  Wire.write(0);
  Serial.println(Wire.endTransmission());
  Serial.println(Wire.requestFrom(0x68, 7));
  Serial.println(analogRead(A0));
  EEPROM.put(10, 123456L);
  long stored;
  Serial.println(EEPROM.get(10, stored));
  pinMode(2, INPUT_PULLUP);
  attachInterrupt(digitalPinToInterrupt(2), [] { presses++; }, FALLING);
  delay(1000);
  Serial.println(presses);
  Serial.println(Serial.parseInt());
  Serial.println(millis() / 100);
}

void loop() {}
