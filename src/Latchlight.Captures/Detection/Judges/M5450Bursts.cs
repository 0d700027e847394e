using static Latchlight.Captures.Detection.M5450Judge;

namespace Latchlight.Captures.Detection;

/// <summary>The shape of one burst of clocks.</summary>
/// <param name="Clocks">Which of the chip's clocks it covers.</param>
/// <param name="Points">How much the burst looks like a frame, up to 7.</param>
/// <param name="Length">Its clocks, or those of each frame in a run.</param>
/// <param name="Lead">The zeros before its start bit.</param>
internal readonly record struct M5450Burst(Range Clocks, double Points, int Length, int Lead = 0);

/// <summary>Measures how much a burst of clocks looks like an M5450's frame, or like a run of frames.</summary>
/// <param name="levels">The level of DATA at each clock.</param>
/// <param name="startsFrame">For each clock, whether the model began a frame with it.</param>
/// <param name="isDataLate">Whether the model found that each bit comes one clock late.</param>
internal sealed class M5450Bursts(bool[] levels, bool[] startsFrame, bool isDataLate)
{
    /// <summary>The framing of bursts that are a frame but for a usual mistake. Whole frames get more.</summary>
    public const double FaultyFramePoints = 5.25;

    /// <summary>Bits as ones and zeros, so that they can be compared.</summary>
    public static string Pattern(bool[] bits) => string.Concat(bits.Select(bit => bit ? '1' : '0'));

    /// <summary>34 or 35, if many frames of that length follow each other, each beginning with a one. Otherwise null.</summary>
    public static int? ShortPeriodOf(bool[] bits)
    {
        const int MinFrames = 10, MinContrast = 3;
        if (bits.Length < MinFrames * FrameClocks)
            return null;
        return new int?[] { FrameClocks - 1, FrameClocks - 2 }
            .FirstOrDefault(period => HasStartBits(period!.Value) && Repeats(period.Value));

        bool Repeats(int period) =>
            MinContrast * Unlikeness(bits, period) < Math.Min(Unlikeness(bits, 1), MinUnlikenessAtOtherLags(bits, period));

        bool HasStartBits(int period) => Enumerable.Range(0, period)
            .Any(phase => Enumerable.Range(1, (bits.Length / period) - 1).All(frame => bits[(frame * period) + phase]));
    }

    public M5450Burst Measure(Range burst)
    {
        (int first, int length) = burst.GetOffsetAndLength(levels.Length);
        if (ShortPeriodOf(levels[burst]) is { } period)
            return new(burst, FaultyFramePoints, period);
        int possibleStarts = Math.Max(0, length - FrameClocks + 1);
        int[] starts = [.. Enumerable.Range(0, possibleStarts).Where(offset => startsFrame[first + offset])];
        bool isTwoFrames = starts.Length == 2 && length <= 2 * PaddedClocks && length % starts[1] == 0;
        if (isTwoFrames || starts.Length > 2)
        {
            int spacing = starts[^1] - starts[^2];
            return new(burst, RunPoints(levels[burst], starts, spacing), spacing);
        }

        int firstOne = levels.AsSpan(burst).IndexOf(true);
        int lastOne = levels.AsSpan(burst).LastIndexOf(true);
        bool isWholeFrame = starts.Length == 1 && starts[0] == firstOne && lastOne < firstOne + FrameClocks;
        return isWholeFrame
            ? new(burst, WholeFramePoints(length, firstOne), length, firstOne)
            : new(burst, BrokenFramePoints(length, hasStartBit: firstOne == 0), length);
    }

    /// <summary>The rarer a length is among other devices, the more it says. SPI pads to whole bytes, before or after.</summary>
    private static double WholeFramePoints(int length, int lead) => length switch
    {
        FrameClocks => 7,
        PaddedClocks => lead % 4 == 0 ? 5.5 : 2,

        // Chips that share a clock may be written in turn, each with zeros during the others' frames.
        _ when length % FrameClocks == 0 && lead % FrameClocks == 0 => 6,
        _ when length % PaddedClocks == 0 && lead % PaddedClocks is 0 or 4 => 5.5,

        // A start bit that is sent as the byte 0x01 takes a sixth byte to finish its frame.
        PaddedClocks + 8 when lead == 7 => 5,
        _ when length % 8 == 0 => lead % 4 == 0 ? 5 : 1,
        <= PaddedClocks + 1 => 6,
        >= (2 * FrameClocks) - 2 and <= 2 * FrameClocks => 6,
        _ => 5,
    };

