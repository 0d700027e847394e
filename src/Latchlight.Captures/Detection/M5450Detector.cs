using Latchlight.Faces;

namespace Latchlight.Captures.Detection;

/// <summary>Finds an M5450's pins: a clock whose bursts are whole frames, each led by a start bit on the data line.</summary>
internal static class M5450Detector
{
    private const int ShortestFrame = M5450Evidence.FrameClocks - 2, MostClocks = 10, MostBursts = 200, MostModules = 32;

    /// <summary>The least score that counts, and the least where the user has said that an M5450 is there.</summary>
    private const double Convincing = 0.6, Possible = 0.1;

    /// <summary>How long before or after its frame an ENABLE may move, and still be taken to belong to it.</summary>
    private const long Beside = 500_000_000;

    /// <summary>A hundred times too fast. Beyond that it is the inside of a simulated chip.</summary>
    private const long ShortestPeriod = 20_000;

    public static Reading[] Find(Sample sample, Wire[] wires, DecodeOptions options)
    {
        bool isExpected = options.Part is not null || options.Board is not null;
        Guess[] ranked =
        [
            .. wires.Where(wire => wire.Rises.Length >= ShortestFrame)
                .Where(wire => isExpected || (wire.IsSteady && wire.Rises[8] - wire.Rises[0] >= 8 * ShortestPeriod))
                .OrderByDescending(wire => (wire.Hint == NameHints.Clock, wire.Edges.Length)).Take(MostClocks)
                .SelectMany(clock => Guesses(wires, clock, isExpected ? Possible : Convincing))
                .OrderByDescending(guess => guess.Score + NameHints.Bonus(guess.Roles)),
        ];
        if (ranked is not [var best, ..])
            return [];

        Reading[] Modules(Guess guess, params Wire[] enables) =>
            M5450Modules.Rank(sample, guess.Pins(enables), Math.Max(1, enables.Length), options);

        Wire[] enables = [.. EnablesOf(best, wires, options).Take(options.Count ?? MostModules)];
        if (options.Count > Math.Max(1, enables.Length))
            return [];
        Reading[] modules = Modules(best, enables);
        if (!isExpected && enables.SequenceEqual(best.Enables) && !TakesEffect(sample.Show(modules[^1])))
            return [];

        IEnumerable<Reading> otherData = ranked.Skip(1)
            .Where(guess => options.Count is null or 1 && guess.Clock == best.Clock && guess.Score > 0.9 * best.Score)
            .Where(guess => !enables.Contains(guess.Data))
            .Select(guess => Modules(guess, [.. guess.Enables.Take(1)])[0]);
        IEnumerable<Reading> oneByOne = enables.Length > 1 && options.Count is null
            ? enables.Select(one => Modules(best, one)[0])
            : [];
        return [modules[0], .. otherData, .. oneByOne, .. modules.Skip(1)];
    }

    /// <summary>Whether the chip would have shown a pattern, or been left waiting for the end of one.</summary>
    private static bool TakesEffect((List<Face> Faces, IReadOnlyList<Finding> Findings) shown) =>
        shown.Faces.Cast<SegmentFace>().Any(face => face.Outputs.Distinct().Count() > 1)
        || shown.Findings.Any(finding => finding.Code is FindingCodes.FrameShort or FindingCodes.Truncated);

    private static IEnumerable<Wire> EnablesOf(Guess guess, Wire[] wires, DecodeOptions options)
    {
        if ((options.Part ?? options.Board?.Chip)?.Pins.Any(pin => pin.Role == "enable") == false)
            return [];

        // An ENABLE that never moves can be known only by its name.
        return guess.Enables.Length == 0 && NameHints.AreTrusted(guess.Roles)
            ? wires.Where(wire => wire.Hint == NameHints.Select && wire.Edges.Length <= 2).Take(1)
            : guess.Enables;
    }

    private static IEnumerable<Guess> Guesses(Wire[] wires, Wire clock, double leastScore)
    {
        Range[] bursts = Bursts(clock.Rises);
        (Wire Wire, Range[] Bursts)[] selects =
        [
            .. wires.Where(wire => wire.Edges.Length * 16 < clock.Edges.Length)
                .Select(wire => (Wire: wire, Bursts: Bracketed(wire, clock.Rises)))
                .Where(select => select.Bursts.Length > 0).DistinctBy(select => select.Bursts[0]),
        ];
        foreach (Wire data in wires.Where(wire => wire.Edges.Length >= 2 && wire.Follows(clock)))
        {
            (Wire Wire, double Score)[] enables =
            [
                .. selects.Where(select => select.Wire != data)
                    .Select(select => (select.Wire, Score: M5450Evidence.Score(data, clock, select.Bursts)))
                    .Where(enable => enable.Score >= leastScore),
            ];
            double score = enables.Length > 0 ? enables.Max(enable => enable.Score) : M5450Evidence.Score(data, clock, bursts);
            if (score >= leastScore)
                yield return new(data, clock, [.. enables.Select(enable => enable.Wire)], score);
        }
    }

    /// <summary>
    /// The runs of clocks between pauses. SPI rests after every eighth clock, so a pause must be longer than that.
    /// </summary>
    private static Range[] Bursts(long[] clocks)
    {
        long[] gaps = clocks.Gaps();
        long pause = 3 * gaps.Percentile(0.9);
        int[] starts = [0, .. Enumerable.Range(1, gaps.Length).Where(index => gaps[index - 1] > pause), clocks.Length];
        return [.. starts.Zip(starts.Skip(1), (start, end) => start..end).Take(MostBursts)];
    }

    /// <summary>The runs of clocks that a wire is low for, if it closely brackets them as an ENABLE would.</summary>
    private static Range[] Bracketed(Wire select, long[] clocks)
    {
        bool IsClose(Pulse low) => clocks.AsSpan(clocks.Within(low)) is { Length: >= ShortestFrame } run
            && Math.Max(run[0] - low.Start, low.End - run[^1]) < Math.Max(Beside, run[8] - run[0]);

        Pulse[] lows = [.. select.Lows.Where(low => low.IsWhole).Take(MostBursts)];
        return lows.Share(IsClose) >= 0.66 ? [.. lows.Where(IsClose).Select(clocks.Within)] : [];
    }

    private sealed record Guess(Wire Data, Wire Clock, Wire[] Enables, double Score)
    {
        public (Wire, string)[] Roles => [(Data, NameHints.Data), (Clock, NameHints.Clock)];

        public Dictionary<string, Wire> Pins(Wire[] enables) => enables
            .Select((wire, module) => (enables.Length == 1 ? "enable" : $"enable{module + 1}", wire))
            .Append(("data", Data)).Append(("clock", Clock)).ToDictionary();
    }
}
