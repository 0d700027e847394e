using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Proposes each steady clock with each wire that could be its data, alone and with each wire that could be an ENABLE.
/// </summary>
internal sealed class M5450Proposer(Search search) : Proposer(search)
{
    private const int MaxDataLines = 12;

    /// <summary>A hundred times too fast. Beyond that it is the inside of a simulated chip.</summary>
    private const long MinClockPeriod = 20 * Picoseconds.PerNanosecond;

    public static Part Chip => Part.Parse("M5450");

    private bool MayHaveEnable => !Search.IsExpected || Search.Hints.Part!.Pins.Any(pin => pin.Role == "enable");

    /// <summary>
    /// With no ENABLE, a second line of nearly-frames is more likely another device's answer than a second faulty display.
    /// </summary>
    public override double MinFramingToJoin(Reading reading) => reading.Pins.ContainsKey("enable") || Search.IsExpected
        ? base.MinFramingToJoin(reading)
        : M5450Bursts.FaultyFramePoints + 0.1;

    public override IEnumerable<Reading> Propose() =>
        from clock in Clocks(minRises: M5450Judge.FrameClocks - 4)
        where Search.IsExpected || clock.Rises.Length < 2 || clock.Rises.Gaps().Percentile(0.5) >= MinClockPeriod
        let enables = Search.Choices(PinKind.Select, Enables(clock))
        from data in Search.Choices(PinKind.Data, DataLines(clock, enables))
        from enable in enables.Append(null)
        where enable != data
        select Search.Read(Chip, 1, ("data", data), ("clock", clock), ("enable", enable));

    public override IEnumerable<Reading> Join(IReadOnlyList<Reading> good) => new M5450Joiner(Search, Chip).Join(good);

    public override IEnumerable<Reading> Finish(Reading winner)
    {
        Reading On(Reading reading, Part part) => reading.On(Panel.FromRoles(part, reading.Panel.Count, reading.Pins.Keys));
        bool mayAddPins = MayHaveEnable && Search.Given.Pins.Count < winner.Pins.Count;
        Reading named = mayAddPins ? WithNamedPins(winner) : winner;
        if (Search.Hints.Part is { } given)
            return [On(named, given)];

        // Only an M5451 has a use for bit 35, though a short frame puts the next start bit there too.
        var replay = new Replay(named);
        bool isM5451 = named.WiredPins.All(pin => pin.Kind != PinKind.Select)
            && replay.Writes.Exists(write => (write.Bytes.Span[^1] & 0b100) != 0)
            && replay.Findings.All(finding => finding.Category != FindingCategory.Protocol);
        Reading[] bare = isM5451 ? [On(named, Part.Parse("M5451")), named] : [named];
        Reading[] modules = [.. M5450Modules.Legible(named)];
        bool isModule = modules.Length > 0 && !M5450Modules.IsAnotherBoard(modules[0]);
        return isModule ? [.. modules, .. bare] : [.. bare, .. modules];
    }

    private IEnumerable<Wire> Enables(Wire clock) => Search.Free
        .Where(wire => MayHaveEnable && wire.Edges.Length * 16 < clock.Edges.Length && M5450Judge.Brackets(wire, clock))
        .Take(M5450Joiner.MaxModules);

    /// <summary>The DATA of only a frame or two can look like an ENABLE. If every wire does, the busiest is tried.</summary>
    private IEnumerable<Wire> DataLines(Wire clock, Wire[] enables)
    {
        Wire[] following = Array.FindAll(Search.Free, wire => wire.Follows(clock));
        if (following.All(enables.Contains))
            return following.OrderByDescending(wire => wire.Edges.Length).Take(1);
        return following.Except(enables)
            .OrderByDescending(wire => (wire.IsNamed(PinKind.Data), wire.EdgesInStepWith(clock)))
            .Take(MaxDataLines);
    }
}
