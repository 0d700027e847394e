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

    public PanelPin[]? Find()
    {
        IEnumerable<PanelPin[]> pairs =
            from first in reading.WiredPins
            from second in reading.WiredPins
            where first.Bit < second.Bit && AreShorted(first, second)
            select new[] { first, second };
        return pairs.FirstOrDefault();
    }

    /// <summary>Two chips' own DATA pins that move as one. That may be a short, or one picture that is sent to both.</summary>
    public static PanelPin[] Twins(Reading reading)
    {
        PanelPin[] data = [.. reading.WiredPins.Where(pin => pin.Kind == PinKind.Data && reading.Panel.Part.Outputs > 0)];
        IEnumerable<PanelPin[]> pairs =
            from first in data
            from second in data
            where first.Bit < second.Bit && reading[first].Channel.Signal != reading[second].Channel.Signal
            where reading[first].Edges.Length >= MinShortedEdges && reading[first].IsSameAs(reading[second])
            select new[] { first, second };
        return pairs.FirstOrDefault([]);
    }

    private bool AreShorted(PanelPin first, PanelPin second)
    {
        Wire one = reading[first];
        Wire other = reading[second];
        if (one.Channel.Signal == other.Channel.Signal || !one.IsSameAs(other))
            return false;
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
