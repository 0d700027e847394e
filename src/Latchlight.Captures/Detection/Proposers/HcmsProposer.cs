using Latchlight.Parts;
using static Latchlight.Captures.Detection.HcmsJudge;

namespace Latchlight.Captures.Detection;

/// <summary>Proposes a clock and a select that frame whole bytes, with each wire that could be their data or their RS.</summary>
internal sealed class HcmsProposer(Search search) : Proposer(search)
{
    private const int MaxFramings = 16, MaxDataLines = 6, MaxRegisterSelects = 6, MaxWrites = 100, MaxResetEdges = 3;

    /// <summary>
    /// A control write this long is absurd, and slow to replay, since each of its bits passes through every IC.
    /// </summary>
    private const int MaxControlBits = 16 * BitsPerChip;

    /// <summary>Firmware moves a display's own pins this close to its writes. Another signal does so only by chance.</summary>
    private const long BesideAWrite = 200 * Picoseconds.PerMicrosecond;

    public static Part FourCharacters => Part.Parse("HCMS-3906");

    public override IEnumerable<Reading> Propose() =>
        from framing in Framings().Take(MaxFramings)
        let rest = Array.FindAll(Search.Free, wire => wire != framing.Clock && wire != framing.Select)
        from data in Search.Choices(PinKind.Data, DataLines(framing.Clock, rest))
        let registerSelects = Search.Choices(PinKind.RegisterSelect, RegisterSelects(framing, [.. rest.Except([data])]))
        from rs in registerSelects.DefaultIfEmpty()
        select Size(Search.Read(FourCharacters, 1, ("din", data), ("clk", framing.Clock), ("ce", framing.Select), ("rs", rs)));

    /// <summary>Chains of one length that share all pins but CE.</summary>
    public override IEnumerable<Reading> Join(IReadOnlyList<Reading> good)
    {
        Reading best = good[0];
        IEnumerable<Wire> ownSelects = good.Where(DiffersOnlyInSelect).Select(other => other.Pins["ce"]).Distinct();
        Wire[] selects = ChannelNames.InOrderOfRoles(ownSelects.Take(Search.Hints.Count ?? PinStep.MaxPins / 2), "ce");
        if (selects.Length < 2 || selects.Length * best.Panel.Count > Panel.MaxCount(FourCharacters))
            yield break;
        yield return Search.Read(FourCharacters, selects.Length * best.Panel.Count,
        [
            .. best.Pins.Where(pin => pin.Key != "ce").Select(pin => (pin.Key, (Wire?)pin.Value)),
            .. selects.Select((select, chain) => ($"ce{chain + 1}", (Wire?)select)),
        ]);

        bool DiffersOnlyInSelect(Reading other) => other.Panel.Count == best.Panel.Count
            && best.Pins.All(pin => pin.Key == "ce" || other.Pins.GetValueOrDefault(pin.Key) == pin.Value);
    }

    /// <summary>The chain that the longest dot write fills, or failing that, the chain that the control writes reach.</summary>
    public override Reading Size(Reading reading)
    {
        Wire? clock = reading.WireOf(PinKind.Clock);
        Wire? registerSelect = reading.WireOf(PinKind.RegisterSelect);
        IEnumerable<Wire> selects = reading.WiresOfAllChips(PinKind.Select);
        Write[] writes = clock is null ? [] : [.. selects.SelectMany(select => Writes(clock, select))];

        // A long write is dots whatever RS says, since RS may be the wire at fault.
        int longest = writes.Select(write => write.Bits).DefaultIfEmpty().Max();
        int controlWords =
            writes.Where(write => write.IsControl(registerSelect)).Select(write => write.Bits / 8).DefaultIfEmpty().Max();
        int chips = longest >= BitsPerChip * 3 / 4 ? (longest + (BitsPerChip / 2)) / BitsPerChip : Math.Max(2, controlWords);
        int chains = reading.Chips.Count();
        int count = chains * Math.Min(chips, Panel.MaxCount(FourCharacters) / chains);
        return reading.On(Panel.FromRoles(FourCharacters, count, reading.Pins.Keys));
    }

    public override IEnumerable<Reading> Finish(Reading winner)
    {
        Reading reading = winner.On(PackagesOf(winner));
        if (Search.Given.Pins.Count >= winner.Pins.Count)
            return [reading];

        if (WithAdvisedPins(reading) is { } advised)
            return [advised, reading];

        reading = WithUnnamedPins(WithNamedPins(reading));

        // A BLANK that was high only for the set-up is the mirror image of a RESET that was left low.
        Wire? blank = reading.WireOf(PinKind.Blank);
        if (blank is { Edges.Length: <= 2 } && !blank.IsNamed(PinKind.Blank) && !reading.Pins.ContainsKey("reset"))
            return [reading, winner.On(reading.Panel).With("reset", blank)];

        // One last wire may be what keeps the display dark.
        if (Array.FindAll(Search.Free, wire => !reading.Uses(wire)) is not [var unused])
            return [reading];
        string role = unused.Moves || unused.EndsHigh ? "blank" : "reset";
        return reading.Pins.ContainsKey(role) ? [reading] : [reading, reading.With(role, unused)];
    }

