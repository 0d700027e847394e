#!/usr/bin/env bash
# Remakes the pictures in this folder with the tool. Chromium only sets the five families side by side.
set -euo pipefail
images=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

dotnet build "$images/../../src/Latchlight.Cli" --output "$work/tool" --verbosity quiet
show() { dotnet "$work/tool/Latchlight.Cli.dll" show "$@" >/dev/null; }

show "Hello from Latchlight" --scroll --brightness 100 --out "$images/scroll.gif"

# The design is over its limits on purpose, for which the tool exits 1.
dotnet "$work/tool/Latchlight.Cli.dll" power --part M5451 --vled 5V --out "$images/safe-region.svg" >/dev/null || [ $? -eq 1 ]

dotnet "$work/tool/Latchlight.Cli.dll" wiring --part HCMS-2915 --host uno --out "$images/wiring.svg" >/dev/null

# ASCII, Latin-1 and Katakana, each starting a row of 32.
export LC_ALL=C.UTF-8
glyphs=""
for code in {32..126} 32 {160..255} 32 {65377..65439}; do
  glyphs+=$(printf '%b' "$(printf '\\u%04x' "$code")")
done
show "$glyphs" --part HCMS-3977 --count 32 --brightness 100 --out "$images/font.png"

show " LATCHLIGHT " --part HCMS-3906 --count 3 --brightness 100 --out "$work/hcms.svg"
show "C0DE" --part TIL311 --count 4 --out "$work/til311.svg"
show "12:34" --part TSM5055 --out "$work/tsm.svg"
show "3.14" --part LTM-8522G --out "$work/ltm.svg"
show "5450" --part M5450 --out "$work/m5450.svg"

cat >"$work/families.html" <<'HTML'
<!doctype html>
<style>
  body { margin: 0; padding: 14px 20px; background: #16181d; color: #9aa3b2; font: 20px sans-serif; }
  div { display: flex; justify-content: center; margin-bottom: 14px; }
  figure { margin: 0; text-align: center; }
  img { display: block; height: 290px; margin-bottom: -12px; }
</style>
<div>
  <figure><img src="hcms.svg">HCMS-39xx and HCMS-29xx</figure>
  <figure><img src="til311.svg">TIL311</figure>
</div>
<div>
  <figure><img src="tsm.svg">TSM5x55</figure>
  <figure><img src="ltm.svg">LTM-85xx</figure>
  <figure><img src="m5450.svg">M5450 and M5451, on your own board</figure>
</div>
HTML

# Chromium's sandbox refuses to start as root.
options=(--headless --hide-scrollbars --user-data-dir="$work/profile" --window-size=1900,676)
[ "$(id -u)" -ne 0 ] || options+=(--no-sandbox)
chromium "${options[@]}" --screenshot="$images/families.png" "$work/families.html" 2>/dev/null
