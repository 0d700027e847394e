using System.Numerics;

namespace Latchlight.Captures.Mapping;

/// <summary>
/// Finds the ways to name a group's outputs A to G under which most of its patterns are numerals. It is a branch-and-bound search
/// that keeps, for each pattern, the set of numerals that the pattern can still become.
/// </summary>
internal sealed class SegmentSearch
{
    /// <summary>Enough for ten numerals, a blank and the letters of some words.</summary>
    private const int MaxPatterns = 18;

    /// <summary>For each segment, the members of <see cref="Shapes.OfNumbers"/> that light it.</summary>
    private static readonly int[] ShapesWithSegment =
        [.. Enumerable.Range(0, Shapes.SegmentCount).Select(segment => ShapesWhere(shape => ((shape >> segment) & 1) != 0))];

    private static readonly int[] ShapesOfSize =
        [.. Enumerable.Range(0, Shapes.SegmentCount + 1).Select(size => ShapesWhere(shape => int.PopCount(shape) == size))];

    private readonly GroupHistory _history;
    private readonly int[] _patterns;
    private readonly int[] _segmentOfOutput;
    private readonly int[] _earlierTwin;
    private readonly List<(int Legible, DigitWiring Wiring)> _found = [];
    private int _minLegible;

    private SegmentSearch(GroupHistory history, int minLegible)
    {
        _history = history;
        _patterns = [.. history.Firm.Take(MaxPatterns)];
        _segmentOfOutput = new int[history.Outputs.Length];
        _minLegible = Math.Max(minLegible, _patterns.Length / 2);

        // Outputs that always agree can be exchanged freely, so only one of their orders is tried.
        bool Agree(int first, int second) => history.All.All(pattern => (((pattern >> first) ^ (pattern >> second)) & 1) == 0);
        _earlierTwin = [.. history.Outputs.Select((_, index) =>
            Enumerable.Range(0, index).LastOrDefault(earlier => Agree(earlier, index), -1))];
    }

    /// <summary>The wirings that make the most patterns legible, and those that make one fewer.</summary>
    public static IEnumerable<DigitWiring> Run(GroupHistory history, int minLegible = 1)
    {
        // Ten numerals and a blank take most of a digit's visits.
        if (history.Firm.Take(Shapes.Blank + 1).Sum(pattern => history.Visits[pattern]) < 0.6 * history.Visits.Sum())
            return [];
        var search = new SegmentSearch(history, minLegible);
        search.Assign(0, 0, [.. search._patterns.Select(pattern => ShapesOfSize[BitOperations.PopCount((uint)pattern)])]);
        return search._found.Where(each => each.Legible >= search._minLegible).Select(each => each.Wiring);
    }

    private static int ShapesWhere(Func<int, bool> isWanted) =>
        Shapes.OfNumbers.Select((shape, index) => isWanted(shape) ? 1 << index : 0).Sum();

    private void Assign(int output, int usedSegments, ReadOnlySpan<int> possible)
    {
        int legible = possible.Length - possible.Count(0);
        if (legible < _minLegible)
            return;
        if (output == _segmentOfOutput.Length)
        {
            Keep(legible);
            return;
        }

        Span<int> narrowed = stackalloc int[possible.Length];
        int first = _earlierTwin[output] < 0 ? 0 : _segmentOfOutput[_earlierTwin[output]] + 1;
        for (int segment = first; segment < Shapes.SegmentCount; segment++)
        {
            if (((usedSegments >> segment) & 1) != 0)
                continue;
            int lighting = ShapesWithSegment[segment];
            for (int index = 0; index < narrowed.Length; index++)
                narrowed[index] = possible[index] & (((_patterns[index] >> output) & 1) != 0 ? lighting : ~lighting);
            _segmentOfOutput[output] = segment;
            Assign(output + 1, usedSegments | (1 << segment), narrowed);
        }
    }

    private void Keep(int legible)
    {
        // With few patterns there is none to spare for a letter.
        const int MinPatternsToSpareOne = 4;
        _minLegible = Math.Max(_minLegible, legible >= MinPatternsToSpareOne ? legible - 1 : legible);
        int[] outputs = new int[Shapes.SegmentCount];
        Array.Fill(outputs, DigitWiring.Unknown);
        for (int index = 0; index < _segmentOfOutput.Length; index++)
            outputs[_segmentOfOutput[index]] = _history.Outputs[index];
        _found.Add((legible, new(outputs)));
    }
}
