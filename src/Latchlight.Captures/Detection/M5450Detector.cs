using Latchlight.Faces;

namespace Latchlight.Captures.Detection;

/// <summary>Finds an M5450's pins: a clock whose bursts are whole frames, each led by a start bit on the data line.</summary>
internal static class M5450Detector
{
    private const int FrameClocks = 36, PaddedClocks = 40, MostClocks = 10, MostBursts = 200;

    /// <summary>How long before or after its frame an ENABLE may move, and still be taken to belong to it.</summary>
    private const long Beside = 500_000_000;

    /// <summary>A hundred times too fast. Beyond that it is the inside of a simulated chip.</summary>
    private const long ShortestPeriod = 20_000;

    public static Reading[] Find(Sample sample, Wire[] wires, DecodeOptions options)
    {
        bool isFamilyGiven = options.Part is not null || options.Board is not null;
        Guess[] ranked =
        [
            .. wires.Where(wire => wire.Rises.Length >= FrameClocks - 2)
                .Where(wire => isFamilyGiven || (wire.IsSteady && wire.Rises[8] - wire.Rises[0] >= 8 * ShortestPeriod))
                .OrderByDescending(wire => (wire.Hint == NameHints.Clock, wire.Edges.Length))
                .Take(MostClocks).SelectMany(clock => Guesses(wires, clock, isFamilyGiven ? 0.1 : 0.6))
                .OrderByDescending(guess => guess.Score + NameHints.Bonus(guess.Roles)),
        ];
        if (ranked is not [var best, ..])
            return [];

        Reading[] Rank(Guess guess, Wire[] enables)
        {
            var pins = new Dictionary<string, Wire> { ["data"] = guess.Data, ["clock"] = guess.Clock };
            for (int module = 0; module < enables.Length; module++)
                pins[enables.Length == 1 ? "enable" : $"enable{module + 1}"] = enables[module];
            return M5450Modules.Rank(sample, pins, Math.Max(1, enables.Length), options);
        }

        // An ENABLE that never moves can be known only by its name.
        Wire[] enables = best.Enables.Length == 0 && NameHints.AreTrusted(best.Roles)
            ? [.. wires.Where(wire => wire.Hint == NameHints.Select && wire.Edges.Length <= 2).Take(1)]
            : best.Enables;
        enables = options.Part?.Outputs == FrameClocks - 1 ? [] : [.. enables.Take(options.Count ?? 32)];
        if (options.Count > Math.Max(1, enables.Length))
            return [];
        Reading[] modules = Rank(best, enables);
        if (!isFamilyGiven && enables.SequenceEqual(best.Enables) && !sample.Show(modules[^1]).Faces.Exists(face => ((SegmentFace)face).Outputs.Distinct().Count() > 1))
            return [];
        return
        [
            modules[0],
            .. ranked.Skip(1).Where(guess => guess.Clock == best.Clock && guess.Score > 0.9 * best.Score && options.Count is null or 1)
                .Select(guess => Rank(guess, [.. guess.Enables.Take(1)])[0]),
            .. enables.Where(_ => enables.Length > 1 && options.Count is null).Select(enable => Rank(best, [enable])[0]),
            .. modules.Skip(1),
        ];
    }

    private static IEnumerable<Guess> Guesses(Wire[] wires, Wire clock, double leastScore)
    {
        long[] clocks = clock.Rises;
        Range[] bursts = Bursts(clocks);
        (Wire Wire, Range[] Bursts)[] selects =
        [
            .. wires.Where(wire => wire != clock && wire.Edges.Length * 16 < clock.Edges.Length).Select(wire => (wire, Framed(wire, clocks)))
                .Where(select => select.Item2.Length > 0),
        ];
        foreach (Wire data in wires.Where(wire => wire != clock && wire.Edges.Length >= 2 && wire.Edges.Length <= clock.Edges.Length * 3 / 2 && wire.Follows(clock)))
        {
            (Wire Wire, double Score)[] gated =
                [.. selects.Where(select => select.Wire != data).Select(select => (select.Wire, Score(data, clock, select.Bursts))).Where(gate => gate.Item2 >= leastScore)];
            double score = gated.Length > 0 ? gated.Max(gate => gate.Score) : Score(data, clock, bursts);
            if (score >= leastScore)
                yield return new(data, clock, [.. gated.Select(gate => gate.Wire).DistinctBy(wire => Wire.CountBefore(clocks, wire.Lows.First(low => low.IsWhole).End))], score);
        }
    }

    /// <summary>The runs of clocks between pauses. SPI rests after every eighth clock, so a pause is longer than the usual tenth.</summary>
    private static Range[] Bursts(long[] clocks)
    {
        long[] gaps = [.. clocks.Skip(1).Zip(clocks, (time, before) => time - before)];
        long pause = gaps.Order().ElementAt(gaps.Length * 9 / 10) * 3;
        int[] starts = [0, .. Enumerable.Range(1, gaps.Length).Where(index => gaps[index - 1] > pause), clocks.Length];
        return [.. starts.Zip(starts.Skip(1), (start, end) => start..end).Take(MostBursts)];
    }

