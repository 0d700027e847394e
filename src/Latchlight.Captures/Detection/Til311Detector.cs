using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Finds a TIL311 bank's pins: strobes that pulse low while all else is still, and four lines that change just before them.
/// Nothing on the wire gives the weights of those four, so the order that counts, or stays decimal, wins.
/// </summary>
internal static class Til311Detector
{
    private const int MostPulses = 500;

    private static readonly string[] DataRoles = ["a", "b", "c", "d"];

    public static Reading[] Find(Wire[] wires, DecodeOptions options)
    {
        Wire[] strobes = Strobes(wires);
        if (strobes.Length == 0 || strobes.Length > Panel.MaxCount(Part.Parse("TIL311")) || (options.Count ?? strobes.Length) != strobes.Length)
            return [];

        Panel panel = GivenSetup.PanelOf(options, Part.Parse("TIL311"), strobes.Length);
        bool trustsNames = Array.TrueForAll(strobes, wire => wire.Hint == NameHints.Strobe);
        Dictionary<string, Wire> named = trustsNames ? Named(panel, wires) : [];
        long[] latches = [.. strobes.SelectMany(wire => wire.Rises).Order().Take(MostPulses)];
        Wire[] data = Array.TrueForAll(DataRoles, named.ContainsKey)
            ? [.. DataRoles.Select(role => named[role])]
            : DataLines([.. wires.Except(strobes).Where(wire => !trustsNames || wire.Hint is null or NameHints.Data)], latches, trustsNames || options.Part is not null);
        if (data.Length != DataRoles.Length)
            return [];

        IEnumerable<Wire[]> orders = named.ContainsKey("a") ? [data] : Orders(data).OrderByDescending(order => Sense(order, strobes)).Take(3);
        Reading Read(Wire[] order, IEnumerable<Wire> digits)
        {
            var pins = DataRoles.Zip(order).Concat(digits.Select((wire, digit) => ($"strobe{digit + 1}", wire))).ToDictionary();
            return new(panel, named.Concat(pins).DistinctBy(pin => pin.Key).ToDictionary());
        }

        bool mayBeMirrored = strobes.Length > 1 && !named.ContainsKey("strobe1");
        return [.. orders.Select(order => Read(order, strobes)), .. mayBeMirrored ? [Read(orders.First(), strobes.Reverse())] : Array.Empty<Reading>()];
    }

    private static Dictionary<string, Wire> Named(Panel panel, Wire[] wires) =>
        wires.Select(wire => (Role: wire.Channel.Name.ToLowerInvariant(), Wire: wire))
            .Select(pin => panel.Count == 1 && panel.Roles.Contains(pin.Role + "1") && pin.Role != "blank" ? pin with { Role = pin.Role + "1" } : pin)
            .Where(pin => panel.Roles.Contains(pin.Role)).DistinctBy(pin => pin.Role).ToDictionary();

    /// <summary>The wires that rest high, and whose low pulses are alike and hold no other wire's clocking.</summary>
    private static Wire[] Strobes(Wire[] wires)
    {
        static long Width(Wire wire) => wire.Lows.Where(low => low.IsWhole).Select(low => low.End - low.Start).Order().ElementAt((wire.Lows.Count(low => low.IsWhole) - 1) / 2);
        Wire[] pulsed =
        [
            .. wires.Where(wire => wire.Lows.Any(low => low.IsWhole) && (wire.LowFraction < 0.1 || wire.Hint == NameHints.Strobe)).Where(wire =>
            {
                Pulse[] lows = [.. wire.Lows.Where(low => low.IsWhole).Take(MostPulses)];
                long width = Width(wire);
                return lows.Count(low => low.End - low.Start <= 3 * width && wires.All(other => other.EdgesWithin(low.Start, low.End) < 4)) >= 0.8 * lows.Length;
            }),
        ];
        Wire[] named = Array.FindAll(pulsed, wire => wire.Hint == NameHints.Strobe);
        Wire[] alike = named.Length > 0 ? named : pulsed;

        // Data and points may pulse too, but for far longer than the strobes between which they change.
        long narrowest = alike.Length == 0 ? 0 : alike.Min(Width);
        return named.Length > 0 ? named : Array.FindAll(pulsed, wire => Width(wire) <= narrowest * 3 / 2);
    }

    /// <summary>The four wires that change once before a latch and rarely otherwise. A wider bus is some other device's.</summary>
    private static Wire[] DataLines(Wire[] wires, long[] latches, bool isExpected)
    {
        // Both halves of a write are beside its strobe, and the display then rests for much longer.
        long[] gaps = [.. latches.Skip(1).Zip(latches, (time, before) => time - before).Order()];
        long near = gaps.Length == 0 ? PinTime.MaxValue.Picoseconds : gaps[gaps.Length * 9 / 10] / 2;
        bool Leads(long edge) => Wire.CountBefore(latches, edge) is var next && next < latches.Length && latches[next] - edge <= near;
        Wire[] leading =
        [
            .. wires.Select(wire => (wire, Edges: wire.Edges.Where(edge => edge <= latches[^1] && edge >= latches[0] - near).ToArray()))
                .Where(line => line.Edges.Length > 0 && line.Edges.Length <= 2 * latches.Length && line.Edges.Count(Leads) >= 0.85 * line.Edges.Length)
                .OrderByDescending(line => line.Edges.Length).Select(line => line.wire),
        ];
        bool isWiderBus = leading.Length >= 7 && leading[6].Edges.Length * 2 > leading[3].Edges.Length;
        return !isExpected && (latches.Length < 8 || isWiderBus || leading.Length < 4 || leading.Take(4).Sum(wire => wire.Edges.Length) < 12)
            ? []
            : [.. leading.Concat(wires.Where(wire => wire.Edges.Length == 0).OrderBy(wire => wire.EndsHigh)).Take(4).OrderBy(wire => wire.Channel.Index)];
    }

    /// <summary>Every order of the wires, beginning with the channels' own and its reverse.</summary>
    private static IEnumerable<Wire[]> Orders(Wire[] wires)
    {
        static IEnumerable<Wire[]> All(Wire[] rest) =>
            rest.Length == 0 ? [[]] : rest.SelectMany(first => All([.. rest.Where(wire => wire != first)]).Select(tail => (Wire[])[first, .. tail]));
        return All(wires).OrderBy(order => !order.SequenceEqual(wires) && !order.SequenceEqual(wires.Reverse()));
    }

    /// <summary>How much a reading looks like something that a display would show: decimal throughout, or counting up.</summary>
    private static double Sense(Wire[] order, Wire[] strobes)
    {
        int[][] digits =
            [.. strobes.Select(strobe => strobe.Rises.Take(MostPulses).Select(time => order.Select((wire, bit) => wire.IsHighBefore(time) ? 1 << bit : 0).Sum()).ToArray())];
        int[] steps = [.. digits.SelectMany(values => values.Skip(1).Zip(values, (value, before) => value - before)).Where(step => step != 0)];
        double counting = steps.Length == 0 ? 0 : (double)steps.Count(step => step == 1) / steps.Length;
        return (digits.All(values => values.All(value => value < 10)) ? 1 : 0) + (counting > 0.6 ? 2 * counting : 0);
    }
}
