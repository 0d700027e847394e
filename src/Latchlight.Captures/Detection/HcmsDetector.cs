namespace Latchlight.Captures.Detection;

/// <summary>Finds an HCMS's pins: a clock and a select that frame whole bytes, data that draws characters, and the line that marks control words.</summary>
internal static class HcmsDetector
{
    private const int MostClocks = 10, MostFramings = 24, DataFinalists = 3;

    /// <summary>Firmware moves a display's own pins right beside its writes. Another signal does so only by chance.</summary>
    private const long Beside = 200_000_000;

    public static Reading[] Find(Wire[] wires, DecodeOptions options)
    {
        IEnumerable<Guess> guesses = wires.Where(wire => wire.Edges.Length >= 160 && (wire.IsSteady || options.Part is not null)).OrderByDescending(wire => (wire.Hint == NameHints.Clock, wire.Edges.Length))
            .Take(MostClocks)
            .SelectMany(clock => wires.Where(select => select.Edges.Length > 0 && select.Edges.Length * 4 < clock.Edges.Length)
                .Select(select => (Clock: clock, Select: select, Traffic: new HcmsTraffic(clock, select))))
            .Where(framing => framing.Traffic.IsPlausible)
            .OrderByDescending(framing => framing.Traffic.Regularity + NameHints.Bonus((framing.Select, NameHints.Select)))
            .Take(MostFramings)
            .SelectMany(framing => Guesses(wires, framing.Clock, framing.Select, framing.Traffic));
        Guess[] ranked = [.. guesses.Where(guess => guess.IsConvincing || options.Part is not null).OrderByDescending(guess => guess.Score)];
        if (ranked is not [var best, ..])
            return [];

        // Two displays may share a clock, each with its own select or its own data.
        IEnumerable<Guess> others = ranked.Where(guess => guess.IsConvincing && guess.Score > best.Score - 0.75 && guess.Select != best.RegisterSelect)
            .DistinctBy(guess => (guess.Select, guess.Data)).Skip(1);
        return [.. Readings(best, wires, options), .. others.Select(other => Readings(other, wires, options).First())];
    }

    private static IEnumerable<Guess> Guesses(Wire[] wires, Wire clock, Wire select, HcmsTraffic traffic)
    {
        Wire[] rest = [.. wires.Where(wire => wire != clock && wire != select)];
        Wire[] data = [.. rest.Where(wire => wire.Edges.Length > 0 && wire.Edges.Length <= clock.Edges.Length * 3 / 2 && wire.Follows(clock))];

        // RS matters only as CE falls, but firmware leaves it alone for the rest of the write too.
        Pulse[] writes = [.. traffic.Times.Take(100)];
        Wire[] steady =
        [
            .. rest.Where(wire => wire.Edges.Length <= (2 * select.Edges.Length) + 4 && writes.Sum(write => wire.EdgesWithin(write.Start, write.End)) <= writes.Length)
                .OrderBy(wire => (wire.Hint != NameHints.RegisterSelect, wire.Edges.Length > 0, Math.Abs(wire.Channel.Index - select.Channel.Index)))
                .DistinctBy(wire => traffic.Signature(wire) is var levels && levels.Contains('1') ? levels : wire.Hint == NameHints.RegisterSelect ? "named" : "low"),
        ];
        foreach (Wire din in data.Length <= DataFinalists ? data : data.OrderByDescending(wire => traffic.Judge(wire, null).Score).Take(DataFinalists))
        {
            foreach (Wire rs in steady.Where(wire => wire != din))
            {
                (double score, bool isConvincing) = traffic.Judge(din, rs);
                var guess = new Guess(din, clock, select, rs, traffic, score, isConvincing);
                yield return guess with { Score = score + NameHints.Bonus(guess.Roles) };
            }
        }
    }

    /// <summary>The reading with the side pins that are likely, then with each that is merely possible.</summary>
    private static IEnumerable<Reading> Readings(Guess guess, Wire[] wires, DecodeOptions options)
    {
        var reading = new Reading(
            guess.Traffic.PanelFor(guess.RegisterSelect, options),
            new() { ["din"] = guess.Data, ["clk"] = guess.Clock, ["ce"] = guess.Select, ["rs"] = guess.RegisterSelect });
        List<Wire> rest = [.. wires.Except(reading.Pins.Values)];
        Pulse[] writes = [.. guess.Traffic.Times];
        bool trustsNames = NameHints.AreTrusted(guess.Roles);

        Wire? Take(string role, Func<Wire, bool>? behavesSo = null)
        {
            Wire? wire = rest.Find(wire => trustsNames && wire.Hint == role) ?? rest.Find(wire => !(trustsNames && wire.Hint is not null) && behavesSo?.Invoke(wire) == true);
            rest.Remove(wire!);
            return wire;
        }

        bool MayBlank(Wire wire) => wire.Edges.Length > 0 && !wire.EndsHigh;
        reading = reading
            .With("reset", Take(NameHints.Reset, wire => wire.Edges.Length is > 0 and <= 3 && wire.EndsHigh && wire.Edges[^1] <= guess.Clock.Rises[0]))
            .With("blank", Take(NameHints.Blank, wire => MayBlank(wire) && MovesWithWrites(wire, writes)))
            .With("sel", Take(NameHints.OscillatorSelect))
            .With("osc", Take(NameHints.Oscillator));
        return reading.Pins.ContainsKey("blank") || rest.Count(MayBlank) != 1 ? [reading] : [reading, reading.With("blank", rest.Find(MayBlank))];
    }

    /// <summary>Whether a wire never changes in a write, and changes beside one more often than chance would have it.</summary>
    private static bool MovesWithWrites(Wire wire, Pulse[] writes)
    {
        long[] ends = [.. writes.SelectMany(write => new[] { write.Start, write.End })];
        double byChance = 2.0 * Beside * ends.Length * wire.Edges.Length / Math.Max(1, ends[^1] - ends[0]);
        return writes.All(write => wire.EdgesWithin(write.Start, write.End) == 0)
            && wire.Edges.Count(edge => Wire.DistanceTo(ends, edge) < Beside) > 4 * byChance;
    }

    private sealed record Guess(Wire Data, Wire Clock, Wire Select, Wire RegisterSelect, HcmsTraffic Traffic, double Score, bool IsConvincing)
    {
        public (Wire, string)[] Roles =>
            [(Data, NameHints.Data), (Clock, NameHints.Clock), (Select, NameHints.Select), (RegisterSelect, NameHints.RegisterSelect)];
    }
}
