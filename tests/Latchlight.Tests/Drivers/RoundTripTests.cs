using System.Device.Gpio;
using CsCheck;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Drivers;

/// <summary>
/// Any text, on any part and count, from any state that an earlier program left, comes back from the model as sent.
/// </summary>
public sealed class RoundTripTests
{
    private static readonly string DotCharacters = string.Concat(
        DotFont.Default.Glyphs.Keys.Where(rune => rune.Value is not (0xA0 or 0xAD)));

    [Fact]
    public void On_a_dot_matrix() => ForEachCase(Family.Hcms, maxCount: 5, (panel, dice) =>
    {
        var bench = new Bench(panel, new() { Pins = dice.Next(3) == 0 ? null : PinMap.Hcms(0, 1, 2, 3) });
        using (GpioController gpio = bench.CreateGpio())
        {
            // Any mix of modes and prescalers, and then a write that was never finished.
            Clock(bench, gpio, [("rs", true), ("ce", false)],
                string.Concat(Enumerable.Range(0, panel.Chips).Select(_ => $"100000{dice.Next(4):B2}")));
            Clock(bench, gpio, [("ce", true), ("rs", false), ("ce", dice.Next(2) == 0)], Pick(dice, "01", dice.Next(30)));
        }

        string text = string.Join(
            "\n", Enumerable.Range(0, panel.Lines).Select(_ => Pick(dice, DotCharacters, panel.Characters / panel.Lines)));
        AssertShows(bench, text, text);
        Assert.All(((DotMatrixFace)bench.Face).Chips, chip => Assert.Equal(0x4F, chip.Control0!.Value.Value));
    });

    [Fact]
    public void On_seven_segments() => ForEachCase(Family.M5450, maxCount: 4, (panel, dice) =>
    {
        var bench = new Bench(panel.Board is null ? new(panel.Part, panel.Count) { Board = Board.FourDigits } : panel);
        using (GpioController gpio = bench.CreateGpio())
        {
            Clock(bench, gpio, [.. panel.Roles.Skip(2).Select(enable => (enable, dice.Next(2) == 0))],
                Pick(dice, "01", dice.Next(80)));
        }

        string text = string.Concat(
            Enumerable.Repeat(bench.Panel.Board!.Digits, panel.Count).SelectMany(digits => digits).Select(digit =>
                (digit.IsPlusMinusOne
                    ? Pick(dice, "+- ", 1) + Pick(dice, "1 ", 1)
                    : Pick(dice, "0123456789AbCcdEFGHhIiJLnoPrtUuy -_=°", 1))
                + Pick(dice, ".", dice.Next(2)) + Pick(dice, ":", digit.Wired.HasFlag(Segments.Colon) ? dice.Next(2) : 0)));
        AssertShows(bench, text, text);
    });

    [Fact]
    public void On_hex_digits() => ForEachCase(Family.Til311, maxCount: 30, (panel, dice) =>
    {
        var bench = new Bench(panel);
        using (DisplayDriver earlier = bench.CreateDriver())
            earlier.Show(Pick(dice, "0123456789ABCDEF ", panel.Count));

        string text = Pick(dice, "0123456789abcdefABCDEF ", panel.Count);
        AssertShows(bench, text, text.ToUpperInvariant());
    });

    private static void ForEachCase(Family family, int maxCount, Action<Panel, Random> check)
    {
        Part[] parts = [.. Part.All.Where(part => part.Family == family)];
        Gen<(Part, int, int)> cases = Gen.Select(
            Gen.Int[0, parts.Length - 1].Select(index => parts[index]), Gen.Int[1, maxCount], Gen.Int);
        var stream = new PCG(stream: 1, seed: 3916);
        for (int round = 0; round < 150; round++)
        {
            (Part part, int count, int seed) = cases.Generate(stream, null, out _);
            check(new(part, Math.Min(count, Panel.MaxCount(part))), new(seed));
        }
    }

    private static string Pick(Random dice, string characters, int length) => new(dice.GetItems(characters.AsSpan(), length));

    private static void AssertShows(Bench bench, string text, string expected)
    {
        using DisplayDriver display = bench.CreateDriver();
        display.Show(text);

        Assert.Equal(expected, bench.Face.Text);
        Assert.DoesNotContain(bench.Findings, finding => finding.Severity == Severity.Error);
    }

    /// <summary>Sets some pins and clocks out bits, slowly, as an earlier program might have.</summary>
    private static void Clock(Bench bench, GpioController gpio, (string Role, bool Level)[] first, string bits)
    {
        string data = bench.Panel.Roles[0], clock = bench.Panel.Roles[1];
        foreach ((string role, bool level) in first.Concat(
            bits.SelectMany(bit => new[] { (data, bit == '1'), (clock, true), (clock, false) })))
        {
            if (!gpio.IsPinOpen(bench.Pins.Lines[role]))
                gpio.OpenPin(bench.Pins.Lines[role], PinMode.Output);
            gpio.Write(bench.Pins.Lines[role], level);
            bench.Advance(TimeSpan.FromMicroseconds(2));
        }
    }
}