    /// <summary>
    /// Adds BLANK and RESET if all six pins are in use as the wiring guide has them. One more pin alone may well be an LED.
    /// </summary>
    private Reading? WithAdvisedPins(Reading reading) =>
        Search.Advised(reading.Panel.Part, reading.Panel.Count) is { } advised
        && reading.Pins.All(pin => advised.Pins.GetValueOrDefault(pin.Key) == pin.Value)
        && advised.WireOf(PinKind.Blank) is not null
        && advised.WireOf(PinKind.Reset)?.Edges.Length <= MaxResetEdges
            ? advised
            : null;

    /// <summary>Adds a RESET and a BLANK that are known by their behaviour alone.</summary>
    private Reading WithUnnamedPins(Reading reading)
    {
        Wire clock = reading.WireOf(PinKind.Clock)!;
        Pulse[] writes = [.. Writes(clock, reading.WireOf(PinKind.Select)!).Select(write => write.Time)];
        if (writes.Length == 0)
            return reading;
        if (!reading.Pins.ContainsKey("reset"))
            reading = reading.With("reset", UnnamedWires(reading).FirstOrDefault(IsLikeReset));
        if (!reading.Pins.ContainsKey("blank"))
            reading = reading.With("blank", UnnamedWires(reading).FirstOrDefault(IsLikeBlank));
        return reading;

        bool IsLikeReset(Wire wire) =>
            wire.Edges.Length is > 0 and <= MaxResetEdges && wire.EndsHigh && wire.Edges[^1] <= clock.Rises[0];

        // Another device's select moves beside the writes too.
        bool IsLikeBlank(Wire wire) => !wire.EndsHigh && MovesWithWrites(wire, writes)
            && !IsLikeHeartbeat(wire, writes) && !M5450Judge.Brackets(wire, clock);
    }

    private IEnumerable<Wire> UnnamedWires(Reading reading) =>
        Search.Free.Where(wire => !reading.Uses(wire) && ChannelNames.KindOf(wire.Channel.Name) is null);

    /// <summary>
    /// The wire shows only the number of ICs. They are taken as packages of two where the count and the lines allow.
    /// </summary>
    private Panel PackagesOf(Reading reading)
    {
        Hints hints = Search.Hints;
        int chips = reading.Panel.Chips, chains = reading.Chips.Count();
        bool isInPairs = chips / chains % 2 == 0 && hints.Count != chips && chips / 2 % (hints.Lines ?? 1) == 0;
        Part part = hints.Part ?? (isInPairs ? Part.Parse("HCMS-3916") : FourCharacters);
        int count = hints.Count ?? (hints.Part is null ? chips / part.Chips : chains);
        return Panel.FromRoles(part, count, reading.Pins.Keys);
    }

    private static Write[] Writes(Wire clock, Wire select) =>
    [
        .. from low in @select.Lows
           let clocks = clock.Rises.Within(low)
           let bits = low.IsWhole ? clocks.End.Value - clocks.Start.Value : ClocksBeforeRest(clock.Rises[clocks])
           where bits > 0 && (low.IsWhole || bits % BitsPerChip == 0)
           select new Write(low, clock.Rises[clocks.Start], bits),
    ];

    /// <summary>A select that was left low spans many writes, and only the first of them gives the chain's length.</summary>
    private static int ClocksBeforeRest(long[] clocks)
    {
        const long MinRest = 20 * Picoseconds.PerMillisecond;
        int rest = Array.FindIndex(clocks.Gaps(), gap => gap > MinRest);
        return rest >= BitsPerChip - 1 ? rest + 1 : clocks.Length;
    }

    private IEnumerable<Framing> Framings() =>
        from clock in Clocks(minRises: BitsPerChip / 2)
        from wire in Search.Choices(PinKind.Select, Search.Free.Where(wire => wire.Edges.Length * 4 < clock.Edges.Length))
        let writes = Writes(clock, wire)
        where writes.All(write => write.Bits <= 2 * BitsPerChip * Panel.MaxCount(FourCharacters))
        let bits = writes.Sum(write => (double)write.Bits)
        let wholeBytes = writes.Share(write => write.Bits % 8 == 0 || write.Bits > BitsPerChip / 2)
        where Search.IsExpected
            ? !wire.IsHighBefore(clock.Rises.LastOrDefault()) || bits > 0
            : bits >= BitsPerChip / 2 && wholeBytes >= 0.5
        orderby wholeBytes + (bits / clock.Rises.Length) descending, wire.IsNamed(PinKind.Select) descending
        select new Framing(clock, wire, [.. writes.Take(MaxWrites)]);

