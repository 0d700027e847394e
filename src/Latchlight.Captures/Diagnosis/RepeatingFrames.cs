using Latchlight.Captures.Detection;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>Finds M5450 frames that are too short where the clock never rests, so that no pause shows their length.</summary>
internal static class RepeatingFrames
{
    private const int MaxClocks = 2000;

    public static Finding? TooShort(Reading reading)
    {
        if (reading.Panel is not { Part.Outputs: > 0, Count: 1 })
            return null;
        long[] clocks = [.. reading.EnabledClocks().Take(MaxClocks)];
        if (M5450Bursts.ShortPeriodOf(Array.ConvertAll(clocks, reading.WireOf(PinKind.Data)!.IsHighBefore)) is not { } period)
            return null;
        return new(FindingCodes.FrameLength, Severity.Warning,
            $"The bits repeat every {period} clocks, and a frame needs 36: a start bit and 35 data bits, even on a chip with 34 "
            + "outputs. Each frame takes the start of the next one with it, so the picture is shifted. "
            + "Send a 1 and then 35 bits.")
        { Time = new(clocks[0]) };
    }
}
