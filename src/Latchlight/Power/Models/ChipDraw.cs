namespace Latchlight.Power;

/// <summary>Which column of a datasheet's tables a figure is worked out from.</summary>
internal enum Corner
{
    Typical,
    Worst,
}

/// <summary>What was unknown in a face and was counted as fully lit, from the least uncertain to the most.</summary>
internal enum Guess
{
    None,
    ControlWord,
    Leds,
}

/// <summary>What one IC dissipates, and its average LED, peak LED and logic currents, in watts and amperes.</summary>
internal readonly record struct ChipDraw(double Watts, double Average, double Peak, double Logic)
{
    public Guess Guess { get; init; }

    public static ChipDraw operator +(ChipDraw left, ChipDraw right) =>
        new(left.Watts + right.Watts, left.Average + right.Average, left.Peak + right.Peak, left.Logic + right.Logic)
        {
            Guess = left.Guess > right.Guess ? left.Guess : right.Guess,
        };
}

/// <summary>What a whole display draws, and its hottest IC.</summary>
internal readonly record struct DisplayDraw(ChipDraw Total, int HottestChip, double HottestWatts);
