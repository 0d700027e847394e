using System.Globalization;
using System.Text;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Power;

namespace Latchlight.Guides;

/// <summary>Writes an Arduino sketch that shows one text. It uses only calls that every Arduino core has.</summary>
internal static class SketchWriter
{
    public static string Write(WiringGuide guide, string text, DotFont? font)
    {
        SignalPlan signals = guide.Signals;
        Face face = TextFaces.Of(guide.Panel, text, font: font).Single();
        SketchParts program = face switch
        {
            DotMatrixFace dots => Hcms(signals, dots),
            SegmentFace segments => M5450(signals, segments),
            _ => Til311(signals, (HexFace)face),
        };
        PanelPin[] outputs = [.. signals.WiredPins.Where(pin => pin.Kind != PinKind.DataOut)];
        IEnumerable<string> constants =
            outputs.Select(pin => $"const uint8_t {NameOf(pin)} = {NumberOf(signals.Pins[pin.Role])};");
        IEnumerable<string> starts = outputs.Select(pin => $"makeOutput({NameOf(pin)}, {Level(pin.IdlesHigh)});");
        string warning = guide.NeedsLevelShift ? "\n// The signals must pass through a level shifter." : "";
        return $$"""
            // Shows "{{Printable.Of(text)}}" on {{guide.Panel}}, wired to the {{guide.Host.Title}}.{{warning}}
            #include <Arduino.h>

            {{string.Join('\n', constants)}}

            {{program.Definitions}}

            // Some boards keep a level that is written before the mode, and so avoid a glitch. Others need it afterwards.
            void makeOutput(uint8_t pin, uint8_t level) {
              digitalWrite(pin, level);
              pinMode(pin, OUTPUT);
              digitalWrite(pin, level);
            }

            void setup() {
            {{Indent([.. starts, "", .. program.Setup])}}}

            void loop() {
            {{Indent(program.Loop)}}}

            """.ReplaceLineEndings("\n");
    }

    private static SketchParts Hcms(SignalPlan signals, DotMatrixFace face)
    {
        IEnumerable<string> characters = face.LitColumns.ToArray().Chunk(Glyph.Width)
            .Zip(face.Text!.Replace("\n", "", StringComparison.Ordinal).EnumerateRunes(), (columns, character) =>
                $"{string.Join(' ', columns.Select(column => $"0x{column:X2},"))}  // {Quote(character)}");
        string definitions = $$"""
            const int CHIPS = {{face.Panel.Chips / signals.Units}};  // Each IC of a chain drives four characters.
            const int COLUMNS = 20 * CHIPS;
            const uint8_t SERIAL_MODE = 0x80;  // Control word 1.
            const uint8_t AWAKE = {{face.Chips[0].Control0}};  // Control word 0. The low four bits are the brightness, 0 to 15.

            // Five columns for each character, from the left. Bit 0 is the top dot.
            const uint8_t DOTS[] PROGMEM = {
            {{Indent(characters)}}};

            void sendByte(uint8_t value) {
              for (int index = 7; index >= 0; index--) {
                digitalWrite(DIN_PIN, (value >> index) & 1);
                delayMicroseconds(2);
                digitalWrite(CLK_PIN, HIGH);
                delayMicroseconds(2);
                digitalWrite(CLK_PIN, LOW);
              }
            }

            // RS chooses the register as CE falls. The display takes the data when CE rises again, with CLK low.
            void beginWrite(uint8_t cePin, uint8_t registerSelect) {
              digitalWrite(RS_PIN, registerSelect);
              delayMicroseconds(2);
              digitalWrite(cePin, LOW);
            }

            void writeControl(uint8_t cePin, uint8_t value) {
              beginWrite(cePin, HIGH);
              for (int chip = 0; chip < CHIPS; chip++) sendByte(value);
              digitalWrite(cePin, HIGH);
            }

            void writeDots(uint8_t cePin, const uint8_t *columns) {
              beginWrite(cePin, LOW);
              for (int column = 0; column < COLUMNS; column++) sendByte(pgm_read_byte(columns + column));
              digitalWrite(cePin, HIGH);
            }
            """;
        List<string> setup = ["// The dots are random at power-up, so write them before waking the display."];
        for (int chain = 0; chain < signals.Units; chain++)
        {
            string enable = NameOf(signals.Wired(PinKind.Select, chain).Single());
            setup.Add($"writeControl({enable}, SERIAL_MODE);");
            setup.Add($"writeDots({enable}, {(chain == 0 ? "DOTS" : $"DOTS + {chain} * COLUMNS")});");
            setup.Add($"writeControl({enable}, AWAKE);");
        }

        return new(definitions, setup, []);
    }

