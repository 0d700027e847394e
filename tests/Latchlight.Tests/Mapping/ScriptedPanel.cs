using System.Globalization;
using System.Text;
using Latchlight.Captures;
using Latchlight.Parts;

namespace Latchlight.Tests.Mapping;

/// <summary>A board whose wiring is spelt out, and the frames and captures that show text on it.</summary>
/// <param name="wiring">
/// Each output in turn. <c>2a</c> is segment A of digit 2, <c>2.</c> its point and <c>2:</c> a dot of its colon; <c>-</c> is
/// unused.
/// </param>
internal sealed class ScriptedPanel(string wiring)
{
    private static readonly Dictionary<char, string> Font =
        "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg Eadefg reg".Split(' ')
            .ToDictionary(entry => entry[0], entry => entry[1..]);

    private readonly string[] _outputs = wiring.Split(' ');

    /// <summary>Digits on neighbouring outputs, each with its segments in one order.</summary>
    public static ScriptedPanel Of(string digits, string order, string more = "-") =>
        new($"{string.Join(' ', digits.SelectMany(digit => order.Select(segment => $"{digit}{segment}")))} {more}");

    public static IEnumerable<string> Count(int first, int last, string format) =>
        Enumerable.Range(first, last - first + 1).Select(value => string.Format(CultureInfo.InvariantCulture, format, value));

    public static BoardMap Map(IEnumerable<ulong> frames, string? endsOn = null, long nanoseconds = 100_000_000) =>
        MapTrial.MapOf(frames.Select((frame, index) => (index * nanoseconds, frame)), endsOn: endsOn)!;

    /// <summary>A capture with one DATA line for each chip, and the clock last.</summary>
    public static string Vcd(
        IEnumerable<ulong[]> frames, int microsecondsPerFrame = 5000, int zerosAfter = 0, int pauseAfterStart = 0)
    {
        ulong[][] all = [.. frames];
        int chips = all[0].Length;
        var text = new StringBuilder("$timescale 1 us $end\n");
        text.AppendJoin("", Enumerable.Range(0, chips + 1).Select(line => $"$var wire 1 {(char)('a' + line)} D{line} $end\n"));
        text.Append("$enddefinitions $end\n#0 ")
            .AppendJoin(' ', Enumerable.Range(0, chips + 1).Select(line => $"0{(char)('a' + line)}"));
        char clock = (char)('a' + chips);
        for (int index = 0; index < all.Length; index++)
        {
            long time = 1000 + ((long)index * microsecondsPerFrame);
            for (int bit = 0; bit < 36 + zerosAfter; bit++)
            {
                IEnumerable<string> data = all[index].Select(
                    (frame, chip) => $"{(bit == 0 ? 1 : (frame >> Math.Min(bit - 1, 63)) & 1)}{(char)('a' + chip)}");
                text.Append(CultureInfo.InvariantCulture, $"\n#{time} {string.Join(' ', data)}");
                text.Append(CultureInfo.InvariantCulture, $"\n#{time + 2} 1{clock}\n#{time + 6} 0{clock}");
                time += 8 + (bit == 0 ? pauseAfterStart : 0);
            }
        }

        return text.Append(CultureInfo.InvariantCulture, $"\n#{1000 + ((long)all.Length * microsecondsPerFrame)}\n").ToString();
    }

    public ulong Frame(string text)
    {
        var lit = new HashSet<string>();
        int digit = 0;
        foreach (char character in text)
        {
            digit += character is '.' or ':' ? 0 : 1;
            lit.UnionWith(Font.GetValueOrDefault(character, $"{character}").Select(segment => $"{digit}{segment}"));
        }

        return _outputs.Select((name, bit) => lit.Contains(name) ? 1UL << bit : 0).Aggregate((all, output) => all | output);
    }

    public BoardMap Map(IEnumerable<string> texts, string? endsOn = null) => Map(texts.Select(Frame), endsOn);

    public string Vcd(IEnumerable<string> texts) => Vcd(texts.Select(text => new[] { Frame(text) }));

    /// <summary>Asserts that a board has exactly these digits, and each of their segments A to G on its output.</summary>
    public void AssertSegments(Board board) => Assert.Equal(
        _outputs.Select((name, bit) => $"{name}={bit + 1}").Where(entry => entry[1] is >= 'a' and <= 'g').Order(),
        board.Digits.SelectMany((digit, index) => digit.Outputs.Where(pair => pair.Key <= Segments.G)
            .Select(pair => $"{index + 1}{char.ToLowerInvariant($"{pair.Key}"[0])}={pair.Value}")).Order());
}
