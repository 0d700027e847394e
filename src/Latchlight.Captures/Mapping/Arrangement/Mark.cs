using Latchlight.Parts;

namespace Latchlight.Captures.Mapping;

/// <summary>An LED that is no segment: a point, a dot of a colon or a lamp.</summary>
/// <param name="bank">Its bank, from 0.</param>
/// <param name="bit">Its output, as a bit number.</param>
internal sealed class Mark(int bank, int bit)
{
    public int Bank => bank;

    public int Bit => bit;

    /// <summary>Whether it is the same in every bank's turn, and so needs no bank.</summary>
    public bool IsInEveryBank { get; init; }

    public bool IsLitAtEnd { get; init; }

    public bool Blinks { get; init; }

    /// <summary>The pictures in which it comes on or goes off.</summary>
    public required int[] Toggles { get; init; }

    /// <summary>Whether it is lit with every number.</summary>
    public bool IsSteady { get; init; }

    /// <summary>The point or the dot of a colon that it is taken for. None for a lamp.</summary>
    public Segments Role { get; private set; }

    /// <summary>The place of the digit that it follows, from 0.</summary>
    public int Place { get; private set; }

    public bool IsSure { get; set; }

    /// <summary>Every output that was lit and is no segment, once for each bank that has an LED of its own on it.</summary>
    public static IEnumerable<Mark> FindAll(Timeline timeline, FoundDigit[] digits, int?[] pointSlots, Activity activity)
    {
        ulong[] everLit = new ulong[timeline.Banks], alwaysLit = [.. everLit.Select(_ => ulong.MaxValue)];
        int[] picturesWithBanksDiffering = new int[64];
        for (int picture = timeline.BeginsWithLampTest ? 1 : 0; picture < timeline.Count; picture++)
        {
            ulong differing = 0;
            for (int bank = 0; bank < timeline.Banks; bank++)
            {
                everLit[bank] |= timeline[picture, bank];
                alwaysLit[bank] &= timeline.IsNumber(picture) ? timeline[picture, bank] : ulong.MaxValue;
                differing |= timeline[picture, bank] ^ timeline[picture, 0];
            }

            for (; differing != 0 && timeline.IsNumber(picture); differing &= differing - 1)
                picturesWithBanksDiffering[differing.Lowest()]++;
        }

        bool IsInEveryBank(int bit) =>
            timeline.Banks > 1 && !digits.Any(digit => digit.Wiring.Mask.Has(bit))
            && !digits.Where((digit, place) => !digit.IsInEveryBank && pointSlots[place] == bit).Any()
            && everLit.All(lit => lit.Has(bit)) && picturesWithBanksDiffering[bit] <= 0.02 * timeline.Count;
        return from bank in Enumerable.Range(0, timeline.Banks)
               from bit in (everLit[bank] & ~FoundDigit.SegmentsIn(bank, digits)).ToBits()
               where bank == 0 || !IsInEveryBank(bit)
               select new Mark(bank, bit)
               {
                   IsInEveryBank = IsInEveryBank(bit),
                   IsLitAtEnd = timeline[timeline.Count - 1, bank].Has(bit),
                   IsSteady = alwaysLit[bank].Has(bit),
                   Blinks = activity.Blinks(bank, bit),
                   Toggles = activity.Toggles(bank, bit),
               };
    }

    public void Assign(Segments role, int place, bool isSure)
    {
        Role = role;
        Place = place;
        IsSure = isSure;
    }

    public bool MovesWith(Mark other) => IsLitAtEnd == other.IsLitAtEnd && Toggles.SequenceEqual(other.Toggles);
}