    private static SketchParts M5450(SignalPlan signals, SegmentFace face)
    {
        // A TSM needs an even clock, so its waits must dwarf the time that digitalWrite takes.
        int halfPeriodMicroseconds = face.Panel.Part.Has(Spec.ClockDuty) ? 50 : 2;
        string definitions = $$"""
            // Sends a string of 0 and 1, skipping its spaces. The chip reads DATA as CLOCK rises.
            void sendBits(uint8_t dataPin, uint8_t clockPin, const char *bits) {
              for (; *bits; bits++) {
                if (*bits == ' ') continue;
                digitalWrite(dataPin, *bits == '1');
                delayMicroseconds({{halfPeriodMicroseconds}});
                digitalWrite(clockPin, HIGH);
                delayMicroseconds({{halfPeriodMicroseconds}});
                digitalWrite(clockPin, LOW);
              }
              digitalWrite(dataPin, LOW);
            }
            """;
        IEnumerable<int> modules = Enumerable.Range(0, face.Panel.Count);
        IReadOnlyList<int> banks = face.Panel.Board!.Banks;
        List<string> setup = ["// 35 zeros end any frame that was cut off by a reset."];
        setup.AddRange(modules.DistinctBy(module => Wired(PinKind.Clock, module))
            .Select(module => Send(module, new('0', M5450Sheet.DataBits))));

        List<string> frames = ["// A frame is a start bit and 35 data bits. A 1 lights its LED."];
        if (banks.Count == 0)
            frames.AddRange(modules.SelectMany(module => SendFrame(module, face.Shown(module, 0)!.Value)));
        foreach ((int index, int bankSwitch) in banks.Index())
        {
            frames.AddRange(modules.SelectMany(module =>
                SendFrame(module, (face.Shown(module, 0) | face.Shown(module, index + 1))!.Value | (1UL << (bankSwitch - 1)))));
            frames.Add($"delay(1);  // Bank {index + 1} is lit until the next frame.");
        }

        return banks.Count == 0 ? new(definitions, [.. setup, "", .. frames], []) : new(definitions, setup, frames);

        string Wired(PinKind kind, int module) => NameOf(signals.Wired(kind, module).Single());

        string Send(int module, string bits) =>
            $"sendBits({Wired(PinKind.Data, module)}, {Wired(PinKind.Clock, module)}, \"{bits}\");";

        IEnumerable<string> SendFrame(int module, ulong outputs)
        {
            ulong frame = face.Panel.Part.FrameOfOutputs(outputs);
            IEnumerable<char> bits = Enumerable.Range(0, M5450Sheet.DataBits).Select(bit => "01"[(int)((frame >> bit) & 1)]);
            string send = Send(module, string.Join(' ', bits.Chunk(8).Select(group => new string(group)).Prepend("1")));
            return signals.Wired(PinKind.Select, module).FirstOrDefault() is { } enable
                ? [Write(enable, isHigh: false), send, Write(enable, isHigh: true)]
                : [send];
        }
    }

