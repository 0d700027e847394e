using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>A lamp test, and then a walk over the digits and segments in which a wiring mistake shows itself.</summary>
public static class WiringTest
{
    /// <summary>Shows each step as it is enumerated, and gives a sentence that says what should now be lit.</summary>
    public static IEnumerable<string> Steps(DisplayDriver display) => display switch
    {
        HcmsDisplay hcms => Dots(hcms),
        M5450Display { Panel.Board: { } board } m5450 => Digits(m5450, board),
        M5450Display m5450 => Outputs(m5450),
        Til311Display til311 => Latches(til311).Concat(BlanksAndPoints(til311)),
        _ => throw new ArgumentNullException(nameof(display)),
    };

    private static IEnumerable<string> Dots(HcmsDisplay display)
    {
        const int FullColumn = (1 << Glyph.Height) - 1;
        int characters = display.Panel.Characters;
        int perLine = characters / display.Panel.Lines;
        void Show(Func<int, int> column) =>
            display.ShowColumns([.. Enumerable.Range(0, characters * Glyph.Width).Select(x => (byte)column(x))]);

        Show(_ => FullColumn);
        yield return "Lamp test: every dot.";
        for (int character = 0; character < characters; character++)
        {
            Show(x => x / Glyph.Width == character ? FullColumn : 0);
            string line = perLine == characters ? "" : $", in line {(character / perLine) + 1}";
            yield return $"Every dot of character {(character % perLine) + 1} from the left{line}.";
        }

        for (int row = 0; row < Glyph.Height; row++)
        {
            Show(_ => 1 << row);
            yield return $"Row {row + 1} from the top, in every character.";
        }

        for (int column = 0; column < Glyph.Width; column++)
        {
            Show(x => x % Glyph.Width == column ? FullColumn : 0);
            yield return $"Column {column + 1} from the left, in every character.";
        }
    }

    /// <summary>Outputs that the board does not name stay off, since anything may hang on them.</summary>
    private static IEnumerable<string> Digits(M5450Display display, Board board)
    {
        Panel panel = display.Panel;
        (int Module, BoardLamp Lamp)[] lamps =
            [.. Enumerable.Range(0, panel.Count).SelectMany(_ => board.Lamps, ValueTuple.Create)];
        BoardDigit DigitAt(int index) => board.Digits[index % board.Digits.Count];
        void Show(Func<int, Segments> digit) => display.ShowSegments([.. Enumerable.Range(0, panel.Characters).Select(digit)]);

        display.Clear();
        Show(index => DigitAt(index).Wired);
        foreach ((int module, BoardLamp lamp) in lamps)
            display.SetLamp(lamp.Name, true, module);
        yield return "Lamp test: every LED.";

        display.Clear();
        for (int digit = 0; digit < panel.Characters; digit++)
        {
            Show(index => index == digit ? DigitAt(digit).Wired : Segments.None);
            yield return $"All of digit {digit + 1} from the left.";
            foreach ((Segments segment, int output) in DigitAt(digit).Outputs)
            {
                Show(index => index == digit ? segment : Segments.None);
                yield return $"Digit {digit + 1}: {Name(segment)}, on {Output(panel, digit / board.Digits.Count, output)}.";
            }
        }

        foreach ((int module, BoardLamp lamp) in lamps)
        {
            display.Clear();
            display.SetLamp(lamp.Name, true, module);
            yield return $"The lamp {Printable.Quote(lamp.Name)}, on {Output(panel, module, lamp.Output)}.";
        }
    }

    private static IEnumerable<string> Outputs(M5450Display display)
    {
        Panel panel = display.Panel;
        for (int module = 0; module < panel.Count; module++)
            display.ShowOutputs((1UL << panel.Part.Outputs) - 1, module);
        yield return "Lamp test: every output.";

        for (int module = 0; module < panel.Count; module++)
        {
            display.Clear();
            for (int output = 1; output <= panel.Part.Outputs; output++)
            {
                display.ShowOutputs(1UL << (output - 1), module);
                yield return $"Only {Output(panel, module, output)}.";
            }
        }
    }

    private static IEnumerable<string> Latches(Til311Display display)
    {
        int count = display.Panel.Count;
        display.Show(new string('A', count));
        for (int digit = 0; digit < count; digit++)
            display.SetPoints(digit, IsWired(PinKind.LeftPoint, digit), IsWired(PinKind.RightPoint, digit));
        yield return "Lamp test: A in every digit, and every wired point.";
        display.Show(new string('E', count));
        yield return "Lamp test: E in every digit, which lights the LEDs that A leaves dark.";

        for (int bit = 0; bit < Til311Lines.DataBits; bit++)
        {
            display.Show(new string("1248"[bit], count));
            yield return $"{1 << bit} in every digit: only input {"ABCD"[bit]} is high.";
        }

        for (int digit = 0; digit < count; digit++)
        {
            display.Show($"{new string('0', digit)}F".PadRight(count, '0'));
            PanelPin? strobe = display.Panel.PinsOf(PinKind.Strobe, digit).FirstOrDefault(_ => IsWired(PinKind.Strobe, digit));
            yield return $"F in digit {digit + 1} from the left, and 0 in any other{(strobe is null ? "" : $": {strobe}")}.";
        }

        bool IsWired(PinKind kind, int digit) => display.Port.Find(kind, digit) is not null;
    }

    private static IEnumerable<string> BlanksAndPoints(Til311Display display)
    {
        int count = display.Panel.Count;
        foreach (OutputLine line in display.Port.Lines.OrderBy(line => line.Pins[0].Chip ?? count))
        {
            PanelPin pin = line.Pins[0];
            if (pin is { Kind: PinKind.Blank, Chip: null })
            {
                display.Clear();
                yield return "Every digit dark: blank.";
            }
            else if (pin.Kind == PinKind.Blank)
            {
                int[] dark = [.. line.Pins.Select(each => each.Chip + 1).OfType<int>()];
                display.Show(string.Concat(Enumerable.Range(1, count).Select(digit => dark.Contains(digit) ? ' ' : '0')));
                yield return $"Digit {string.Join(" and ", dark)} dark, and 0 in any other: {pin}.";
            }
            else if (pin is { Kind: PinKind.LeftPoint or PinKind.RightPoint, Chip: { } digit })
            {
                bool isLeft = pin.Kind == PinKind.LeftPoint;
                display.Show(new string('0', count));
                display.SetPoints(digit, isLeft, !isLeft);
                yield return $"The {(isLeft ? "left" : "right")} point of digit {digit + 1}, among zeros: {pin}.";
            }
        }
    }

    private static string Output(Panel panel, int module, int output) =>
        panel.Count == 1 ? $"output {output}" : $"output {output} of module {module + 1}";

    private static string Name(Segments segment) => segment switch
    {
        Segments.A => "segment A (top)",
        Segments.B => "segment B (upper right)",
        Segments.C => "segment C (lower right)",
        Segments.D => "segment D (bottom)",
        Segments.E => "segment E (lower left)",
        Segments.F => "segment F (upper left)",
        Segments.G => "segment G (middle)",
        Segments.H or Segments.J => $"segment {segment} (half of the plus sign's upright)",
        Segments.UpperColon => "the colon's upper dot",
        Segments.LowerColon => "the colon's lower dot",
        _ => "the point",
    };
}
