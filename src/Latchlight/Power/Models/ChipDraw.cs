namespace Latchlight.Power;

/// <summary>Which column of a datasheet's tables a figure is worked out from.</summary>
internal enum Corner
{
    Typical,
    Worst,
}

/// <summary>What one IC dissipates, and its average LED, peak LED and logic currents, in watts and amperes.</summary>
internal readonly record struct ChipDraw(double Watts, double Average, double Peak, double Logic)
{
    /// <summary>Whether unknown LEDs were counted as lit, or an unknown control word as the brightest.</summary>
    public bool IsGuess { get; init; }

    public static ChipDraw operator +(ChipDraw left, ChipDraw right) =>
        new(left.Watts + right.Watts, left.Average + right.Average, left.Peak + right.Peak, left.Logic + right.Logic)
        {
            IsGuess = left.IsGuess || right.IsGuess,
        };
}