    /// <summary>The runs of clocks that a wire is low for, if it closely brackets them as an ENABLE would.</summary>
    private static Range[] Framed(Wire select, long[] clocks)
    {
        Pulse[] lows = [.. select.Lows.Where(low => low.IsWhole).Take(MostBursts)];
        Range[] runs =
        [
            .. lows.Select(low => (low, First: Wire.CountBefore(clocks, low.Start), End: Wire.CountBefore(clocks, low.End + 1)))
                .Where(run => run.End - run.First >= FrameClocks - 2
                    && Math.Max(clocks[run.First] - run.low.Start, run.low.End - clocks[run.End - 1]) < Math.Max(Beside, clocks[run.First + 8] - clocks[run.First]))
                .Select(run => run.First..run.End),
        ];
        return runs.Length * 3 >= lows.Length * 2 ? runs : [];
    }

    /// <summary>The share of bursts that are frames. The sample may have cut the first and the last, and spare zeros say nothing.</summary>
    private static double Score(Wire data, Wire clock, Range[] bursts)
    {
        double good = 0, counted = 0;
        var seen = new HashSet<string>();
        bool isAllBytes = true;
        for (int index = 0; index < bursts.Length; index++)
        {
            long[] times = clock.Rises[bursts[index]];
            string bits = string.Concat(times.Take(PaddedClocks * MostBursts).Select(time => data.IsHighBefore(time) ? '1' : '0'));
            bool mayBeCut = bits.Length < 2 * PaddedClocks && (bursts[index].Start.Value == 0 || bursts[index].End.Value == clock.Rises.Length);
            double fit = IsI2c(bits, data, clock, times) ? 0 : Fit(bits);
            if (!bits.Contains('1') || (fit == 0 && mayBeCut))
                continue;
            (good, counted) = (good + fit, counted + 1);
            isAllBytes &= fit == 0 || bits.Length % 8 == 0;
            if (fit > 0 && bits.Trim('0').Contains('0'))
                seen.Add(bits);
        }

        // Five bytes that begin with a one are common on any SPI bus, so they must all fit, and more than one pattern must.
        double share = counted == 0 ? 0 : good / counted;
        bool isWeak = seen.Count == 0 || (good <= 1 && bursts.Length > 3) || (isAllBytes && (share < 0.9 || (seen.Count < 2 && seen.First().Length <= PaddedClocks && seen.First().AsSpan().Count("01") < 4)));
        return (isWeak ? share / 2 : share) + (Math.Min(seen.Count, 10) / 200.0 * share);
    }

    /// <summary>1 for whole frames at a steady pitch with nothing but zeros around them, a little less for a frame a clock or two out.</summary>
    private static double Fit(string bits)
    {
        var starts = new List<int>();
        for (int start = bits.IndexOf('1'); start >= 0; start = start + FrameClocks < bits.Length ? bits.IndexOf('1', start + FrameClocks) : -1)
            starts.Add(start);
        if (starts is [0, ..] && bits.Length is FrameClocks - 2 or FrameClocks - 1 or FrameClocks + 1)
            return bits.Length > FrameClocks && starts.Count == 1 ? 1 : 0.8;

        // In a long run, a wrong first guess at the phase soon falls into step, so its later half is what counts.
        int[] pitches = [.. starts.Skip(1).Zip(starts, (start, before) => start - before).Skip(starts.Count / 2)];
        if (pitches.Length >= 4)
        {
            bool isEachLedByZero = starts.Skip(starts.Count / 2).All(start => bits[start - 1] == '0');
            return pitches.Distinct().Count() == 1 && isEachLedByZero && bits.AsSpan().Count("01") >= 2 * starts.Count && !RepeatsWithinAFrame(bits) ? 1 : 0;
        }

        static bool IsPadding(int zeros) => zeros is (>= 0 and <= 4) or (>= FrameClocks - 4 and <= PaddedClocks + 4);
        int[] before = [.. starts.Select((start, index) => start - (index == 0 ? 0 : starts[index - 1] + FrameClocks))];
        bool isByteAligned = bits.Length % 8 != 0 || starts.TrueForAll(start => start % 4 == 0);
        int after = starts.Count == 0 ? -1 : bits.Length - starts[^1] - FrameClocks;

        // Firmware pads every frame alike, where chance would not.
        bool isEven = before.Skip(1).All(zeros => zeros == before[0] + after || zeros == after);
        return isByteAligned && isEven && before.All(IsPadding) && IsPadding(after) ? 1 : 0;
    }

    /// <summary>A counter's bit, or another clock, falls into step with any frame length.</summary>
    private static bool RepeatsWithinAFrame(string bits) => Enumerable.Range(1, FrameClocks - 1).Any(period =>
        bits.Zip(bits.Skip(period)).Count(pair => pair.First != pair.Second) * 4 < bits.AsSpan().Count("01"));

    /// <summary>Four bytes of I²C take 37 clocks, but its data rises after the last, while the clock is high, and both rest so.</summary>
    private static bool IsI2c(string bits, Wire data, Wire clock, long[] times)
    {
        int stop = Wire.CountBefore(data.Edges, times[^1] + 1);
        return bits.Length % 9 is 1 or 2 && bits.Length > 9 && bits[8] == '0' && bits[^1] == '0' && stop < data.Edges.Length
            && clock.EdgesWithin(times[^1], stop + 1 < data.Edges.Length ? data.Edges[stop + 1] : long.MaxValue) == 0
            && data.Edges[stop] - times[^1] < times[8] - times[0];
    }

    private sealed record Guess(Wire Data, Wire Clock, Wire[] Enables, double Score)
    {
        public (Wire, string)[] Roles => [(Data, NameHints.Data), (Clock, NameHints.Clock)];
    }
}
