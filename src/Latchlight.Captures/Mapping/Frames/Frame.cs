using Latchlight.Faces;

namespace Latchlight.Captures.Mapping;

/// <summary>What an M5450 latched, with output 1 as bit 0, and when.</summary>
internal readonly record struct Frame(long Picoseconds, ulong Outputs)
{
    /// <summary>Stands for <see cref="Outputs"/> where they are unknown, or where frames were left out.</summary>
    public const ulong Gap = ulong.MaxValue;

    public bool IsGap => Outputs == Gap;

    public static Frame Of(DisplayState state, int chip = 0) =>
        new(state.Time.Picoseconds, ((SegmentFace)state.Face).OutputBits(chip) ?? Gap);

    /// <summary>The outputs that are on in any of these frames.</summary>
    public static ulong EverOn(IEnumerable<Frame> frames) =>
        frames.Where(frame => !frame.IsGap).Select(frame => frame.Outputs).Union();
}
