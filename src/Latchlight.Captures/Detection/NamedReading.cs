using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>The reading that the channels' names claim, whatever the traffic is.</summary>
internal static class NamedReading
{
    private const int MinEdgesOfAWrite = 16;

    /// <summary>The reading of a family's required pins by name. Null unless each has exactly one channel.</summary>
    public static Reading? Of(Search search)
    {
        Part part = search.Given.Panel.Part;
        Dictionary<string, Wire> named = ChannelNames.ByRole(search.Free)
            .Where(wire => Hints.PanelWith(part, [wire.Key]) is not null).ToDictionary();
        string[] roles = [.. search.Given.Pins.Keys, .. named.Keys];
        if (Hints.PanelWith(part, roles) is not { } panel)
            return null;

        // Strobes and selects tell the chips apart, so they count even where a display could do without.
        bool IsWanted(PanelPin pin) => pin.IsRequired || pin.Kind is PinKind.Strobe or PinKind.Select;
        bool hasEnable = !search.IsExpected || search.Hints.Part!.Family != Family.M5450
            || Hints.PanelWith(search.Hints.Part, ["enable"]) is not null;
        var reading = new Reading(panel, search.Given.Pins.Concat(named.Where(wire => IsWanted(panel.FindPin(wire.Key)!)))
            .Where(wire => hasEnable || panel.FindPin(wire.Key)!.Kind != PinKind.Select), search.Hints.SamplePeriod);
        foreach (PanelPin pin in Objections.MissingPins(reading).Where(pin => pin.Chip is null))
        {
            if (search.Free.Where(wire => wire.IsNamed(pin.Kind) && !reading.Uses(wire)).ToArray() is [var only])
                reading = reading.With(pin.Role, only);
        }

        return Objections.MissingPins(reading).Length == 0 && reading.Pins.Count > search.Given.Pins.Count ? reading : null;
    }

    /// <summary>
    /// Whether the names alone are enough: nothing else moves, and they are the roles themselves. DATA and CLOCK are common
    /// names, so those two count only where a dead or shorted wire explains why there are no frames.
    /// </summary>
    public static bool NeedsNoTraffic(Reading named, Wire[] wires)
    {
        Wire[] used = [.. named.Pins.Values];
        bool IsRole(Wire wire) => named.Panel.FindPin(wire.Channel.Name) is not null;
        int minEdges = named.WireOf(PinKind.Clock) is null ? 2 : MinEdgesOfAWrite;
        if (used.All(wire => wire.Edges.Length < minEdges) || wires.Any(wire => wire.Moves && !named.Uses(wire) && !IsRole(wire)))
            return false;
        if (named.WireOf(PinKind.Clock) is null)
            return named.WireOf(PinKind.Strobe) is not null && used.All(IsRole);
        if (named.WireOf(PinKind.RegisterSelect) is { } registerSelect)
            return IsRole(registerSelect) && used.Count(IsRole) >= 3;
        Wire[] required = [.. named.WiredPins.Where(pin => pin.IsRequired).Select(pin => named[pin])];
        return used.All(wire => named.Pins.GetValueOrDefault(wire.Channel.Name.ToLowerInvariant()) == wire)
            && required.Any(wire => !wire.Moves || used.Any(other => other != wire && other.IsSameAs(wire)));
    }
}
