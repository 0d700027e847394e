using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// Connects a chip to its rows of the panel's pin table. Row <c>i</c> here is bit <c>i</c> of the chip's masks.
/// </summary>
internal sealed class ChipPins(PanelPin[] pins)
{
    /// <summary>Whether the chip's masks are the panel's own bits, so that a step needs no rearranging.</summary>
    public bool IsIdentity { get; } = pins.Index().All(pin => pin.Item.Bit == pin.Index);

    public uint FromPanel(UInt128 levels)
    {
        if (IsIdentity)
            return (uint)levels & ((1u << pins.Length) - 1);
        uint chipLevels = 0;
        for (int index = 0; index < pins.Length; index++)
            chipLevels |= ((uint)(levels >> pins[index].Bit) & 1) << index;
        return chipLevels;
    }

    public UInt128 ToPanel(uint mask) => pins.Where((_, index) => ((mask >> index) & 1) != 0).Mask();

    public string RoleOf(uint mask) => pins[uint.TrailingZeroCount(mask)].Role;
}
