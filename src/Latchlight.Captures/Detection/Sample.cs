using Latchlight.Chips;
using Latchlight.Faces;

namespace Latchlight.Captures.Detection;

/// <summary>The first traffic of a capture, held in memory so that many readings of it can be tried.</summary>
internal sealed class Sample(Capture capture, IReadOnlyList<Channel> channels)
{
    private readonly List<PinStep> _steps = [];
    private readonly List<long>[] _edges = [.. channels.Select(_ => new List<long>())];
    private UInt128 _known, _levels, _firstLevels;

    public Capture Capture => capture;

    public int StepCount => _steps.Count;

    /// <summary>The channel with the most edges.</summary>
    public Channel Busiest => channels[Array.IndexOf(_edges, _edges.MaxBy(edges => edges.Count))];

    /// <summary>The channels that have had a level.</summary>
    public Wire[] ToWires()
    {
        var span = new Pulse(_steps.FirstOrDefault().Picoseconds, _steps.LastOrDefault().Picoseconds, IsWhole: false);
        return
        [
            .. Enumerable.Range(0, channels.Count).Where(bit => Has(_known, bit))
                .Select(bit => new Wire(channels[bit], bit, Has(_firstLevels, bit), [.. _edges[bit]], span)),
        ];
    }

    public void Add(ReadOnlySpan<PinStep> steps, UInt128 unknown)
    {
        if (steps.IsEmpty)
            return;

        // A channel's first level is no edge.
        UInt128 appearing = ~_known & ~unknown;
        _firstLevels |= steps[0].Levels & appearing;
        _levels |= steps[0].Levels & appearing;
        _known |= appearing;
        foreach (PinStep step in steps)
        {
            for (UInt128 changed = (step.Levels ^ _levels) & _known; changed != 0; changed &= changed - 1)
                _edges[(int)UInt128.TrailingZeroCount(changed)].Add(step.Picoseconds);
            _levels = step.Levels;
        }

        _steps.AddRange(steps);
    }

    /// <summary>What a display would have shown, by its model, if it were wired so.</summary>
    public (List<Face> Faces, IReadOnlyList<Finding> Findings) Show(Reading reading)
    {
        var model =
            ChipModel.Create(reading.Panel, new() { Roles = [.. reading.Pins.Keys], SamplePeriod = capture.SamplePeriod });
        var faces = new List<Face>();
        model.StateChanged += state => faces.Add(state.Face);
        (int Role, int Bit)[] wiring = [.. reading.Pins.Select(pin => (reading.Panel.IndexOf(pin.Key), pin.Value.Bit))];
        var steps = new PinStep[_steps.Count];
        for (int index = 0; index < steps.Length; index++)
        {
            UInt128 levels = 0;
            foreach ((int role, int bit) in wiring)
                levels |= ((_steps[index].Levels >> bit) & 1) << role;
            steps[index] = _steps[index] with { Levels = levels };
        }

        model.Feed(steps);
        model.Flush();
        return (faces, model.Findings);
    }

    private static bool Has(UInt128 levels, int bit) => ((levels >> bit) & 1) != 0;
}
