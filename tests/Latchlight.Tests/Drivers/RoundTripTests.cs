using System.Device.Gpio;
using CsCheck;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Drivers;

/// <summary>
/// Any text, on any part, count and wiring, from any state that an earlier program left, comes back from the model as sent. Every
/// choice comes from a generator, so a failure shrinks to a small case, which is printed.
/// </summary>
public sealed class RoundTripTests
{
    private const string SegmentCharacters = "0123456789AbCcdEFGHhIiJLnoPrtUuy -_=°";

    private static readonly string DotCharacters = string.Concat(
        DotFont.Default.Glyphs.Keys.Where(rune => rune.Value is not (0xA0 or 0xAD)));

    [Fact]
    public void On_a_dot_matrix() => ForEach(
        from part in Parts(Family.Hcms)
        from chains in Gen.Int[1, 3]
        from packages in Gen.Int[1, 3]
        from hasReset in Gen.Bool
        let panel = new Panel(part, chains * packages)
        from words in Gen.Int[0, 3].Array[panel.Chips / chains]
        from leftover in Gen.String[Gen.Char["01"], 0, 30]
        from lines in TextOf(DotCharacters, panel.Characters / panel.Lines).Array[panel.Lines]
        select new Case(panel, $"din clk rs {Numbered("ce", chains)}{(hasReset ? " reset" : "")}", string.Join("\n", lines))
        {
            EarlierWrites = [string.Concat(words.Select(word => $"100000{word:B2}")), leftover],
        },
        (bench, test) =>
        {
            // Any mix of modes and prescalers, and then a write that was never finished.
            Clock(bench, [("rs", true), ("ce1", false)], test.EarlierWrites[0]);
            Clock(bench, [("ce1", true), ("rs", false), ("ce1", false)], test.EarlierWrites[1]);
            AssertShows(bench, test.Text, test.Text);
            Assert.All(((DotMatrixFace)bench.Face).Chips, chip => Assert.Equal(0x4F, chip.Control0!.Value.Value));
        });

    [Fact]
    public void On_seven_segments() => ForEach(
        from part in Parts(Family.M5450)
        from count in Gen.Int[1, 4]
        from roles in OneOf(
            $"{Numbered("data", count)} clock", $"{Numbered("data", count)} {Numbered("clock", count)}",
            $"data {Numbered("clock", count)}", $"data clock {Numbered("enable", count)}")
        where part.HasEnable || !roles.Contains("enable", StringComparison.Ordinal)
        let panel = Panel.FromRoles(part, count, roles.Split(' ')).With(board: part.DefaultBoard)
        from leftover in Gen.String[Gen.Char["01"], 0, 80]
        from digits in Gen.Select(Gen.Char[SegmentCharacters], Gen.Char["+- "], Gen.Bool, Gen.Bool).Array[panel.Characters]
        select new Case(panel, roles, string.Concat(digits.Select((digit, index) => SegmentText(panel, index, digit))))
        {
            EarlierWrites = [leftover],
        },
        (bench, test) =>
        {
            Clock(bench, [.. bench.Pins.Lines.Keys.Where(role => role[0] == 'e').Select(role => (role, false))],
                test.EarlierWrites[0]);
            AssertShows(bench, test.Text, test.Text);
        });

    [Fact]
    public void On_hex_digits() => ForEach(
        from part in Parts(Family.Til311)
        from count in Gen.Int[1, 12]
        let ownData = string.Join(" ", "abcd".Select(input => Numbered($"{input}", count)))
        from roles in OneOf(
            $"a b c d {Numbered("strobe", count)}", $"{ownData} strobe", $"{ownData} {Numbered("strobe", count)}", ownData + " ")
        where count > 1 || roles.Contains("strobe", StringComparison.Ordinal)
        from earlier in TextOf("0123456789ABCDEF ", count)
        from text in TextOf("0123456789abcdefABCDEF ", count)
        select new Case(new(part, count), $"{roles.Trim()} {Numbered("blank", count)}", text) { EarlierWrites = [earlier] },
        (bench, test) =>
        {
            using (DisplayDriver earlier = bench.CreateDriver())
                earlier.Show(test.EarlierWrites[0]);
            AssertShows(bench, test.Text, test.Text.ToUpperInvariant());
        });

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static Gen<Part> Parts(Family family) => OneOf<Part>([.. Part.All.Where(part => part.Family == family)]);

    private static Gen<string> TextOf(string characters, int length) => Gen.String[Gen.Char[characters], length, length];

    private static string Numbered(string stem, int count) =>
        string.Join(" ", Enumerable.Range(1, count).Select(n => $"{stem}{n}"));

    private static string SegmentText(Panel panel, int index, (char Character, char Sign, bool HasPoint, bool HasMore) choice)
    {
        BoardDigit digit = panel.Board!.Digits[index % panel.Board.Digits.Count];
        string body = digit.IsPlusMinusOne ? $"{choice.Sign}{(choice.HasMore ? '1' : ' ')}" : $"{choice.Character}";
        bool hasPoint = choice.HasPoint && digit.Wired.HasFlag(Segments.Point);
        return body + (hasPoint ? "." : "") + (choice.HasMore && digit.Wired.HasFlag(Segments.Colon) ? ":" : "");
    }

    private static void ForEach(Gen<Case> cases, Action<Bench, Case> check) => cases.Check(150, test =>
    {
        PinMap pins = new(test.Roles.Split(' ').Select((role, line) => KeyValuePair.Create(role, line)));
        check(new(test.Panel, new() { Pins = pins }), test);
    });

    private static void AssertShows(Bench bench, string text, string expected)
    {
        using DisplayDriver display = bench.CreateDriver();
        display.Show(text);

        Assert.Equal(expected, bench.Face.Text);
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Error);
    }

    /// <summary>Sets some pins and clocks out bits, slowly, as an earlier program might have.</summary>
    private static void Clock(Bench bench, (string Role, bool Level)[] first, string bits)
    {
        using GpioController gpio = bench.CreateGpio();
        string RoleOf(PinKind kind) => bench.Pins.Lines.Keys.First(role => bench.Panel.FindPin(role)!.Kind == kind);
        string data = RoleOf(PinKind.Data);
        string clock = RoleOf(PinKind.Clock);
        foreach ((string role, bool level) in first.Concat(
            bits.SelectMany(bit => new[] { (data, bit == '1'), (clock, true), (clock, false) })))
        {
            if (!gpio.IsPinOpen(bench.Pins.Lines[role]))
                gpio.OpenPin(bench.Pins.Lines[role], PinMode.Output);
            gpio.Write(bench.Pins.Lines[role], level);
            bench.Advance(TimeSpan.FromMicroseconds(2));
        }
    }

    private sealed record Case(Panel Panel, string Roles, string Text)
    {
        public string[] EarlierWrites { get; init; } = [];

        public override string ToString() =>
            $"\"{Text}\" on {Panel}, wired as {Roles}, after [{string.Join("], [", EarlierWrites)}]";
    }
}
