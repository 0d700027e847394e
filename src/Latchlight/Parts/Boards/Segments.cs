namespace Latchlight.Parts;

/// <summary>The LEDs of one digit. The low eight bits are in the order that seven-segment libraries use.</summary>
[Flags]
public enum Segments
{
    /// <summary>Dark.</summary>
    None = 0,

    /// <summary>The top.</summary>
    A = 1,

    /// <summary>The upper right, and the upper half of a ±1's one.</summary>
    B = 1 << 1,

    /// <summary>The lower right, and the lower half of a ±1's one.</summary>
    C = 1 << 2,

    /// <summary>The bottom.</summary>
    D = 1 << 3,

    /// <summary>The lower left.</summary>
    E = 1 << 4,

    /// <summary>The upper left.</summary>
    F = 1 << 5,

    /// <summary>The middle, and a ±1's minus bar.</summary>
    G = 1 << 6,

    /// <summary>The decimal point, at the lower right.</summary>
    Point = 1 << 7,

    /// <summary>The upper half of the upright of a ±1's plus sign.</summary>
    H = 1 << 8,

    /// <summary>The lower half of the upright of a ±1's plus sign.</summary>
    J = 1 << 9,

    /// <summary>The upper dot of a colon that follows the digit.</summary>
    UpperColon = 1 << 10,

    /// <summary>The lower dot of a colon that follows the digit.</summary>
    LowerColon = 1 << 11,

    /// <summary>Both dots of a colon that follows the digit.</summary>
    Colon = UpperColon | LowerColon,
}