    private static SketchParts Til311(SignalPlan signals, HexFace face)
    {
        const string Definitions = """
            void setInputs(uint8_t aPin, uint8_t bPin, uint8_t cPin, uint8_t dPin, uint8_t value) {
              digitalWrite(aPin, value & 1);
              digitalWrite(bPin, (value >> 1) & 1);
              digitalWrite(cPin, (value >> 2) & 1);
              digitalWrite(dPin, (value >> 3) & 1);
            }

            // A digit follows its inputs while its strobe is low, and keeps the value when the strobe rises.
            void latch(uint8_t strobePin) {
              delayMicroseconds(2);
              digitalWrite(strobePin, LOW);
              delayMicroseconds(2);
              digitalWrite(strobePin, HIGH);
              delayMicroseconds(2);
            }
            """;
        return new(Definitions, [.. LatchDigits(signals, face), .. LightPoints(signals, face), .. Unblank(signals, face)], []);
    }

    /// <summary>Digits on one strobe latch together, so all their inputs are set before it is pulsed.</summary>
    private static IEnumerable<string> LatchDigits(SignalPlan signals, HexFace face)
    {
        foreach (IGrouping<HostPin?, int> group in Enumerable.Range(0, face.Digits.Count)
            .GroupBy(digit => signals.HostPinOf(PinKind.Strobe, digit)))
        {
            foreach (int digit in group)
            {
                string inputs = string.Join(", ", signals.Wired(PinKind.Data, digit).Select(NameOf));
                yield return $"setInputs({inputs}, 0x{face.Digits[digit].Value ?? 0:X});";
            }

            if (signals.Wired(PinKind.Strobe, group.First()).FirstOrDefault() is { } strobe)
                yield return $"latch({NameOf(strobe)});";
        }
    }

    private static IEnumerable<string> LightPoints(SignalPlan signals, HexFace face)
    {
        foreach ((int index, HexDigit digit) in face.Digits.Index())
        {
            if (digit.LeftPoint)
                yield return Light(PinKind.LeftPoint, "ldp", index);
            if (digit.RightPoint)
                yield return Light(PinKind.RightPoint, "rdp", index);
        }

        string Light(PinKind kind, string role, int digit) => signals.Wired(kind, digit).FirstOrDefault() is { } point
            ? Write(point, isHigh: false)
            : throw CannotShow($"The text has a point that is not wired. Leave it out, or add {role}{digit + 1} to the pins.");
    }

    private static IEnumerable<string> Unblank(SignalPlan signals, HexFace face)
    {
        ILookup<bool, int> byIsLit = Enumerable.Range(0, face.Digits.Count).ToLookup(digit => face.Digits[digit].Value.HasValue);
        PanelPin[] blanksOfLit = [.. byIsLit[true].SelectMany(digit => signals.Wired(PinKind.Blank, digit)).Distinct()];
        foreach (int digit in byIsLit[false])
        {
            if (signals.HostPinOf(PinKind.Blank, digit) is not { } line || blanksOfLit.Any(pin => signals.Pins[pin.Role] == line))
            {
                throw CannotShow($"The text leaves digit {digit + 1} dark, which needs its own blanking line. "
                    + $"Fill it, or add blank{digit + 1} to the pins.");
            }
        }

        return blanksOfLit.Select(blank => Write(blank, isHigh: false));
    }

    private static SettingException CannotShow(string message) => new(Setting.Text, message) { Remedy = Setting.GpioLines };

    private static string NameOf(PanelPin pin) => $"{pin.Role.ToUpperInvariant()}_PIN";

    /// <summary>The Arduino cores know an analogue pin by its name, and every other pin by its number.</summary>
    private static string NumberOf(HostPin pin) =>
        pin.Name[0] == 'A' ? pin.Name : pin.Line.ToString(CultureInfo.InvariantCulture);

    private static string Level(bool isHigh) => isHigh ? "HIGH" : "LOW";

    private static string Write(PanelPin pin, bool isHigh) => $"digitalWrite({NameOf(pin)}, {Level(isHigh)});";

    /// <summary>The closing quote keeps a backslash from joining the next line to the comment.</summary>
    private static string Quote(Rune character) => $"'{Printable.Of(character.ToString())}'";

    private static string Indent(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => line == "" ? "\n" : $"  {line}\n"));

    /// <summary>The parts of a sketch that depend on the display's family.</summary>
    private sealed record SketchParts(string Definitions, IEnumerable<string> Setup, IEnumerable<string> Loop);
}
