namespace Latchlight.Captures.Mapping;

/// <summary>Finds what the traffic leaves open about a digit. What boards usually do never settles its wiring.</summary>
internal static class DigitDoubts
{
    /// <summary>With fewer numerals than these, quite other outputs than the digit's might fit as well.</summary>
    public const int NumeralsToSettleWiring = 7, NumeralsToSettleReading = 6;

    /// <summary>Another wiring is ruled out once it counts less naturally by this many bits.</summary>
    public const double Margin = 4;

    private const ulong AllSegments = Shapes.Count - 1;

    /// <param name="digit">The digit, with its whole history.</param>
    /// <param name="timeline">The pictures.</param>
    /// <param name="tails">What other digits have shown about tails.</param>
    /// <param name="lastText">What the user saw at the end.</param>
    /// <param name="isPredicted">Whether the other digits' layout put it exactly here.</param>
    public static FoundDigit Of(FoundDigit digit, Timeline timeline, KnownTails tails, Cell[]? lastText, bool isPredicted)
    {
        DigitFit fit = digit.Fit;
        int numerals = fit.Numerals.Count();
        bool IsRival(DigitFit other) =>
            FitsAsWell(other, fit)
            && (other.LastShape == fit.LastShape || lastText?.Any(cell => cell.Matches(other.LastShape)) != false);

        (ulong[] twins, ulong[] substitutes) = CompareOutputs(digit, timeline);
        DigitFit[] renamed =
            [.. SegmentSearch.Run(fit.History).Select(wiring => new DigitFit(fit.History, wiring, tails)).Where(IsRival)];

        // An output borrowed from another digit can add a numeral, as when it turns some 9s into 4s.
        DigitWiring[] moved = numerals < NumeralsToSettleReading ? [] :
        [
            .. from segment in Enumerable.Range(0, Shapes.SegmentCount)
               from output in (substitutes[segment] & ~twins[segment] & ~digit.Wiring.Mask).ToBits()
               let wiring = digit.Wiring.With(segment, output)
               let history = GroupHistory.Whole(timeline, digit.Bank, wiring.Mask)
               let other = new DigitFit(history, wiring, tails)
               where FitsAsWell(other, fit) || (!fit.Counts && numerals < 10 && other.Numerals.Count() == numerals - 1)
               select wiring,
        ];
        DigitWiring[] rivals = [.. renamed.Select(rival => rival.Wiring), .. moved];
        bool IsOpen(int segment) =>
            twins[segment].Count() != 1 || rivals.Any(rival => rival.Outputs[segment] != digit.Wiring.Outputs[segment]);

        ulong open = Enumerable.Range(0, Shapes.SegmentCount).Where(IsOpen).ToMask();

        // Where nothing else ties a group together, several wrong outputs at once can pass for most numerals.
        bool holdsTogether = fit.Counts || digit.FollowsLayout || digit.Wiring.Mask.Width() <= Layout.NeighbourWidth;
        bool isClean = numerals == 10 || (holdsTogether && !fit.HasNonsense);
        bool isSettled = isClean && numerals >= NumeralsToSettleWiring;
        bool readsOneWay = numerals >= NumeralsToSettleReading && renamed.All(fit.ReadsLike) && moved.Length == 0;
        bool fitsLayout = isPredicted || (digit.FollowsLayout && numerals >= 2);
        ulong lookalikes = (twins.Union() | moved.Select(rival => rival.Mask).Union()) & ~digit.Wiring.Mask;
        return digit with
        {
            OpenSegments = open == 0 && !isSettled ? AllSegments : open,
            Lookalikes = isSettled && digit.Wiring.IsComplete ? lookalikes : 0,
            AreNumeralsSure = isClean && (readsOneWay || fitsLayout),
            IsTextSure = isClean && ((readsOneWay && renamed.All(fit.HasSameLettersAs)) || fitsLayout),
            IsInEveryBank = timeline.Banks > 1 && numerals >= 3 && IsSameInEveryBank(digit, timeline),
        };
    }

    /// <summary>
    /// Whether the traffic fails to rule out one wiring in favour of another. A digit that jumps about counts by chance.
    /// </summary>
    public static bool FitsAsWell(DigitFit other, DigitFit fit) =>
        other.Numerals.Count() >= fit.Numerals.Count() && (!fit.Counts || other.Counting > fit.Counting - Margin);

    /// <summary>Banks share their segment lines, so a digit on the same outputs as a settled one is settled too.</summary>
    public static FoundDigit SettleByOtherBank(FoundDigit digit, IEnumerable<FoundDigit> all) =>
        digit.Fit.Numerals.Count() >= 2 && !digit.Fit.HasNonsense
        && all.Any(other => other.IsSettled && other.Wiring.Outputs.SequenceEqual(digit.Wiring.Outputs))
            ? digit with { OpenSegments = 0, AreNumeralsSure = true, IsTextSure = true }
            : digit;

    /// <summary>
    /// For each segment, the outputs that agree with it in every number, and those that in its place would still give numerals.
    /// </summary>
    private static (ulong[] Twins, ulong[] Substitutes) CompareOutputs(FoundDigit digit, Timeline timeline)
    {
        // For each shape, the outputs that were on every time that the digit showed it, and those that were on at any time.
        ulong[] always = [.. Enumerable.Repeat(ulong.MaxValue, Shapes.Count)], ever = new ulong[Shapes.Count];
        int ValueIn(int picture) => Shapes.ValueOf(digit.ShapeIn(timeline, picture));
        for (int picture = 0; picture < timeline.Count; picture++)
        {
            if (timeline.IsWord(picture) || (timeline.MayBeHalfUpdated(picture)
                && !Shapes.AreConsecutive(ValueIn(picture - 1), ValueIn(picture), ValueIn(picture + 1))))
            {
                continue;
            }

            int shape = digit.ShapeIn(timeline, picture);
            always[shape] &= timeline[picture, digit.Bank];
            ever[shape] |= timeline[picture, digit.Bank];
        }

        ulong everLit = ever.Union() | digit.Wiring.Mask;
        ulong[] Agreeing(Func<int, int, bool> isExempt) =>
        [
            .. digit.Wiring.Outputs.Select((output, segment) => output == DigitWiring.Unknown ? 0 : Shapes.OfNumbers
                .Where(shape => !isExempt(shape, segment))
                .Aggregate(everLit, (all, shape) => all & (((shape >> segment) & 1) != 0 ? always[shape] : ~ever[shape]))),
        ];
        ulong[] twins = Agreeing((_, _) => false);

        // A segment that was never lit could be on any output.
        for (int segment = 0; segment < twins.Length; segment++)
            twins[segment] = (twins[segment] & ever.Union()) == 0 ? 0 : twins[segment];
        return (twins, Agreeing((shape, segment) => Shapes.IsNumeral(Shapes.ValueOf(shape ^ (1 << segment)))));
    }

    private static bool IsSameInEveryBank(FoundDigit digit, Timeline timeline)
    {
        bool IsSame(int picture) => Enumerable.Range(1, timeline.Banks - 1)
            .All(bank => ((timeline[picture, bank] ^ timeline[picture, 0]) & digit.Wiring.Mask) == 0);
        return Enumerable.Range(0, timeline.Count).Count(IsSame) >= 0.98 * timeline.Count;
    }
}
