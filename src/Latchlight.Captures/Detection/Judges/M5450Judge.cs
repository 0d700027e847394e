using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Scores how the frames that one M5450 took line up with the bursts that were sent.</summary>
internal sealed class M5450Judge
{
    public const int FrameClocks = 36;

    /// <summary>A frame that is padded to whole bytes, as SPI sends it.</summary>
    public const int PaddedClocks = 40;

    private const int MaxFramesJudged = 200;
    private const double LegiblePoints = 5, LooseEnablePoints = -3, ExactEnablePoints = 1, InStepPoints = 2, I2cFraming = 0.1;

    /// <summary>Levels of framing: any bus has the first, a display may have the second, and frames have the third.</summary>
    private const double ChanceFraming = 2, DoubtfulFraming = 3.5, GoodFraming = 4;

    private const double MinFramingToRead = 2.5, FramingForFullVariety = 6;

    /// <summary>How long before or after its frame an ENABLE may move, and still be taken to belong to it.</summary>
    private const long MaxEnableLead = 500 * Picoseconds.PerMicrosecond;

    private readonly Replay _replay;
    private readonly Wire _data, _clock;
    private readonly Wire? _enable;

    // The clocks for which the chip was enabled, and for each the level of DATA.
    private readonly long[] _clocks;
    private readonly bool[] _bits;
    private readonly M5450Bursts _bursts;

    private M5450Judge(Replay replay, int module)
    {
        _replay = replay;
        _data = replay.Reading.WireOf(PinKind.Data, module)!;
        _clock = replay.Reading.WireOf(PinKind.Clock, module)!;
        _enable = replay.Reading.WireOf(PinKind.Select, module);
        _clocks = [.. replay.Reading.EnabledClocks(module).Take(MaxFramesJudged * PaddedClocks)];
        _bits = Array.ConvertAll(_clocks, _data.IsHighBefore);
        IEnumerable<long> starts = replay.Writes
            .Where(write => write.Chip == module)
            .Select(write => write.Start!.Value.Picoseconds);
        bool[] startsFrame = Array.ConvertAll(_clocks, starts.ToHashSet().Contains);
        _bursts = new(_bits, startsFrame, replay.Found(FindingCodes.DataLate));
    }

    public static Fit? Score(Replay replay, int module) => new M5450Judge(replay, module).Score();

    /// <summary>Whether a select is low only for about as long as the clocks inside it take.</summary>
    public static bool Brackets(Wire select, Wire clock)
    {
        const double MinShare = 0.66;
        IEnumerable<Pulse> lows = select.Lows.Where(low => low.IsWhole).Take(MaxFramesJudged);
        return lows.Share(low => HoldsOneBurst(low, clock)) >= MinShare;
    }

    private static bool HoldsOneBurst(Pulse low, Wire clock)
    {
        const long MaxRest = 10 * MaxEnableLead;
        const int MaxRestInPeriods = 20;
        ReadOnlySpan<long> clocks = clock.Rises.AsSpan(clock.Rises.Within(low));
        if (clocks is not [var first, .., var last])
            return false;
        long margin = Math.Max(first - low.Start, low.End - last);
        if (margin >= Math.Max(MaxEnableLead, (last - first) / 4))
            return false;
        long[] gaps = clocks.ToArray().Gaps();
        return gaps.Max() < Math.Max(MaxRest, MaxRestInPeriods * gaps.Min());
    }

    private Fit? Score()
    {
        if (_clocks.Length < 2)
            return null;
        if (IsI2c())
            return new(I2cFraming, 0, 0, "it has the start and stop conditions of I²C");
        bool isInStep = _data.EdgesInStepWith(_clock) > 0;
        (double framing, double variety) = Splittings().Select(ScoreBursts).MaxBy(score => score.Framing);
        if (!isInStep)
            framing /= 2;

        // Other devices repeat their words too, so variety counts only as far as the frames fit.
        double content = variety * Math.Clamp((framing - ChanceFraming) / (FramingForFullVariety - ChanceFraming), 0, 1);
        if (framing >= MinFramingToRead)
            content += LegiblePoints * M5450Modules.BestLegibility(_replay.Reading);
        string weakness = framing < GoodFraming
            ? "its bursts are not frames of 36 clocks that begin with a start bit"
            : "it holds too few different frames to tell them from another device's commands";
        if (_enable is { Edges.Length: > 4 } && !Brackets(_enable, _clock) && !TakesTurnsWithOthers())
            framing += LooseEnablePoints;
        else if (_enable is not null && _enable.Lows.Where(low => low.IsWhole).Share(HoldsOneFrame) == 1)
            framing += ExactEnablePoints;
        return new(framing, content, isInStep ? InStepPoints : 0, weakness);

        bool HoldsOneFrame(Pulse low) => _clock.Rises.AsSpan(_clock.Rises.Within(low)).Length == FrameClocks;
    }

