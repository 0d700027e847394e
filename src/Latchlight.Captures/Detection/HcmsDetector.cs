namespace Latchlight.Captures.Detection;

/// <summary>
/// Finds an HCMS's pins: a clock and a select that frame whole bytes, data that draws characters, and the line that marks the
/// control words.
/// </summary>
internal static class HcmsDetector
{
    private const int MostClocks = 10, MostFramings = 24, MostDataLines = 3, MostWrites = 100;

    /// <summary>How much worse than the best a second display on the same clock may score.</summary>
    private const double RivalMargin = 0.75;

    /// <summary>Firmware moves a display's own pins right beside its writes. Another signal does so only by chance.</summary>
    private const long Beside = 200_000_000;

    public static Reading[] Find(Wire[] wires, DecodeOptions options)
    {
        bool isExpected = options.Part is not null;
        Guess[] ranked =
        [
            .. Framings(wires, isExpected).SelectMany(traffic => Guesses(wires, traffic))
                .Where(guess => guess.Evidence.IsConvincing || isExpected).OrderByDescending(guess => guess.Score),
        ];
        if (ranked is not [var best, ..])
            return [];

        // Two displays may share a clock, each with its own select or its own data.
        IEnumerable<Guess> rivals = ranked
            .Where(guess => guess.Evidence.IsConvincing && guess.Score > best.Score - RivalMargin)
            .Where(guess => guess.Traffic.Select != best.RegisterSelect)
            .DistinctBy(guess => (guess.Traffic.Select, guess.Data)).Skip(1);
        return [.. Readings(best, wires, options), .. rivals.Select(rival => Readings(rival, wires, options)[0])];
    }

    /// <summary>The likeliest pairs of a clock and a select.</summary>
    private static IEnumerable<HcmsTraffic> Framings(Wire[] wires, bool isExpected)
    {
        IEnumerable<Wire> clocks = wires
            .Where(wire => wire.Edges.Length >= HcmsTraffic.BitsPerChip && (isExpected || wire.IsSteady))
            .OrderByDescending(wire => (wire.Hint == NameHints.Clock, wire.Edges.Length)).Take(MostClocks);
        IEnumerable<HcmsTraffic> framings =
            from clock in clocks
            from wire in wires
            where wire.Edges.Length > 0 && wire.Edges.Length * 4 < clock.Edges.Length
            let traffic = new HcmsTraffic(clock, wire)
            where traffic.IsPlausible
            orderby traffic.WholeBytes + traffic.Coverage + NameHints.Bonus((wire, NameHints.Select)) descending
            select traffic;
        return framings.Take(MostFramings);
    }

    private static IEnumerable<Guess> Guesses(Wire[] wires, HcmsTraffic traffic)
    {
        Wire[] rest = [.. wires.Except([traffic.Clock, traffic.Select])];
        Wire[] dataLines = Array.FindAll(rest, wire => wire.Follows(traffic.Clock));
        if (dataLines.Length > MostDataLines)
            dataLines = [.. dataLines.OrderByDescending(wire => traffic.Read(wire, null).Score).Take(MostDataLines)];

        // RS matters only as CE falls, but firmware leaves it alone for the rest of the write too.
        Pulse[] writes = [.. traffic.Times.Take(MostWrites)];
        Wire[] registerSelects =
        [
            .. rest.Where(wire => wire.Edges.Length <= (2 * traffic.Select.Edges.Length) + 4)
                .Where(wire => writes.Sum(write => wire.EdgesWithin(write.Start, write.End)) <= writes.Length)
                .OrderBy(wire => wire.Hint != NameHints.RegisterSelect)
                .ThenBy(wire => wire.Edges.Length > 0)
                .ThenBy(wire => Math.Abs(wire.Channel.Index - traffic.Select.Channel.Index))
                .DistinctBy(traffic.Signature),
        ];
        return
            from data in dataLines
            from registerSelect in registerSelects
            where registerSelect != data
            select new Guess(traffic, data, registerSelect, traffic.Read(data, registerSelect));
    }

    /// <summary>
    /// The reading with the side pins that are likely, and then with a last unused wire as what could darken it.
    /// </summary>
    private static Reading[] Readings(Guess guess, Wire[] wires, DecodeOptions options)
    {
        HcmsTraffic traffic = guess.Traffic;
        var reading = new Reading(
            traffic.PanelFor(guess.RegisterSelect, options),
            new() { ["din"] = guess.Data, ["clk"] = traffic.Clock, ["ce"] = traffic.Select, ["rs"] = guess.RegisterSelect });
        bool trustsNames = NameHints.AreTrusted(guess.Roles);

        void Add(string role, Func<Wire, bool> behavesSo)
        {
            Wire[] rest = [.. wires.Except(reading.Pins.Values)];
            Wire? named = trustsNames ? Array.Find(rest, wire => wire.Hint == role) : null;
            reading =
                reading.With(role, named ?? Array.Find(rest, wire => (!trustsNames || wire.Hint is null) && behavesSo(wire)));
        }

        Add(NameHints.Reset,
            wire => wire.Edges.Length is > 0 and <= 3 && wire.EndsHigh && wire.Edges[^1] <= traffic.Clock.Rises[0]);
        Add(NameHints.Blank, wire => !wire.EndsHigh && MovesWithWrites(wire, traffic.Times));
        Add(NameHints.OscillatorSelect, _ => false);
        Add(NameHints.Oscillator, _ => false);
        if (wires.Except(reading.Pins.Values).ToArray() is not [var unused])
            return [reading];
        string possible = unused.Edges.Length > 0 || unused.EndsHigh ? "blank" : "reset";
        return reading.Pins.ContainsKey(possible) ? [reading] : [reading, reading.With(possible, unused)];
    }

    /// <summary>Whether a wire never changes in a write, and changes beside one more often than chance would have it.</summary>
    private static bool MovesWithWrites(Wire wire, Pulse[] writes)
    {
        long[] ends = [.. writes.SelectMany(write => new[] { write.Start, write.End })];
        double byChance = 2.0 * Beside * ends.Length / Math.Max(1, ends[^1] - ends[0]);
        return writes.All(write => wire.EdgesWithin(write.Start, write.End) == 0)
            && wire.Edges.Share(edge => ends.DistanceTo(edge) < Beside) > 4 * byChance;
    }

    private sealed record Guess(HcmsTraffic Traffic, Wire Data, Wire RegisterSelect, HcmsEvidence Evidence)
    {
        public double Score => Evidence.Score + (Traffic.Coverage / 2) + NameHints.Bonus(Roles);

        public (Wire, string)[] Roles =>
        [
            (Data, NameHints.Data), (Traffic.Clock, NameHints.Clock), (Traffic.Select, NameHints.Select),
            (RegisterSelect, NameHints.RegisterSelect),
        ];
    }
}