    private static IEnumerable<Wire> DataLines(Wire clock, Wire[] wires) => wires
        .Where(wire => wire.Follows(clock))
        .OrderByDescending(wire => (wire.IsNamed(PinKind.Data), wire.EdgesInStepWith(clock)))
        .Take(MaxDataLines);

    /// <summary>The likeliest wires for RS. Of wires that send each write to the same register, only one is tried.</summary>
    private IEnumerable<Wire> RegisterSelects(Framing framing, Wire[] wires)
    {
        Write[] writes = framing.Writes;

        // In a capture, an idle wire may be a broken RS, unless another wire does RS's job. Firmware has no broken wires, so any
        // pin that it sets for a write is likelier than an idle one.
        bool isCapture = Search.Hints.IsOutput is null;
        bool mayBeIdle = !wires.Any(isCapture ? MarksTheShortWrites : IsSetForAWrite);
        return wires
            .Where(wire => wire.Moves || mayBeIdle || wire.IsNamed(PinKind.RegisterSelect))
            .Where(wire => RestsDuringWrites(wire) && !writes.Any(write => IsAbsurdControl(write, wire)))
            .OrderBy(wire => (!wire.IsNamed(PinKind.RegisterSelect), wire.Moves, DistanceFromSelect(wire)))
            .DistinctBy(wire => string.Concat(writes.Select(write => write.IsControl(wire) ? '1' : '0')))
            .OrderBy(wire => writes.Count(write => write.IsControl(wire) == LooksLikeDots(write)))
            .Take(MaxRegisterSelects);

        // RS matters only as CE falls, but firmware leaves it alone for the rest of the write too.
        bool RestsDuringWrites(Wire wire) => writes.Sum(write => wire.EdgesWithin(write.Time)) <= writes.Length;

        bool IsAbsurdControl(Write write, Wire wire) =>
            write.Bits > MaxControlBits && write.IsControl(wire) && write.Bits * 10 > writes.Max(other => other.Bits);

        bool MarksTheShortWrites(Wire wire) => IsSetForAWrite(wire) && !writes.All(LooksLikeDots)
            && writes.All(write => write.IsControl(wire) != LooksLikeDots(write));

        bool IsSetForAWrite(Wire wire) => writes.Any(write => wire.Edges.DistanceTo(write.Time.Start) < BesideAWrite);

        int DistanceFromSelect(Wire wire) => Math.Abs(wire.Channel.Index - framing.Select.Channel.Index);

        static bool LooksLikeDots(Write write) => write.Bits >= BitsPerChip / 4;
    }

    /// <summary>Whether a wire never changes in a write, and changes beside one more often than chance would have it.</summary>
    private static bool MovesWithWrites(Wire wire, Pulse[] writes)
    {
        long[] ends = [.. writes.SelectMany(write => new[] { write.Start, write.End })];
        double byChance = 2.0 * BesideAWrite * ends.Length / Math.Max(1, ends[^1] - ends[0]);
        return writes.Skip(1).All(write => wire.EdgesWithin(write) == 0)
            && wire.Edges.Share(edge => ends.DistanceTo(edge) < BesideAWrite) > 4 * byChance;
    }

    /// <summary>
    /// Whether a wire is mostly high for far longer than the writes under it take, as an LED is that the same loop switches.
    /// A display may be blanked for that long once or twice. On D13, which is the Uno's own LED, once is enough.
    /// </summary>
    private bool IsLikeHeartbeat(Wire wire, Pulse[] writes)
    {
        const long MaxHighWithoutWrite = 10 * Picoseconds.PerMillisecond;
        int minBeats = Search.Hints.IsOutput is not null && wire.Channel.Name == "D13" ? 1 : 3;
        Pulse[] highs = [.. wire.Inverted().Lows.Where(high => high.Start > writes[0].End).Take(MaxWrites)];
        int beats = highs.Count(high => high.Length > MaxHighWithoutWrite + TimeInWrites(high));
        return beats >= minBeats && 2 * beats > highs.Length;

        long TimeInWrites(Pulse high) =>
            writes.Where(write => write.Start >= high.Start && write.End <= high.End).Sum(write => write.Length);
    }

    private sealed record Framing(Wire Clock, Wire Select, Write[] Writes);

    private readonly record struct Write(Pulse Time, long FirstClock, int Bits)
    {
        public bool IsControl(Wire? registerSelect) => registerSelect?.IsHighBefore(FirstClock) == true;
    }
}