    /// <summary>
    /// Whether there are other ENABLEs, and all are high whenever this module takes a one. This ENABLE may then stay low until
    /// another module is chosen.
    /// </summary>
    private bool TakesTurnsWithOthers()
    {
        Reading reading = _replay.Reading;
        if (reading.WiredPins.Count(pin => pin.Kind == PinKind.Select) < 2)
            return false;
        Wire[] others = [.. reading.WiresOfAllChips(PinKind.Select).Except([_enable!])];
        return _clocks.Where((_, index) => _bits[index]).All(time => others.All(other => other.IsHighBefore(time)));
    }

    /// <summary>
    /// The ways to cut the clocks into bursts. Firmware may rest inside a frame too, so each length of rest is tried.
    /// </summary>
    private IEnumerable<Range[]> Splittings()
    {
        const double FirstRestInPeriods = 1.5, Growth = 3;
        long[] gaps = _clocks.Gaps();
        double restLimit = Growth * gaps.Max();
        int lastCount = 0;
        double rest = FirstRestInPeriods * gaps.Percentile(0.5);
        while (lastCount == 0 || rest < restLimit)
        {
            int[] starts = [0, .. Enumerable.Range(1, gaps.Length).Where(index => StartsBurst(index, rest))];
            int[] ends = [.. starts.Skip(1), _clocks.Length];
            if (starts.Length != lastCount)
                yield return [.. starts.Zip(ends, (start, end) => start..end)];
            lastCount = starts.Length;
            rest = (rest * Growth) + 1;
        }
    }

    private bool StartsBurst(int index, double rest)
    {
        var gap = new Pulse(_clocks[index - 1], _clocks[index], IsWhole: true);
        return gap.Length > rest || _enable?.EdgesWithin(gap) > 0;
    }

    private (double Framing, double Variety) ScoreBursts(Range[] ranges)
    {
        const double MinShareAlike = 0.95, LoneBurstWeight = 0.6;
        const int FewPatterns = 3, ManyPatterns = 6, FewBursts = 4;

        // Spare zeros say nothing. The ends of the sample may have cut the first and the last burst short.
        M5450Burst[] all = [.. ranges.Where(range => _bits.AsSpan(range).Contains(true)).Select(_bursts.Measure)];
        int longest = all.Select(burst => burst.Length).DefaultIfEmpty().Max();
        M5450Burst[] judged = Array.FindAll(all, burst => burst.Length == longest || !TouchesAnEnd(burst.Clocks));
        if (judged.Length == 0)
            return (0, 0);

        string[] patterns = [.. judged.SelectMany(burst => _bits[burst.Clocks].Chunk(burst.Length)).Select(M5450Bursts.Pattern)];
        int distinct = patterns.Distinct().Count();
        bool hasRichPattern = patterns.Any(IsRich);
        int commonest = judged.CountBy(burst => (burst.Length, burst.Lead, burst.Points > ChanceFraming)).Max(same => same.Value);
        double alike = (double)commonest / judged.Length;
        double framing = judged.Average(burst => burst.Points) * (0.5 + (0.5 * alike));

        // Any SPI bus has bytes that begin with a one and end in zeros, so those must all fit, and be more than a few commands.
        bool isWholeBytes = judged.Share(burst => burst.Length % 8 == 0) > 0.5;
        if (isWholeBytes && alike < MinShareAlike)
            framing = Math.Min(framing, ChanceFraming);
        if (isWholeBytes && distinct < FewPatterns)
            framing = Math.Min(framing, DoubtfulFraming);

        // A stray pulse in a long run of zeros is a whole frame too.
        if (longest > PaddedClocks + 1 && !hasRichPattern)
            framing = Math.Min(framing, DoubtfulFraming);

        // One burst among many that carry no data is a coincidence.
        if (judged.Length == 1 && ranges.Length > FewBursts)
            framing *= LoneBurstWeight;

        bool[] signsOfVariety =
            [patterns.Length >= 2, distinct >= 2, distinct >= FewPatterns, distinct >= ManyPatterns, hasRichPattern];
        return (framing, signsOfVariety.Count(sign => sign));

        static bool IsRich(string bits) => bits.AsSpan().Count("01") >= 3;
    }

    private bool TouchesAnEnd(Range burst) => burst.Start.Value == 0 || burst.End.Value == _clocks.Length;

    /// <summary>
    /// Four bytes of I²C take 36 clocks too. But its data falls while the clock is high, and then come nine clocks a byte.
    /// </summary>
    private bool IsI2c()
    {
        const int ClocksPerByte = 9;
        const double MinShare = 0.6;
        long[] conditions = [.. _data.Edges.Take(Wire.MaxEdgesMeasured).Where(IsClockHighAround)];
        IEnumerable<int> transferLengths = conditions.Zip(conditions.Skip(1))
            .Where(transfer => _data.IsHighBefore(transfer.First))
            .Select(transfer => _clock.Rises.CountBefore(transfer.Second) - _clock.Rises.CountBefore(transfer.First));
        return transferLengths.Share(clocks => clocks > ClocksPerByte && clocks % ClocksPerByte == 1) >= MinShare;

        bool IsClockHighAround(long edge) => _clock.IsHighBefore(edge) && _clock.IsHighBefore(edge + 1);
    }
}
