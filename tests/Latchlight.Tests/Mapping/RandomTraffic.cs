using System.Globalization;

namespace Latchlight.Tests.Mapping;

/// <summary>A made-up instrument: a board, what it shows in turn, and the frames that its firmware sends for that.</summary>
internal sealed class RandomTraffic
{
    private const long Millisecond = 1_000_000;

    private static readonly string[] Words =
        ["Err", "HI", "Lo", "OFF", "On", "----", "PLAY", "StOP", "CAL", "End", "MUtE", "SEt"];

    private readonly Random _random;
    private readonly List<(long Nanoseconds, ulong Outputs)> _frames = [];
    private long _now;

    public RandomTraffic(string kind, int seed)
    {
        _random = new(seed);
        (Board, IEnumerable<string> numbers) = kind switch
        {
            "counter" => Counter(),
            "clock" => Clock(),
            "tuner" => Tuner(),
            _ => Meter(),
        };
        Texts = [.. WithWords([.. numbers])];
        HalfUpdates = Pick("none", "none", "by digit", "cut off", "by output");
        Send();
    }

    public static string[] Kinds { get; } = ["counter", "clock", "tuner", "meter"];

    public RandomBoard Board { get; }

    public string[] Texts { get; }

    /// <summary>Whether the values mostly move in small steps, so that the digits carry into each other.</summary>
    public bool Counts { get; private set; } = true;

    public string HalfUpdates { get; }

    /// <summary>Every LED that was ever lit.</summary>
    public HashSet<WiredLed> EverLit { get; } = [];

    /// <summary>The LEDs that are lit with each text.</summary>
    public List<HashSet<WiredLed>> Pictures { get; } = [];

    public IReadOnlyList<(long Nanoseconds, ulong Outputs)> Frames => _frames;

    private static string Format(int value, int digits, int? pointAfter, bool hasLeadingZeros)
    {
        int minDigits = hasLeadingZeros ? digits : digits - (pointAfter ?? (digits - 1));
        string text = value.ToString($"D{minDigits}", CultureInfo.InvariantCulture).PadLeft(digits);
        return pointAfter is { } place ? text.Insert(place + 1, ".") : text;
    }

    private T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>
    /// Counts up or down: all the way, part of the way, in stretches around the carries of each digit, or in steps.
    /// </summary>
    private (RandomBoard, IEnumerable<string>) Counter()
    {
        int digits = Pick(2, 3, 3, 4, 4, 4, 6, 8), limit = (int)Math.Pow(10, digits);
        IEnumerable<int> values = (digits, _random.Next(4)) switch
        {
            (_, 3) => CountInSteps(Math.Min(limit / 20, 20_000)),
            (_, 0) => Enumerable.Range(_random.Next(2) * _random.Next(limit), _random.Next(30, 600)),
            ( <= 3, _) => Enumerable.Range(0, limit + 5),
            _ => Enumerable.Range(0, 120).Concat(
                from power in Enumerable.Range(2, digits - 2)
                from numeral in Enumerable.Range(1, 10)
                from value in Enumerable.Range((numeral * (int)Math.Pow(10, power)) - 4, 8)
                select value),
        };
        bool hasLeadingZeros = Pick(true, false);
        values = _random.Next(4) == 0 ? values.Reverse() : values;
        return (new(_random, digits), values.Select(value => Format(value % limit, digits, null, hasLeadingZeros)));
    }

    /// <summary>Counts by one large step, or by steps of any size up to it.</summary>
    private int[] CountInSteps(int maxStep)
    {
        int step = _random.Next(2, maxStep), value = 0;
        bool isEven = Pick(true, false);
        return [.. Enumerable.Range(0, _random.Next(100, 600)).Select(_ => value += isEven ? step : _random.Next(1, step + 1))];
    }

    /// <summary>Hours and minutes, for up to a day. The colon is steady or flashes.</summary>
    private (RandomBoard, IEnumerable<string>) Clock()
    {
        bool has12Hours = Pick(true, false), hasLeadingZero = !has12Hours && Pick(true, false), flashes = Pick(true, false);
        IEnumerable<string> texts =
            from minute in Enumerable.Range(_random.Next(1440), Pick(_random.Next(90, 700), 1445))
            let hour = has12Hours ? (minute / 60 % 12) + 1 : minute / 60 % 24
            from colon in flashes ? new[] { "", ":" } : [":"]
            select $"{Format(hour, 2, null, hasLeadingZero)}{colon}{minute % 60:D2}";
        return (new(_random, 4, colonAfter: 1), texts);
    }

    /// <summary>Sweeps up and down a band, with jumps to stored stations.</summary>
    private (RandomBoard, IEnumerable<string>) Tuner()
    {
        (int digits, int? point, int lowest, int step, int steps) = Pick<(int, int?, int, int, int)>(
            (4, 2, 875, 1, 205), (4, 2, 875, 1, 205), (5, 2, 8750, 5, 410), (4, null, 531, 9, 119));
        var channels = new List<int>();
        for (int sweep = _random.Next(3, 12); sweep > 0; sweep--)
        {
            int from = _random.Next(steps + 1), to = _random.Next(steps + 1);
            int direction = Math.Sign(to - from);
            channels.AddRange(Enumerable.Range(0, Math.Abs(to - from) + 1).Select(index => from + (index * direction)));
        }

        return (new(_random, digits, point), channels.Select(channel => Format(lowest + (channel * step), digits, point, false)));
    }

