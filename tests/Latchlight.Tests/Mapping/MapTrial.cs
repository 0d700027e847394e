using Latchlight.Captures;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Mapping;

/// <summary>One made-up instrument, the map that was made from its frames, and how the two compare.</summary>
internal sealed class MapTrial
{
    private readonly Dictionary<char, WiredLed>[] _litDigits;
    private readonly bool _saysLastText;

    public MapTrial(string kind, int seed, bool saysLastText)
    {
        Traffic = new(kind, seed);
        _saysLastText = saysLastText;
        _litDigits = [.. Traffic.Board.Digits.Where(digit => digit.Values.Any(Traffic.EverLit.Contains))];
        Map = MapOf(Traffic.Frames, Traffic.Board.Outputs, saysLastText ? Traffic.Texts[^1].Trim() : null)!;
    }

    public RandomTraffic Traffic { get; }

    public BoardMap Map { get; }

    public bool IsSure => Map.OpenPoints.Count == 0;

    /// <summary>
    /// Whether every digit has shown every numeral, and either the numbers count or the last text has no character twice.
    /// </summary>
    public bool HasEnoughToSettleDigits =>
        (Traffic.Counts || (_saysLastText && !WithoutMarks(Traffic.Texts[^1]).CountBy(c => c).Any(each => each.Value > 1)))
        && Enumerable.Range(0, Traffic.Board.Digits.Length).All(digit =>
            Traffic.Texts.Select(WithoutMarks).Where(text => !text.Any(char.IsLetter))
                .Select(text => text[digit]).Where(char.IsDigit).Distinct().Count() == 10);

    /// <summary>Whether the banks, every digit, its place and its segments are those of the board.</summary>
    public bool AreDigitsRight =>
        Map.Board.Banks.SequenceEqual(Traffic.Board.Switches) && Map.Board.Digits.Count == Traffic.Board.Digits.Length
        && Map.Board.Digits.Zip(Traffic.Board.Digits).All(pair => HasSameSegments(pair.First, pair.Second));

    /// <summary>Whether all is right: the digits, the tails, and every point, colon and lamp that was ever lit.</summary>
    public bool IsRight =>
        AreDigitsRight && FirstMisreading is null
        && Map.Board.Tails == (Tails)Traffic.Board.Tails.Sum(numeral => 1 << "679".IndexOf(numeral))
        && Map.Board.Lamps.Select(lamp => lamp.Output).ToHashSet()
            .SetEquals(Traffic.Board.Lamps.Where(Traffic.EverLit.Contains).Select(lamp => lamp.Output));

    /// <summary>
    /// The first number that the map reads as something else. Null if it reads them all, points and colons included.
    /// </summary>
    public string? FirstMisreading => Traffic.Texts.Zip(Traffic.Pictures)
        .Where(shown => !shown.First.Any(character => char.IsLetter(character) || character == '-'))
        .Select(shown => (Shown: AsWired(shown.First).Trim(), Read: Read(shown.Second)?.Trim()))
        .Where(text => text.Shown != text.Read).Select(text => $"'{text.Shown}' as '{text.Read}'").FirstOrDefault();

    /// <summary>Something that the map states without a doubt, and that is false.</summary>
    public string? FalseClaim
    {
        get
        {
            if (IsSure && !IsRight)
                return $"it is sure and wrong, and reads {FirstMisreading}";
            if (Map.IsTextSure && FirstMisreading is { } misreading)
                return $"its text is sure, and it reads {misreading}";
            return Map.Board.Digits.Index()
                .Where(digit => !Map.OpenPoints.Any(point =>
                    point.Digits.Contains(digit.Index + 1) || point.Outputs.Intersect(Map.Board.Banks).Any()))
                .Where(digit => !_litDigits.Any(real => HasSameSegments(digit.Item, real)))
                .Select(digit => $"digit {digit.Index + 1} is sure and wrong").FirstOrDefault();
        }
    }

    public static BoardMap? MapOf(IEnumerable<(long Nanoseconds, ulong Outputs)> frames, int outputs = 34, string? endsOn = null)
    {
        var panel = new Panel(outputs == 35 ? "M5451" : "M5450");
        var mapper = new BoardMapper(panel);
        foreach ((long nanoseconds, ulong frame) in frames)
            mapper.Add(new(new(nanoseconds * 1000), SegmentFace.FromOutputs(panel, frame)));
        return mapper.TryMap(new() { EndsOn = endsOn });
    }

    private static string WithoutMarks(string text) => string.Concat(text.Where(character => character is not ('.' or ':')));

    private static bool HasSameSegments(BoardDigit found, Dictionary<char, WiredLed> real) => "abcdefg".All(name =>
        real[name] == new WiredLed(found.Outputs.GetValueOrDefault((Segments)(1 << (name - 'a'))), found.Bank));

    /// <summary>A crowded board may have had no output left for the point or the colon.</summary>
    private string AsWired(string text) => string.Concat(text.Where(character =>
        character is not ('.' or ':') || Traffic.Board.Digits.Any(digit => digit.ContainsKey(character))));

    private string? Read(HashSet<WiredLed> lit)
    {
        var panel = new Panel(Map.Board);
        SegmentFace? face = null;
        foreach ((int index, int output) in Traffic.Board.Switches.DefaultIfEmpty(0).Index())
        {
            ulong frame = lit.Where(led => led.Bank == 0 || led.Bank == index + 1).Select(led => led.Output).Append(output)
                .Where(each => each > 0).Aggregate(0UL, (all, each) => all | (1UL << (each - 1)));
            face = SegmentFace.FromOutputs(panel, frame, face);
        }

        return face!.Text;
    }
}
