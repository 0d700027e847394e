namespace Latchlight.Parts;

/// <summary>The numerals that a board draws with an extra segment.</summary>
[Flags]
public enum Tails
{
    /// <summary>6, 7 and 9 are all drawn with the fewest segments.</summary>
    None = 0,

    /// <summary>A 6 has segment A, at the top.</summary>
    Six = 1,

    /// <summary>A 7 has segment F, at the upper left.</summary>
    Seven = 2,

    /// <summary>A 9 has segment D, at the bottom.</summary>
    Nine = 4,

    /// <summary>What most boards do: 6 and 9 have tails, and 7 has none.</summary>
    Usual = Six | Nine,
}
