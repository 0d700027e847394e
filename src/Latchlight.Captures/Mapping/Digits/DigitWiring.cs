namespace Latchlight.Captures.Mapping;

/// <summary>The output of each of a digit's segments, A first, as a bit number.</summary>
internal sealed class DigitWiring(int[] outputs)
{
    /// <summary>Stands for the output of a segment that was never lit.</summary>
    public const int Unknown = -1;

    public int[] Outputs => outputs;

    public ulong Mask { get; } = outputs.Where(output => output != Unknown).ToMask();

    public bool IsComplete => Mask.Count() == Shapes.SegmentCount;

    public int ShapeOf(ulong lit)
    {
        int shape = 0;
        for (int segment = 0; segment < outputs.Length; segment++)
        {
            if (outputs[segment] != Unknown)
                shape |= (int)((lit >> outputs[segment]) & 1) << segment;
        }

        return shape;
    }

    public DigitWiring With(int segment, int output) => new([.. outputs[..segment], output, .. outputs[(segment + 1)..]]);

    /// <summary>The same segments on other outputs. Null if two would share an output, or one would not be free.</summary>
    public static DigitWiring? Within(ulong free, Func<int, int> outputOfSegment)
    {
        int[] moved = [.. Enumerable.Range(0, Shapes.SegmentCount).Select(outputOfSegment)];
        return moved.All(output => output is >= 0 and < 64 && free.Has(output)) && moved.Distinct().Count() == moved.Length
            ? new(moved)
            : null;
    }
}
