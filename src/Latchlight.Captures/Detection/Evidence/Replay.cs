using Latchlight.Chips;
using Latchlight.Faces;

namespace Latchlight.Captures.Detection;

/// <summary>What the real chip model makes of a reading: its writes, states and findings.</summary>
internal sealed class Replay
{
    /// <summary>More writes than this add no evidence, only time.</summary>
    private const int MaxWrites = 400;

    /// <summary>
    /// A replay also stops after this many steps, and this many more for each IC, once it has seen a few writes.
    /// </summary>
    private const int EnoughSteps = 16_000, EnoughStepsPerChip = 1500, FewWrites = 3;

    public Replay(Reading reading, bool powerUp = false)
    {
        var model = ChipModel.Create(
            reading.Panel, new() { Roles = [.. reading.Pins.Keys], SamplePeriod = reading.SamplePeriod, PowerUp = powerUp });
        model.Written += Writes.Add;
        model.StateChanged += States.Add;
        long end = Feed(model, reading);
        model.AdvanceTo(new(end));
        model.Flush();
        Findings = model.Findings;
        Reading = reading.Change((_, wire) => wire.Until(end));
    }

    /// <summary>The reading, with its wires cut where the replay stopped.</summary>
    public Reading Reading { get; }

    public List<ChipWrite> Writes { get; } = [];

    public List<DisplayState> States { get; } = [];

    public IReadOnlyList<Finding> Findings { get; }

    public bool Found(string code) => Findings.Any(finding => finding.Code == code);

    /// <summary>Merges the wires' edges into steps.</summary>
    /// <returns>The time reached.</returns>
    private long Feed(ChipModel model, Reading reading)
    {
        PanelWire[] wires =
            [.. reading.WiredPins.GroupBy(pin => reading[pin]).Select(pins => new PanelWire(pins.Key, pins.Mask()))];
        Pulse span = wires[0].Wire.Span;
        UInt128 levels = reading.WiredPins.Where(pin => reading[pin].StartsHigh).Mask();
        Span<PinStep> steps = stackalloc PinStep[256];
        int count = 0, stepsLeft = EnoughSteps + (EnoughStepsPerChip * reading.Panel.Chips);
        for (long time = span.Start; time != long.MaxValue;)
        {
            long next = long.MaxValue;
            foreach (PanelWire wire in wires)
            {
                for (; wire.NextEdge == time; wire.Passed++)
                    levels ^= wire.Mask;
                next = Math.Min(next, wire.NextEdge);
            }

            steps[count++] = new(time, levels);
            if (count == steps.Length)
            {
                model.Feed(steps);
                count = 0;
                stepsLeft -= steps.Length;
                if (Writes.Count >= MaxWrites || (stepsLeft <= 0 && Writes.Count >= FewWrites))
                    return time;
            }

            time = next;
        }

        model.Feed(steps[..count]);
        return span.End;
    }

    private sealed class PanelWire(Wire wire, UInt128 mask)
    {
        private readonly long[] _edges = wire.Edges;

        public Wire Wire { get; } = wire;

        public UInt128 Mask => mask;

        public int Passed { get; set; }

        public long NextEdge => Passed < _edges.Length ? _edges[Passed] : long.MaxValue;
    }
}
