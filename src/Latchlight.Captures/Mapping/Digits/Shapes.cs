using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Mapping;

/// <summary>
/// What a combination of segments A to G stands for. A shape has A as bit 0; its value is 0 to 9 or a constant.
/// </summary>
internal static class Shapes
{
    public const int SegmentCount = 7, Count = 1 << SegmentCount;
    public const int Blank = 10, Letter = 11, Nonsense = 12;

    private static readonly int[] Values = [.. Enumerable.Range(0, Count).Select(FindValue)];

    /// <summary>The blank and every numeral, with and without a tail.</summary>
    public static int[] OfNumbers { get; } = [.. Enumerable.Range(0, Count).Where(shape => Values[shape] <= Blank)];

    /// <summary>Each numeral that may have a tail, and its shape with and without.</summary>
    public static (int Numeral, Tails Tail, int With, int Without)[] Tailed { get; } =
        [Describe(6, Tails.Six), Describe(7, Tails.Seven), Describe(9, Tails.Nine)];

    public static int ValueOf(int shape) => Values[shape];

    public static bool IsNumeral(int value) => value < Blank;

    /// <summary>Whether three values are numerals that count up or down by one.</summary>
    public static bool AreConsecutive(int first, int second, int third) =>
        IsNumeral(first) && IsNumeral(second) && IsNumeral(third)
        && (second - first + 10) % 10 is (1 or 9) and var step && (third - second + 10) % 10 == step;

    private static int Of(int numeral, Tails tails) => (int)SegmentFont.ShapeOf((char)('0' + numeral), tails)!;

    private static (int, Tails, int, int) Describe(int numeral, Tails tail) =>
        (numeral, tail, Of(numeral, tail), Of(numeral, Tails.None));

    private static int FindValue(int shape) => SegmentFont.Read((Segments)shape, Tails.None) switch
    {
        ' ' => Blank,
        >= '0' and <= '9' and var numeral => numeral - '0',
        Face.Unreadable => Nonsense,
        _ => Letter,
    };
}
