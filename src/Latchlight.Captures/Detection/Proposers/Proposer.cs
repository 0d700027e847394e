using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Proposes one family's readings, cheaply and generously. It judges none: the <see cref="Contest"/> does that.
/// </summary>
internal abstract class Proposer(Search search)
{
    private const int MaxClocks = 8, MinRisesIfExpected = 4;

    public Search Search => search;

    /// <summary>A reading that is likely enough to be scored with its wires inverted too, if there is one.</summary>
    public virtual Reading? Presumed => null;

    /// <summary>Readings with the required pins only.</summary>
    public abstract IEnumerable<Reading> Propose();

    /// <summary>The framing that a chip's reading needs to be joined with others.</summary>
    public virtual double MinFramingToJoin(Reading reading) => 2.5;

    /// <summary>Readings that join several good readings of one chip each into one display.</summary>
    /// <param name="good">The good readings, best first.</param>
    public virtual IEnumerable<Reading> Join(IReadOnlyList<Reading> good) => [];

    /// <summary>
    /// The winner with its exact part and its optional pins, and then the variants that the traffic cannot rule out.
    /// </summary>
    public abstract IEnumerable<Reading> Finish(Reading winner);

    /// <summary>The display that some roles belong to, before its length or its module is known.</summary>
    public virtual Reading Size(Reading reading) => reading;

    protected Wire[] Clocks(int minRises)
    {
        IEnumerable<Wire> likeliest = search.Free
            .Where(CouldBeClock)
            .OrderByDescending(wire => (wire.IsNamed(PinKind.Clock), wire.Edges.Length))
            .Take(MaxClocks);
        return search.Choices(PinKind.Clock, likeliest);

        bool CouldBeClock(Wire wire) =>
            search.IsExpected ? wire.Rises.Length >= MinRisesIfExpected : wire.Rises.Length >= minRises && wire.IsNearlySteady;
    }

    /// <summary>
    /// Adds the optional pins whose channels are named after them, or after their kind where that is unambiguous.
    /// </summary>
    protected Reading WithNamedPins(Reading reading)
    {
        Reading required = reading;
        foreach ((string name, Wire wire) in ChannelNames.ByRole(search.Free))
        {
            if (reading.Panel.FindPin(name) is { IsRequired: false } pin && !reading.Pins.ContainsKey(pin.Role))
                reading = reading.With(pin.Role, reading.Uses(wire) ? DisplacedWire(required) : wire);
        }

        foreach (PanelPin pin in reading.Panel.Pins.Where(pin => !pin.IsRequired).DistinctBy(pin => pin.Kind))
        {
            bool isOpen =
                (pin.Chip is null || reading.Panel.Count == 1) && reading.WiredPins.All(wired => wired.Kind != pin.Kind);
            if (isOpen && search.Free.Where(wire => wire.IsNamed(pin.Kind)).ToArray() is [var wire])
                reading = reading.With(pin.Role, reading.Uses(wire) ? DisplacedWire(required) : wire);
        }

        return reading;
    }

    /// <summary>
    /// Where a channel named BLANK turned out to be RS, the unused channel named RS is the likely BLANK. Null unless there is
    /// exactly one such channel.
    /// </summary>
    private Wire? DisplacedWire(Reading reading)
    {
        Wire[] displaced = Array.FindAll(search.Free, wire => !reading.Uses(wire) && IsNamedAfterTakenPin(wire));
        return displaced.Length == 1 ? displaced[0] : null;

        bool IsNamedAfterTakenPin(Wire wire) =>
            reading.WiredPins.Any(pin => wire.IsNamed(pin.Kind) && !reading[pin].IsNamed(pin.Kind));
    }
}
