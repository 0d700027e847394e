using System.Runtime.InteropServices;

namespace Latchlight;

/// <summary>The levels of up to 128 pins from one moment until the next step.</summary>
/// <param name="Picoseconds">When the pins took these levels, within ±<see cref="PinTime.MaxValue"/>.</param>
/// <param name="Levels">One bit per pin, set where the pin is high.</param>
[StructLayout(LayoutKind.Sequential, Pack = 8)]
public readonly record struct PinStep(long Picoseconds, UInt128 Levels)
{
    /// <summary>The most pins that one step holds.</summary>
    public const int MaxPins = 128;

    /// <summary>When the pins took these levels.</summary>
    public PinTime Time => new(Picoseconds);
}
