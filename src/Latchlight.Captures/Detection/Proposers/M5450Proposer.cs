using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Proposes each steady clock with each wire that could be its data, alone and with each wire that could be an ENABLE.
/// </summary>
internal sealed class M5450Proposer(Search search) : Proposer(search)
{
    private const int MaxDataLines = 12, MaxModules = 32;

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
        let enables = Search.Choices(PinKind.Select, Search.Free.Where(wire =>
            MayHaveEnable && wire.Edges.Length * 16 < clock.Edges.Length && M5450Judge.Brackets(wire, clock)).Take(MaxModules))
        from data in Search.Choices(PinKind.Data, DataLines(clock, enables))
        from enable in enables.Append(null)
        where enable != data
        select Search.Read(Chip, 1, ("data", data), ("clock", clock), ("enable", enable));

    /// <summary>Modules that share what their readings have in common, and have the rest to themselves.</summary>
    public override IEnumerable<Reading> Join(IReadOnlyList<Reading> good) =>
        good.Where(HasBusyData).GroupBy(reading => reading.Pins.ContainsKey("enable")).SelectMany(alike => JoinAlike([.. alike]));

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

    private IEnumerable<Reading> JoinAlike(Reading[] good)
    {
        Reading best = good[0];

        // Of two readings of one module, the better came first.
        List<Reading> modules = [];
        foreach (Reading reading in good.Where(MayBeModule))
        {
            if (modules.TrueForAll(known => AreTwoModules(known, reading)))
                modules.Add(reading);
        }

        if (modules.Count > 1)
            yield return Joined(modules);
        if (best.Pins.ContainsKey("enable") && RestingEnable(modules) is { } resting)
            yield return Joined([.. modules, best.With("enable", resting)]);

        // A select with two lines of data is usual on other buses, such as JTAG.
        bool MayBeModule(Reading other) =>
            Search.IsExpected || Pin(other, "enable") is null || Pin(other, "data") == Pin(best, "data");
    }

    private Reading Joined(List<Reading> modules)
    {
        Reading first = modules[0];
        string[] own = [.. first.Pins.Keys.Where(role => modules.Exists(module => Pin(module, role) != first.Pins[role]))];
        Wire[] order = ChannelNames.InNaturalOrder(modules.Select(module => module.Pins[own[0]]));
        modules = [.. modules.OrderBy(module => Array.IndexOf(order, module.Pins[own[0]]))
            .Take(Math.Min(Search.Hints.Count ?? MaxModules, MaxModules))];
        return Search.Read(Chip, modules.Count, modules.SelectMany((module, index) =>
            module.Pins.Select(pin => (own.Contains(pin.Key) ? $"{pin.Key}{index + 1}" : pin.Key, (Wire?)pin.Value))));
    }

    /// <summary>
    /// Firmware may leave the last module selected until it writes the next. That ENABLE is low for the frames of no other.
    /// </summary>
    private Wire? RestingEnable(List<Reading> modules)
    {
        Wire clock = modules[0].Pins["clock"];
        ILookup<bool, long> byTaken = clock.Rises.Take(Wire.MaxEdgesMeasured)
            .ToLookup(time => modules.Exists(module => !module.Pins["enable"].IsHighBefore(time)));
        return Array.Find(Search.Free, wire => !modules.Exists(module => module.Uses(wire))
            && byTaken[true].All(wire.IsHighBefore)
            && byTaken[false].Count(time => !wire.IsHighBefore(time) && modules[0].Pins["data"].IsHighBefore(time)) > 1);
    }

    /// <summary>Another module's ENABLE, read as DATA, makes frames of all ones, but moves as seldom as an ENABLE.</summary>
    private static bool HasBusyData(Reading reading) =>
        Pin(reading, "enable") is not { } enable || reading.Pins["data"].Edges.Length > enable.Edges.Length + 2;

    private static Wire? Pin(Reading reading, string role) => reading.Pins.GetValueOrDefault(role);

    /// <summary>Two modules differ in their ENABLE or in their DATA.</summary>
    private static bool AreTwoModules(Reading one, Reading other)
    {
        bool isCopy = one.Pins.All(pin => Pin(other, pin.Key)?.IsSameAs(pin.Value) == true);
        if (isCopy)
            return false;
        if (Pin(one, "data") == Pin(other, "data"))
            return Pin(one, "enable") != Pin(other, "enable");
        return Pin(one, "enable") is null || Pin(one, "clock") == Pin(other, "clock");
    }
}
