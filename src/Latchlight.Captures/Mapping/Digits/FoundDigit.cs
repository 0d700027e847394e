namespace Latchlight.Captures.Mapping;

/// <summary>A digit that was found, and what the traffic leaves open about it.</summary>
/// <param name="Bank">The bank that it was found in, from 0.</param>
/// <param name="Fit">Its wiring, and how well that fits.</param>
/// <param name="FollowsLayout">Whether it is wired in the same order as the digits found before it.</param>
internal sealed record FoundDigit(int Bank, DigitFit Fit, bool FollowsLayout)
{
    public DigitWiring Wiring => Fit.Wiring;

    /// <summary>Whether it shows the same in every bank's turn, and so always has power.</summary>
    public bool IsInEveryBank { get; init; }

    /// <summary>The segments, with A as bit 0, whose outputs could be others.</summary>
    public ulong OpenSegments { get; init; }

    /// <summary>Outputs outside the digit that always agree with one of its segments.</summary>
    public ulong Lookalikes { get; init; }

    /// <summary>Whether every wiring that fits reads the capture as the same numerals.</summary>
    public bool AreNumeralsSure { get; init; }

    /// <summary>Whether they agree on its letters too.</summary>
    public bool IsTextSure { get; init; }

    public bool IsSettled => OpenSegments == 0;

    /// <summary>The outputs that light a segment while a bank is on.</summary>
    public static ulong SegmentsIn(int bank, IEnumerable<FoundDigit> digits) =>
        digits.Where(digit => digit.Bank == bank || digit.IsInEveryBank).Select(digit => digit.Wiring.Mask).Union();

    public int ShapeIn(Timeline timeline, int picture) => Wiring.ShapeOf(timeline[picture, Bank]);
}
