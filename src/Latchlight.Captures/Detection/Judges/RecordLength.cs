using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Tells a record that is too short to be sure of one whole write, as an oscilloscope's screen often is.</summary>
internal static class RecordLength
{
    /// <summary>The clocks of a write that sets everything that a chip shows.</summary>
    public static int ClocksPerWrite(Reading reading) => reading.Panel.Part.Family == Family.Hcms
        ? HcmsJudge.BitsPerChip * reading.Panel.Chips / reading.Chips.Count()
        : M5450Judge.FrameClocks;

    public static bool IsTooShort(Reading reading) =>
        reading.WireOf(PinKind.Clock) is { Rises.Length: >= 4, IsSteady: true } clock
        && clock.Rises.Length < 2 * ClocksPerWrite(reading);

    /// <summary>How long a record must be at this clock. Null unless the record is too short.</summary>
    public static string? Advice(Reading reading)
    {
        if (!IsTooShort(reading))
            return null;
        Wire clock = reading.WireOf(PinKind.Clock)!;
        int needed = ClocksPerWrite(reading);
        long period = clock.Rises.Gaps().Percentile(0.5);

        // A burst with a rest on both sides is all that was sent, and a longer record would not add to it.
        const int RestInPeriods = 4;
        if (Math.Min(clock.Rises[0] - clock.Span.Start, clock.Span.End - clock.Rises[^1]) / RestInPeriods > period)
            return null;
        var write = new PinTime((long)Math.Min((double)needed * period, PinTime.MaxValue.Picoseconds));
        return $"The record is {new PinTime(clock.Span.Length)} long and holds {clock.Rises.Length} clocks. One whole write has "
            + $"{needed}, which take {write} at this clock. Record at least {write + write}, and trigger on the first clock "
            + "after a rest.";
    }
}
