using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// Joins readings of one M5450 each into one display. Its modules share the wires that the readings have in common.
/// </summary>
internal sealed class M5450Joiner(Search search, Part chip)
{
    public const int MaxModules = 32;

    /// <param name="good">The readings, best first.</param>
    public IEnumerable<Reading> Join(IEnumerable<Reading> good) =>
        good.Where(HasBusyData).GroupBy(reading => reading.Pins.ContainsKey("enable")).SelectMany(alike => JoinAlike([.. alike]));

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
            search.IsExpected || Pin(other, "enable") is null || Pin(other, "data") == Pin(best, "data");
    }

    private Reading Joined(List<Reading> modules)
    {
        Reading first = modules[0];
        string[] own = [.. first.Pins.Keys.Where(role => modules.Exists(module => Pin(module, role) != first.Pins[role]))];
        Wire[] order = ChannelNames.InNaturalOrder(modules.Select(module => module.Pins[own[0]]));
        modules = [.. modules.OrderBy(module => Array.IndexOf(order, module.Pins[own[0]]))
            .Take(Math.Min(search.Hints.Count ?? MaxModules, MaxModules))];
        return search.Read(chip, modules.Count, modules.SelectMany((module, index) =>
            module.Pins.Select(pin => (own.Contains(pin.Key) ? $"{pin.Key}{index + 1}" : pin.Key, (Wire?)pin.Value))));
    }

    /// <summary>
    /// Finds an ENABLE that stays low until another module is chosen. It is high during the known modules' frames.
    /// </summary>
    private Wire? RestingEnable(List<Reading> modules)
    {
        Wire clock = modules[0].Pins["clock"];
        ILookup<bool, long> byTaken = clock.Rises.Take(Wire.MaxEdgesMeasured)
            .ToLookup(time => modules.Exists(module => !module.Pins["enable"].IsHighBefore(time)));
        return Array.Find(search.Free, wire => !modules.Exists(module => module.Uses(wire))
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
