namespace Latchlight.Captures.Detection;

/// <summary>
/// Enters a <see cref="NamedReading"/> in the contest. Channels that are named after all the required roles are a claim, which
/// only clear traffic overrules.
/// </summary>
internal sealed class NamedEntry(Reading named, Proposer proposer)
{
    /// <summary>What it costs to assume that a named wire is inverted, and to contradict the names.</summary>
    private const double PointsForRepairing = 1, PointsForRenaming = 2;

    /// <summary>
    /// Where a named pin is dead, other wires often make do in its place. Only framing this good says that the name is wrong.
    /// </summary>
    private const double FlawlessFraming = 5.5;

    private const int MaxStandInWires = 2;

    /// <summary>The named reading, with the points that it earns as it is or with an inversion undone.</summary>
    public Entry Score(EntryScorer scorer, bool isLastChance)
    {
        Entry asNamed = scorer.Score(proposer, named);
        if (asNamed.Fit is { Framing: >= FlawlessFraming, Penalty: 0 } && asNamed.Points >= EntryScorer.PointsNeeded)
            return asNamed;

        IEnumerable<Entry> repaired = Repairs.Inversions(named)
            .Select(repair => scorer.Score(proposer, proposer.Size(repair.Reading)).Plus(-PointsForRepairing));
        Entry best = repaired.Prepend(asNamed).MaxBy(entry => entry.Points)!;

        // The repair is not kept: diagnosis will find it again, and report it as a wiring fault.
        best = best with { Reading = named.On(best.Reading.Panel) };
        if (isLastChance && NamedReading.NeedsNoTraffic(named, proposer.Search.Wires))
            return best with { Points = Math.Max(best.Points, EntryScorer.PointsNeeded) };
        return best;
    }

    /// <summary>The entries that may still compete. Those that contradict the names lose points.</summary>
    public IEnumerable<Entry> Rivals(IEnumerable<Entry> entries) => entries
        .Where(MayCompete)
        .Select(entry => RenamedWires(entry.Reading).Length > 0 ? entry.Plus(-PointsForRenaming) : entry);

    private bool MayCompete(Entry rival)
    {
        // An idle wire fits any role that the traffic never exercises, so it cannot take one from a named channel.
        Wire[] renamed = RenamedWires(rival.Reading);
        if (renamed.Any(wire => !wire.Moves && !named.Uses(wire)))
            return false;

        bool hasDeadPin = named.WiredPins.Any(pin => pin.IsRequired && !named[pin].Moves);
        bool hasStandIns = hasDeadPin && renamed.Length is > 0 and <= MaxStandInWires;
        if (hasStandIns && rival.Fit.Framing < FlawlessFraming)
            return false;

        bool dropsNamedWire = renamed.Length == 0 && !named.Pins.Values.All(rival.Reading.Uses);
        return !dropsNamedWire || proposer.Search.Hints.Count < named.Panel.Count;
    }

    /// <summary>The wires that another reading puts on roles which the names give to other wires.</summary>
    private Wire[] RenamedWires(Reading other) =>
    [
        .. other.Pins
            .Where(pin => named.Pins.TryGetValue(pin.Key, out Wire? claimed) && claimed != pin.Value)
            .Select(pin => pin.Value),
    ];
}
