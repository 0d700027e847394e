using Latchlight.Captures.Detection;
using Latchlight.Chips;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>Finds two pins that move as one wire, where no working display could have them so.</summary>
/// <param name="original">The replay of the wires as they are.</param>
/// <param name="reading">The first traffic on the display's pins.</param>
/// <param name="powerUp">Whether it begins at power-on.</param>
internal sealed class ShortedPins(Replay original, Reading reading, bool powerUp)
{
    /// <summary>Fewer identical edges may be a coincidence of a short capture.</summary>
    private const int MinShortedEdges = 4, MinShortedEdgesInSeveralWrites = 2;

    private bool HoldsSeveralWrites => reading.WireOf(PinKind.Clock)?.Rises.Length >= 2 * RecordLength.ClocksPerWrite(reading);

    public PanelPin[]? Find() => MovingAsOne(reading, reading.WiredPins).FirstOrDefault(pair => AreShorted(pair[0], pair[1]));

    /// <summary>Two M5450s' own DATA pins that move as one. That may be a short, or one picture that is sent to both.</summary>
    public static PanelPin[] Twins(Reading reading) => reading.Panel.Part.Outputs == 0
        ? []
        : MovingAsOne(reading, reading.WiredPins.Where(pin => pin.Kind == PinKind.Data))
            .FirstOrDefault(pair => reading[pair[0]].Edges.Length >= MinShortedEdges, []);

    /// <summary>The pairs of pins that are on different channels, and have the same level throughout.</summary>
    private static IEnumerable<PanelPin[]> MovingAsOne(Reading reading, IEnumerable<PanelPin> pins) =>
        from first in pins
        from second in pins
        where first.Bit < second.Bit && reading[first].Channel.Signal != reading[second].Channel.Signal
        where reading[first].IsSameAs(reading[second])
        select new[] { first, second };

    private bool AreShorted(PanelPin first, PanelPin second)
    {
        Wire one = reading[first];
        if (one.Edges.Length < (HoldsSeveralWrites ? MinShortedEdgesInSeveralWrites : MinShortedEdges) && !IsSelectHeldByData())
            return false;
        return first.Kind == second.Kind ? OverwriteEachOther(first) : IsTimingPin(first) || IsTimingPin(second);

        // Each holds the other low, so several writes can pass with only one edge.
        bool IsSelectHeldByData() => powerUp && one.Moves && second.IsRequired
            && (first.Kind, second.Kind) is (PinKind.Data, PinKind.Select)
            && reading.WireOf(PinKind.Clock)!.Rises.Length > RecordLength.ClocksPerWrite(reading);
    }

    /// <summary>A pin that no working display can share with a pin of another kind.</summary>
    private bool IsTimingPin(PanelPin pin) => pin.Kind is PinKind.Clock or PinKind.Strobe
        || (pin.IsRequired && reading.WireOf(PinKind.Clock) is not null);

    /// <summary>
    /// Firmware may select two chips together to give both the same picture. Shorted selects show as different pictures in quick
    /// succession, of which only the last can be seen.
    /// </summary>
    private bool OverwriteEachOther(PanelPin select)
    {
        if (select.Kind is not (PinKind.Strobe or PinKind.Select) || !select.IsRequired)
            return false;
        ChipWrite[] writes = [.. original.Writes.Where(write => write.Chip == select.Chip && write.Kind != WriteKind.Control)];
        long[] gaps = writes.Select(write => write.End.Picoseconds).ToArray().Gaps();
        int overwritten = Enumerable.Range(0, gaps.Length).Count(index => IsQuick(gaps[index]) && DiffersFromNext(index));
        return overwritten >= 2 && overwritten * 4 >= writes.Length;

        bool IsQuick(long gap) => gap * 4 < gaps.Max();

        bool DiffersFromNext(int index) => !writes[index].Bytes.Span.SequenceEqual(writes[index + 1].Bytes.Span);
    }
}
