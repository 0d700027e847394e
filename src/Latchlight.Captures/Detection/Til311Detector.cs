using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Finds a TIL311 bank's pins: strobes that pulse low while all else is still, and four lines that change just before them.
/// Nothing on the wire gives the weights of those four, so the order that counts, or stays decimal, wins.
/// </summary>
internal static class Til311Detector
{
    private const int MostPulses = 500, MostOrders = 3, FewestLatches = 8, FewestDataEdges = 12;

    private static readonly string[] DataRoles = ["a", "b", "c", "d"];

    public static Reading[] Find(Wire[] wires, DecodeOptions options)
    {
        Part part = Part.Parse("TIL311");
        Wire[] strobes = Strobes(wires);
        if (strobes.Length == 0 || strobes.Length > Panel.MaxCount(part) || (options.Count ?? strobes.Length) != strobes.Length)
            return [];

        Panel panel = GivenSetup.PanelOf(options, part, strobes.Length);
        bool trustsNames = Array.TrueForAll(strobes, wire => wire.Hint == NameHints.Strobe);
        Dictionary<string, Wire> named = trustsNames ? NamedAsRoles(panel, wires) : [];
        Reading Read(Wire[] data, IEnumerable<Wire> digits) => new(panel, named
            .Concat(DataRoles.Zip(data).Concat(digits.Select((wire, digit) => ($"strobe{digit + 1}", wire))).ToDictionary())
            .DistinctBy(pin => pin.Key).ToDictionary());

        Wire[] unnamed = [.. wires.Except(strobes).Where(wire => !trustsNames || wire.Hint is null or NameHints.Data)];
        Wire[][] orders = Array.TrueForAll(DataRoles, named.ContainsKey)
            ? [[.. DataRoles.Select(role => named[role])]]
            : [.. Orders(DataLines(unnamed, strobes, trustsNames || options.Part is not null), strobes).Take(MostOrders)];
        if (orders is not [{ Length: 4 } best, ..])
            return [];

        // In a count, each digit changes more often than the one to its left.
        if (Counting(best, strobes) > 0)
            strobes = [.. strobes.OrderBy(strobe => Values(best, strobe).Gaps().Count(step => step != 0))];
        Reading[] mirrored = strobes.Length > 1 && !named.ContainsKey("strobe1") ? [Read(best, strobes.Reverse())] : [];
        return [.. orders.Select(order => Read(order, strobes)), .. mirrored];
    }

    private static Dictionary<string, Wire> NamedAsRoles(Panel panel, Wire[] wires)
    {
        string? RoleOf(string name) =>
            panel.Roles.FirstOrDefault(role => role == name || (panel.Count == 1 && role == name + "1"));

        return wires.Select(wire => (Role: RoleOf(wire.Channel.Name.ToLowerInvariant()), Wire: wire))
            .Where(pin => pin.Role is not null).DistinctBy(pin => pin.Role).ToDictionary(pin => pin.Role!, pin => pin.Wire);
    }

    /// <summary>The wires that rest high, and whose low pulses are alike and hold no other wire's clocking.</summary>
    private static Wire[] Strobes(Wire[] wires)
    {
        static IEnumerable<Pulse> Pulses(Wire wire) => wire.Lows.Where(low => low.IsWhole).Take(MostPulses);
        static long Width(Wire wire) => Pulses(wire).Select(low => low.Length).Percentile(0.49);
        bool IsQuiet(Pulse low) => wires.All(other => other.EdgesWithin(low.Start, low.End) < 4);

        Wire[] pulsed =
        [
            .. from wire in wires
               where Pulses(wire).Any() && (wire.LowShare < 0.1 || wire.Hint == NameHints.Strobe)
               let width = Width(wire)
               where Pulses(wire).Share(low => low.Length <= 3 * width && IsQuiet(low)) >= 0.8
               select wire,
        ];
        if (Array.FindAll(pulsed, wire => wire.Hint == NameHints.Strobe) is { Length: > 0 } named)
            return named;

        // Data and points may pulse too, but for far longer than the strobes between which they change.
        long narrowest = pulsed.Select(Width).DefaultIfEmpty().Min();
        return Array.FindAll(pulsed, wire => Width(wire) <= narrowest * 3 / 2);
    }

    /// <summary>The four wires that change just before a latch and rarely otherwise. A wider bus is another device's.</summary>
    private static Wire[] DataLines(Wire[] wires, Wire[] strobes, bool isExpected)
    {
        long[] latches = [.. strobes.SelectMany(wire => wire.Rises).Order().Take(MostPulses)];
        long near = latches.Length > 1 ? latches.Gaps().Percentile(0.9) / 2 : PinTime.MaxValue.Picoseconds;
        Wire[] leading =
        [
            .. from wire in wires
               let edges = Array.FindAll(wire.Edges, edge => edge >= latches[0] - near && edge <= latches[^1])
               where edges.Length <= 2 * latches.Length
                   && edges.Share(edge => latches[latches.CountBefore(edge)] - edge <= near) >= 0.85
               orderby edges.Length descending
               select wire,
        ];
        bool isWiderBus = leading.Length >= 7 && leading[6].Edges.Length * 2 > leading[3].Edges.Length;
        bool isConvincing = latches.Length >= FewestLatches && leading.Length >= 4 && !isWiderBus
            && leading.Take(4).Sum(wire => wire.Edges.Length) >= FewestDataEdges;
        IEnumerable<Wire> idle = wires.Where(wire => wire.Edges.Length == 0).OrderBy(wire => wire.EndsHigh);
        return isConvincing || isExpected ? [.. leading.Concat(idle).Take(4).OrderBy(wire => wire.Channel.Index)] : [];
    }

    /// <summary>Every order of the wires, the most sensible first, and among equals the channels' own and its reverse.</summary>
    private static IEnumerable<Wire[]> Orders(Wire[] wires, Wire[] strobes)
    {
        static IEnumerable<Wire[]> All(Wire[] rest) => rest.Length == 0
            ? [[]]
            : rest.SelectMany(first => All([.. rest.Except([first])]), (first, others) => (Wire[])[first, .. others]);

        return All(wires).OrderByDescending(order => Sense(order, strobes))
            .ThenByDescending(order => order.SequenceEqual(wires) || order.SequenceEqual(wires.Reverse()));
    }

    /// <summary>How much a reading looks like something that a display would show: decimal throughout, or counting up.</summary>
    private static double Sense(Wire[] order, Wire[] strobes) =>
        (strobes.All(strobe => Values(order, strobe).All(value => value < 10)) ? 1 : 0) + (2 * Counting(order, strobes));

    /// <summary>The share of the changes that add one, if that is most of them, and otherwise 0.</summary>
    private static double Counting(Wire[] order, Wire[] strobes) =>
        strobes.SelectMany(strobe => Values(order, strobe).Gaps()).Where(step => step != 0)
            .Share(step => step == 1) is > 0.6 and var share
            ? share
            : 0;

    private static long[] Values(Wire[] order, Wire strobe) =>
        [.. strobe.Rises.Take(MostPulses)
            .Select(time => order.Select((wire, bit) => wire.IsHighBefore(time) ? 1L << bit : 0).Sum())];
}
