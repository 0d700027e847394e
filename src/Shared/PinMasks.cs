using Latchlight.Parts;

namespace Latchlight;

/// <summary>Turns rows of a pin table into masks for <see cref="PinStep.Levels"/>.</summary>
internal static class PinMasks
{
    public static UInt128 Mask(this PanelPin pin) => UInt128.One << pin.Bit;

    public static UInt128 Mask(this IEnumerable<PanelPin> pins) => pins.Aggregate(UInt128.Zero, (mask, pin) => mask | pin.Mask());
}