    /// <summary>The usual mistakes: a few clocks too few, no start bit, one clock too many, or each bit one clock late.</summary>
    private double BrokenFramePoints(int length, bool hasStartBit) => length switch
    {
        FrameClocks => isDataLate ? 6.5 : 3.5,
        34 or 35 => FaultyFramePoints,
        33 or 37 when hasStartBit => FaultyFramePoints,
        >= 25 and <= 32 when hasStartBit => 1.5,
        PaddedClocks => 1.5,
        _ => 0,
    };

    /// <summary>Frames with no rest between them. They must be evenly spaced, and more surely so than by chance.</summary>
    private double RunPoints(bool[] bits, int[] starts, int spacing)
    {
        // One of 36 phases fits a few frames of any data. Chance must have less than one in 2^16 of fitting these.
        const double MinBitsOfEvidence = 16;
        const double MaxUnlikenessRatio = 1.5, UnsurePoints = 2.5;
        const int MinRepeats = 3;

        // A wrong phase soon falls into step, so count back from the end.
        int[] evenStarts = [.. starts.Reverse().TakeWhile((start, index) => start == starts[^1] - (index * spacing))];
        if (evenStarts.Length * 2 < starts.Length || spacing % 16 == 0)
            return 0;
        double surePoints = WholeFramePoints(spacing, lead: 0) - 1;
        if (FramesFillBurst(bits.Length, starts, spacing))
            return surePoints;

        // Comparing all the lags is slow, so stop here if it cannot change the answer.
        bool hasSeveralFrames = evenStarts.Length >= MinRepeats;
        bool hasEvidence = BitsOfEvidence(bits, evenStarts) >= MinBitsOfEvidence;
        if (!hasSeveralFrames && !hasEvidence)
            return 0;

        // A display's frames mostly repeat the frame before. A counter's bit or a bus of bytes repeats sooner, or later.
        double unlikeness = Unlikeness(bits, spacing);
        double atOtherLags = MinUnlikenessAtOtherLags(bits, spacing);
        bool repeats = hasSeveralFrames && unlikeness < atOtherLags / 2;
        bool isUnlikelyByChance = hasEvidence && unlikeness < atOtherLags * MaxUnlikenessRatio;
        if (repeats || isUnlikelyByChance)
            return surePoints;
        return spacing == FrameClocks && hasSeveralFrames ? UnsurePoints : 0;
    }

    private bool FramesFillBurst(int length, int[] starts, int spacing)
    {
        if (starts[0] != 0 || length != starts.Length * spacing || spacing > PaddedClocks)
            return false;

        // Whole bytes fill a burst by chance far more often than an odd number of frames does.
        bool isOnlyBurst = length == levels.Length;
        return !isOnlyBurst || (spacing == FrameClocks && length % 8 != 0);
    }

    /// <summary>Every frame begins with a one, and on most boards ends with a zero. This is how rare that is by chance.</summary>
    private static double BitsOfEvidence(bool[] bits, int[] starts)
    {
        bool[][] frames = [.. starts.Select(start => bits[start..(start + FrameClocks)]).DistinctBy(Pattern)];
        double shareOfOnes = Math.Clamp(bits.Share(bit => bit), 0.01, 0.99);
        double perFrame = -Math.Log2(shareOfOnes);
        if (frames.All(frame => !frame[^1]))
            perFrame -= Math.Log2(1 - shareOfOnes);
        return frames.Length * perFrame;
    }

    /// <summary>The share of the bits that differ from the bit a number of clocks later.</summary>
    private static double Unlikeness(bool[] bits, int lag)
    {
        const int MaxBitsCompared = 1500;
        int compared = Math.Min(MaxBitsCompared, bits.Length - lag);
        int different = 0;
        for (int index = 0; index < compared; index++)
        {
            if (bits[index] != bits[index + lag])
                different++;
        }

        return compared > 0 ? (double)different / compared : 0;
    }

    private static double MinUnlikenessAtOtherLags(bool[] bits, int spacing)
    {
        const int LagsTried = 64;
        return Enumerable.Range(2, LagsTried)
            .Where(lag => lag % spacing != 0 && lag < bits.Length / 2 && Math.Abs(lag - spacing) > 1)
            .Select(lag => Unlikeness(bits, lag))
            .DefaultIfEmpty()
            .Min();
    }
}
