namespace Latchlight.Captures.Mapping;

/// <summary>
/// Finds the output that each digit's point would have, on a board that gives every digit eight neighbouring outputs.
/// </summary>
internal static class PointSlots
{
    private const int Width = Layout.NeighbourWidth;

    /// <returns>For each digit the bit of its eighth output, or null.</returns>
    public static int?[] Of(FoundDigit[] digits, ulong usable)
    {
        if (digits.Length == 0)
            return [];

        // Seven segments leave room before or after them. A board that starts at its first output shows which.
        int first = usable.Lowest(), lowestSegment = digits.Select(digit => digit.Wiring.Mask).Union().Lowest();
        int?[]? onGrid = new[] { first, lowestSegment, lowestSegment - 1 }
            .Select(start => digits.Select(digit => InBlock(digit, start)).ToArray())
            .FirstOrDefault(slots => digits.Zip(slots).All(pair => pair.Second is not null || !pair.First.AreNumeralsSure));
        return onGrid ?? BesideSameSegment() ?? [.. digits.Select(Enclosed)];

        int? InBlock(FoundDigit digit, int start)
        {
            int block = start + ((digit.Wiring.Mask.Lowest() - start) / Width * Width);
            return block < 0 ? null : Spare(digit, Bits.Run(block, Width));
        }

        // On a board with gaps, or with two runs for each digit, the points all lie next to the same segment.
        int?[]? BesideSameSegment()
        {
            bool IsFree(int bit) => bit >= 0 && usable.Has(bit) && digits.All(digit => !digit.Wiring.Mask.Has(bit));
            IEnumerable<int[]> families =
                from side in new[] { +1, -1 }
                from segment in Enumerable.Range(0, Shapes.SegmentCount)
                select digits.Select(digit => digit.Wiring.Outputs[segment] + side).ToArray();
            return digits.Count(digit => digit.FollowsLayout) < 2 || !digits.All(digit => digit.Wiring.IsComplete)
                ? null
                : families.FirstOrDefault(bits => bits.All(IsFree))?.Cast<int?>().ToArray();
        }

        int? Enclosed(FoundDigit digit) =>
            digit.Wiring.Mask.Width() == Width ? Spare(digit, Bits.Run(digit.Wiring.Mask.Lowest(), Width)) : null;

        int? Spare(FoundDigit digit, ulong block)
        {
            ulong spare = block & ~digit.Wiring.Mask;
            bool isFree = digits.All(other => other.Bank != digit.Bank || (other.Wiring.Mask & spare) == 0);
            return digit.Wiring.IsComplete && spare.Count() == 1 && (spare & usable) != 0 && isFree ? spare.Lowest() : null;
        }
    }
}