    /// <summary>A reading that wanders with noise, or that jumps about at random.</summary>
    private (RandomBoard, IEnumerable<string>) Meter()
    {
        int digits = Pick(3, 3, 4, 4, 6), limit = (int)Math.Pow(10, digits), value = _random.Next(limit);
        int? point = Pick<int?>(null, digits - 2, digits - 3);
        int stride = Pick(3, limit / 100, limit / 10, limit);
        Counts = stride <= 10;
        bool hasLeadingZeros = Pick(true, false, false);
        int Next()
        {
            value = _random.Next(25) == 0 ? _random.Next(limit) : value + _random.Next(-stride, stride + 1);
            return value = ((value % limit) + limit) % limit;
        }

        IEnumerable<int> values = Enumerable.Range(0, _random.Next(60, 900)).Select(_ => Next());
        return (new(_random, digits, point), values.Select(each => Format(each, digits, point, hasLeadingZeros)));
    }

    private List<string> WithWords(List<string> texts)
    {
        int digits = Board.Digits.Length;
        for (int words = Pick(0, _random.Next(1, 8)); words > 0; words--)
        {
            string word = Pick(Words);
            word = word[..Math.Min(word.Length, digits)];
            texts.Insert(_random.Next(texts.Count), Pick(word.PadLeft(digits), word.PadRight(digits)));
        }

        return texts;
    }

    private void Send()
    {
        int[] lampPeriods = [.. Board.Lamps.Select(_ => Pick(0, 5, 40, 150))];
        bool[] isLampOn = [.. lampPeriods.Select(period => period == 0 || Pick(true, false))];
        string darkFrames = Pick("none", "all off", "banks off");
        bool areStagesBrief = Pick(true, true, false);
        HashSet<WiredLed> shown = [];
        foreach (string text in Texts)
        {
            for (int lamp = 0; lamp < isLampOn.Length; lamp++)
                isLampOn[lamp] ^= lampPeriods[lamp] > 0 && _random.Next(lampPeriods[lamp]) == 0;
            HashSet<WiredLed> next = [.. Board.Draw(text), .. Board.Lamps.Where((_, lamp) => isLampOn[lamp])];
            bool isHalfUpdated = Pictures.Count > 0 && ((areStagesBrief && Board.Switches.Length == 0) || _random.Next(8) == 0);
            foreach (HashSet<WiredLed> stage in isHalfUpdated ? Stages(shown, next) : [])
                Show(stage, darkFrames, scans: 1, areStagesBrief ? Millisecond / 5 : 250 * Millisecond);
            Show(next, darkFrames, scans: _random.Next(2, 6), 250 * Millisecond);
            Pictures.Add(shown = next);
            EverLit.UnionWith(next);
        }
    }

    /// <summary>The half-updated pictures between two whole ones.</summary>
    private IEnumerable<HashSet<WiredLed>> Stages(HashSet<WiredLed> old, HashSet<WiredLed> next)
    {
        HashSet<WiredLed> Mix(Func<WiredLed, bool> isNew) => [.. next.Where(isNew), .. old.Where(led => !isNew(led))];
        int cut = _random.Next(Board.Outputs);
        return HalfUpdates switch
        {
            "by digit" => Enumerable.Range(1, Board.Digits.Length)
                .Select(done => Mix(led => Board.Digits[..done].Any(digit => digit.ContainsValue(led)))),
            "cut off" => [Mix(led => led.Output <= cut)],
            "by output" => old.Union(next).Except(old.Intersect(next)).Select(led => led.Output).Order()
                .Select(output => Mix(led => led.Output <= output)),
            _ => [],
        };
    }

    private void Show(HashSet<WiredLed> lit, string darkFrames, int scans, long nanoseconds)
    {
        ulong OutputsOf(int bank) =>
            lit.Where(led => led.Bank == 0 || led.Bank == bank).Aggregate(0UL, (all, led) => all | (1UL << (led.Output - 1)));
        if (Board.Switches.Length == 0)
            Latch(OutputsOf(0), nanoseconds);

        ulong[] banks = [.. Board.Switches.Select((_, bank) => OutputsOf(bank + 1))];
        for (int turn = 0; turn < scans * banks.Length; turn++)
        {
            int bank = turn % banks.Length;
            if (darkFrames != "none")
                Latch(darkFrames == "all off" ? 0 : banks[bank], Millisecond / 5);
            Latch(banks[bank] | (1UL << (Board.Switches[bank] - 1)), 3 * Millisecond);
        }
    }

    private void Latch(ulong outputs, long nanoseconds)
    {
        _frames.Add((_now, outputs));
        _now += nanoseconds;
    }
}
