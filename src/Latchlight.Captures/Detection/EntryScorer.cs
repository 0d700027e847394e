using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Gives a reading its points: for the fit of its replay and for its channels' names, less those for the wires that it leaves
/// out. The table in docs/decoding.md shows what a change of any weight here does.
/// </summary>
internal sealed class EntryScorer(Wire[] wires, Hints hints, bool isLastChance)
{
    /// <summary>The points that win when the user has given no hint.</summary>
    public const double PointsNeeded = 10;

    private const double PointsForPart = 5, PointsForCount = 1, PointsPerGivenPin = 1.5, MinPointsNeeded = 3.5;
    private const double PointsPerRoleName = 1.5, PointsPerKindName = 0.4, MaxNamePoints = 6, PointsForAdvisedPins = 3;
    private const double PointsPerMovingPin = 0.1;
    private const double PointsPerStrangerEdge = 0.5, MaxPointsPerStranger = 3, MaxStrangerPoints = 7.5;
    private const int MaxGivenPinsCounted = 2, MaxMovingPinsCounted = 4;

    /// <summary>The points that win, given the user's hints.</summary>
    public double Threshold
    {
        get
        {
            double forPart = hints.Part is null ? 0 : PointsForPart;
            double forCount = hints.Count is null ? 0 : PointsForCount;
            double forPins = PointsPerGivenPin * Math.Min(MaxGivenPinsCounted, hints.Pins.Count);
            return Math.Max(MinPointsNeeded, PointsNeeded - forPart - forCount - forPins);
        }
    }

    public Entry Score(Proposer proposer, Reading reading)
    {
        Fit fit = FitOf(reading);
        Wire[] strangers = Strangers(reading);
        int movingPins = Math.Min(MaxMovingPinsCounted, reading.Pins.Values.Count(wire => wire.Moves));
        double namePoints = NamePoints(reading, fit, proposer.Search);
        double points = fit.Points + namePoints - StrangerPoints(strangers) + (PointsPerMovingPin * movingPins);
        if (strangers.Length > 0 && fit.Points >= Threshold)
            fit = fit with { Weakness = $"{Printable.Quote(strangers[0].Channel.Name)} takes part in the same traffic" };

        // An oscilloscope's screen may hold less than one write, which can prove nothing. The user's word must do.
        bool isShortRecord = isLastChance && proposer.Search.IsExpected && RecordLength.IsTooShort(reading);
        return new(proposer, reading, fit, points, Objections.To(reading, hints), IsForced: isShortRecord);
    }

    /// <summary>
    /// An M5450's model looks for the first frame after a pause, which misleads it where the firmware pauses within frames. From
    /// power-on it need not look, and that replay counts if its frames are whole.
    /// </summary>
    private Fit FitOf(Reading reading)
    {
        var replay = new Replay(reading);
        bool mayBeMisled = hints.PowerUp && replay.Found(FindingCodes.FrameShort);
        return mayBeMisled && Judge.Score(new(reading, powerUp: true)) is { Framing: > M5450Bursts.FaultyFramePoints } whole
            ? whole
            : Judge.Score(replay);
    }

    private double NamePoints(Reading reading, Fit fit, Search search)
    {
        const double FramingForNoWeight = 1, FramingForFullWeight = 4;
        Dictionary<string, Wire> roleNames = ChannelNames.ByRole(reading.Pins.Values);
        double points = reading.WiredPins.DistinctBy(pin => reading[pin]).Sum(PointsForName);
        bool isAsAdvised = ChannelNames.IsWiredAsAdvised(reading, wires);
        if (isAsAdvised)
            points += PointsForAdvisedPins;

        // DATA and CLOCK are the names of many a bus, so names support only traffic that has some shape of its own.
        // The named part on the guide's own pins needs no such support.
        double weight = isAsAdvised && search.IsExpected
            ? 1
            : Math.Clamp((fit.Framing - FramingForNoWeight) / (FramingForFullWeight - FramingForNoWeight), 0, 1);
        int otherBusNames = reading.Pins.Values.Distinct().Count(wire => wire.IsOfAnotherBus() && !search.Given.Uses(wire));
        return (Math.Min(points, MaxNamePoints) * weight) - (PointsPerRoleName * otherBusNames);

        double PointsForName(PanelPin pin)
        {
            Wire wire = reading[pin];
            if (roleNames.Any(named => named.Value == wire && reading.Panel.FindPin(named.Key) == pin))
                return PointsPerRoleName;
            return wire.IsNamed(pin.Kind) ? PointsPerKindName : 0;
        }
    }

    private static double StrangerPoints(Wire[] strangers)
    {
        double points = strangers.Sum(wire => Math.Min(MaxPointsPerStranger, PointsPerStrangerEdge * wire.Edges.Length));
        return Math.Min(MaxStrangerPoints, points);
    }

    /// <summary>The wires that take part in the traffic but have no role in it, as another device's answers would.</summary>
    private Wire[] Strangers(Reading reading)
    {
        IEnumerable<Wire> others = wires.Where(wire => wire.Moves && !reading.Uses(wire) && !IsNamedAfterOpenPin(wire));
        Wire? clock = reading.WireOf(PinKind.Clock);
        if (clock is not null)
            return [.. others.Where(wire => IsClockedBy(clock, wire) || IsUnusedRegisterSelect(wire) || IsUnusedEnable(wire))];

        IEnumerable<Wire> strobes = reading.WiresOfAllChips(PinKind.Strobe).Distinct();
        long[] latches = [.. strobes.SelectMany(wire => wire.Rises).Order()];
        Wire[] unrelated = wires.Except(strobes).ToArray().UnrelatedTo(latches);
        return [.. others.Except(unrelated).Where(wire => latches.Length == 0 || IsLatchedBy(latches, wire))];

        bool IsNamedAfterOpenPin(Wire wire) =>
            reading.Panel.Pins.Any(pin => !pin.IsRequired && wire.IsNamed(pin.Kind) && !reading.Pins.ContainsKey(pin.Role));

        bool IsUnusedEnable(Wire wire) => reading.WireOf(PinKind.Select) is null && M5450Judge.Brackets(wire, clock);

        bool IsUnusedRegisterSelect(Wire wire) =>
            wire.IsNamed(PinKind.RegisterSelect) && reading.WireOf(PinKind.RegisterSelect) is null;
    }

    private static bool IsClockedBy(Wire clock, Wire wire)
    {
        const int MinEdgesInStep = 8;
        int measuredEdges = Math.Min(wire.Edges.Length, Wire.MaxEdgesMeasured);
        return wire.EdgesInStepWith(clock) >= Math.Max(MinEdgesInStep, measuredEdges / 2);
    }

    /// <summary>
    /// Data changes on the way to a strobe. A lamp that is switched after each write does not, a dimmer changes far more
    /// often, and blanking is high at every write.
    /// </summary>
    private static bool IsLatchedBy(long[] latches, Wire wire)
    {
        const int MaxEdgesPerLatch = 20;
        const double MinShareLeading = 0.3;
        return wire.Edges.Length < MaxEdgesPerLatch * latches.Length && !latches.All(wire.IsHighBefore)
            && wire.Edges.Take(Wire.MaxEdgesMeasured).Share(latches.IsLedBy) > MinShareLeading;
    }
}
