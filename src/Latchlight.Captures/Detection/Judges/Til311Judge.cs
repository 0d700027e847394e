using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Scores the writes that one TIL311 took. Any four bits are a legal digit, so the strobe's shape counts most.</summary>
internal static class Til311Judge
{
    private const double StrobePoints = 5, QuantityPoints = 3.5, DecimalPoints = 0.5, CountingPoints = 1.5;

    /// <summary>For a strobe that is tied low: enough to win only if the user names the part.</summary>
    private const double NoStrobePoints = 3;

    /// <summary>The average fit at which a strobe's pulses count as proper writes.</summary>
    private const double GoodShape = 0.8;

    private const int MaxPulses = 200, MinLatches = 8, MinBusLatches = 3, MinDataEdges = 12;

    public static Fit? Score(Replay replay, int digit)
    {
        Reading reading = replay.Reading;
        Wire[] inputs = [.. reading.WiresOf(PinKind.Data, digit)];
        if (reading.WireOf(PinKind.Strobe, digit) is not { } strobe)
            return inputs.Any(wire => wire.Moves) ? new(NoStrobePoints, 0, 2, "with no strobe, any four lines would do") : null;
        if (!strobe.Moves)
            return null;
        Wire[] rivals =
        [
            .. reading.Chips.Where(other => reading.WireOf(PinKind.Data, other)?.Channel == inputs[0].Channel)
                .SelectMany(other => reading.WiresOf(PinKind.Strobe, other)).DistinctBy(wire => wire.Channel),
        ];
        double[] pulses = [.. PulseFits(strobe, rivals, reading, inputs).Take(MaxPulses)];
        if (pulses.Length == 0)
            return null;

        long[] latches = [.. rivals.SelectMany(wire => wire.Rises).Order()];
        double shape = pulses.Average();
        double latched = ShareLatched(inputs, latches);
        bool isBus = reading.Panel.Pins[0].Chip is not null;
        bool hasBusyInputs = inputs.All(wire => wire.Moves) && inputs.Sum(wire => wire.Edges.Length) >= MinDataEdges;
        bool isPlenty = isBus ? strobe.Rises.Length >= MinBusLatches : latches.Length >= MinLatches && hasBusyInputs;

        // A processor's bus carries other traffic between the writes, where a display's own lines do not.
        double explainedShare = isBus ? 1 : latched;
        double framing = StrobePoints * shape * (0.5 + (0.5 * explainedShare));
        double content = shape * Sense(replay, digit);
        if (shape >= GoodShape && isPlenty)
            content += QuantityPoints;
        string weakness = shape < GoodShape
            ? "its strobe does not give short low pulses while the data is still"
            : $"it holds too few {(latches.Length < MinLatches ? "writes" : "different values")} to tell it from any other latch";
        return new(framing, content, 2 * explainedShare, weakness);
    }

    /// <summary>For each time that the strobe is low, how much that looks like a write, from 0 to 1.</summary>
    private static IEnumerable<double> PulseFits(Wire strobe, Wire[] rivals, Reading reading, Wire[] inputs)
    {
        Wire[] strobes = [.. reading.WiresOfAllChips(PinKind.Strobe).Distinct()];
        Pulse[] lows = strobe.Lows;
        for (int index = 0; index < lows.Length; index++)
        {
            Pulse low = lows[index];
            long highBefore = low.Start - (index > 0 ? lows[index - 1].End : strobe.Span.Start);
            long highAfter = (index + 1 < lows.Length ? lows[index + 1].Start : strobe.Span.End) - low.End;
            long high = Math.Max(highBefore, highAfter);
            int dataEdges = inputs.Max(wire => wire.EdgesWithin(low));
            if (rivals.Any(rival => rival.EdgesWithin(low) >= 2) || (low.IsWhole && (dataEdges > 1 || low.Length > 4 * high)))
                yield return 0;
            else if (low.IsWhole && strobes.Any(other => other.EdgesWithin(low) > 0))
                yield return 0.5;
            else if (low.IsWhole)
                yield return (low.Length * 2 <= high ? 1 : 0.5) * (dataEdges == 0 ? 1 : 0.85);
        }
    }

    /// <summary>The share of the data's edges that a strobe latches before the same wire changes again.</summary>
    private static double ShareLatched(Wire[] inputs, long[] latches) => inputs
        .SelectMany(wire => wire.Edges.Zip(wire.Edges.Skip(1)).Take(MaxPulses))
        .Select(run => latches.CountBefore(run.Second + 1) > latches.CountBefore(run.First + 1) ? 1.0 : 0)
        .DefaultIfEmpty(1).Average();

    /// <summary>How much the values look like something that a display would show: decimal throughout, or counting up.</summary>
    private static double Sense(Replay replay, int digit)
    {
        long[] values = [.. replay.Writes.Where(write => write.Chip == digit && write.Bytes.Length > 0)
            .Select(write => (long)write.Bytes.Span[0])];
        long[] changes = Array.FindAll(values.Gaps(), change => change != 0);
        double counting = changes.Length >= 3 ? changes.Share(change => change == 1) : 0;

        // Some order of the bits makes any few values decimal.
        const int MinDecimalValues = 6;
        byte[] all = [.. replay.Writes.SelectMany(write => write.Bytes.ToArray()).Distinct()];
        bool isDecimal = all.Length >= MinDecimalValues && !all.AsSpan().ContainsAnyInRange((byte)10, (byte)15);
        return (isDecimal ? DecimalPoints : 0) + (counting > 0.6 ? CountingPoints * counting : 0);
    }
}
