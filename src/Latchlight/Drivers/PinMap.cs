using System.Globalization;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Which GPIO line each of a display's pins is wired to.</summary>
public sealed class PinMap
{
    /// <summary>Maps roles, as <see cref="Panel.Roles"/> names them, to lines.</summary>
    /// <exception cref="ArgumentException">A line is negative, or a role or a line is given twice.</exception>
    public PinMap(IEnumerable<KeyValuePair<string, int>> lines)
    {
        var map = new OrderedDictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach ((string role, int line) in lines)
        {
            if (line < 0)
                throw new ArgumentException($"Line {line} for {Printable.Of(role)} is negative. Give its GPIO number.");
            if (map.FirstOrDefault(pair => pair.Value == line).Key is { } other)
            {
                throw new ArgumentException(
                    $"Line {line} is given twice, for {Printable.Of(other)} and {Printable.Of(role)}. Give each its own.");
            }

            if (!map.TryAdd(role, line))
                throw new ArgumentException($"The pin {Printable.Quote(role)} is given twice. Give it one line.");
        }

        Lines = map.AsReadOnly<string, int>();
    }

    /// <summary>No lines, for a display that needs nothing but its SPI device.</summary>
    public static PinMap None { get; } = new([]);

    /// <summary>The line of each role.</summary>
    public IReadOnlyDictionary<string, int> Lines { get; }

    /// <summary>The wiring of an HCMS. Tie an unwired BLANK low, and RESET and SEL high.</summary>
    public static PinMap Hcms(int din, int clk, int ce, int rs, int? blank = null, int? reset = null, int? sel = null) =>
        Of([("din", din), ("clk", clk), ("ce", ce), ("rs", rs), ("blank", blank), ("reset", reset), ("sel", sel)]);

    /// <summary>The wiring of M5450 modules: one ENABLE for each, or none for a single one whose ENABLE is tied low.</summary>
    public static PinMap M5450(int data, int clock, params int[] enables) =>
        Of([("data", data), ("clock", clock), .. Numbered("enable", enables)]);

    /// <summary>The wiring of a bank of TIL311 digits. Lists begin with the leftmost digit.</summary>
    /// <param name="a">Data input A, of weight 1.</param>
    /// <param name="b">Data input B, of weight 2.</param>
    /// <param name="c">Data input C, of weight 4.</param>
    /// <param name="d">Data input D, of weight 8.</param>
    /// <param name="strobes">The strobe of each digit.</param>
    /// <param name="blanks">One blanking line for each digit, or one for all.</param>
    /// <param name="leftPoints">The cathode of each left point.</param>
    /// <param name="rightPoints">The cathode of each right point.</param>
    public static PinMap Til311(
        int a, int b, int c, int d, int[] strobes, int[]? blanks = null, int[]? leftPoints = null, int[]? rightPoints = null) =>
            Of([
                ("a", a), ("b", b), ("c", c), ("d", d), .. Numbered("strobe", strobes),
                .. blanks is [var shared] ? [("blank", shared)] : Numbered("blank", blanks),
                .. Numbered("ldp", leftPoints), .. Numbered("rdp", rightPoints),
            ]);

    /// <summary>Reads a wiring such as <c>din=10,clk=11,ce=8,rs=25</c>.</summary>
    /// <exception cref="ArgumentException">The text is not of that form, or repeats a role or a line.</exception>
    public static PinMap Parse(string text) => new(
        text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(entry =>
            entry.Split('=', StringSplitOptions.TrimEntries) is [{ Length: > 0 } role, var number]
            && int.TryParse(
                number.Replace("GPIO", "", StringComparison.OrdinalIgnoreCase), CultureInfo.InvariantCulture, out int line)
                ? KeyValuePair.Create(role, line)
                : throw new ArgumentException(
                    $"{Printable.Quote(entry)} is not ROLE=LINE. Write the pins as in din=10,clk=11.")));

    /// <summary>The wiring in the form that <see cref="Parse"/> reads.</summary>
    public override string ToString() => string.Join(",", Lines.Select(pair => $"{pair.Key}={pair.Value}"));

    /// <summary>The line of each of a panel's roles, or null where it is not wired.</summary>
    internal int?[] Resolve(Panel panel)
    {
        int?[] lines = new int?[panel.Roles.Count];
        foreach ((string name, int line) in Lines)
        {
            int role = panel.IndexOf(name);
            lines[role] = lines[role] is null
                ? line
                : throw new ArgumentException($"The pin {panel.Roles[role]} is given twice. Give it one line.");
        }

        return lines;
    }

    private static PinMap Of((string Role, int? Line)[] lines) =>
        new(lines.Where(pair => pair.Line is not null).Select(pair => KeyValuePair.Create(pair.Role, pair.Line!.Value)));

    private static (string, int?)[] Numbered(string stem, int[]? lines) =>
        [.. (lines ?? []).Select((line, index) => ($"{stem}{index + 1}", (int?)line))];
}
