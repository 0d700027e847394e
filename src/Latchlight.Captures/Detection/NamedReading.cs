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

        Part? givenPart = search.IsExpected ? search.Hints.Part : null;
        bool lacksEnable = givenPart?.Family == Family.M5450 && Hints.PanelWith(givenPart, ["enable"]) is null;
        IEnumerable<KeyValuePair<string, Wire>> wanted = named.Where(wire => IsWanted(panel.FindPin(wire.Key)!));
        IEnumerable<KeyValuePair<string, Wire>> pins = search.Given.Pins.Concat(wanted)
            .Where(wire => !lacksEnable || panel.FindPin(wire.Key)!.Kind != PinKind.Select);
        var reading = new Reading(panel, pins, search.Hints.SamplePeriod);
        foreach (PanelPin pin in Objections.MissingPins(reading).Where(pin => pin.Chip is null))
        {
            if (search.Free.Where(wire => wire.IsNamed(pin.Kind) && !reading.Uses(wire)).ToArray() is [var only])
                reading = reading.With(pin.Role, only);
        }

        return Objections.MissingPins(reading).Length == 0 && reading.Pins.Count > search.Given.Pins.Count ? reading : null;

        // Strobes and selects tell the chips apart, so they count even where a display could do without.
        static bool IsWanted(PanelPin pin) => pin.IsRequired || pin.Kind is PinKind.Strobe or PinKind.Select;
    }

    /// <summary>
    /// Whether the names alone are enough: nothing else moves, and they are the roles themselves. DATA and CLOCK are common
    /// names, so those two count only where a dead or shorted wire explains why there are no frames.
    /// </summary>
    public static bool NeedsNoTraffic(Reading named, Wire[] wires)
    {
        Wire[] used = [.. named.Pins.Values];
        bool hasClock = named.WireOf(PinKind.Clock) is not null;
        bool hasTraffic = used.Any(wire => wire.Edges.Length >= (hasClock ? MinEdgesOfAWrite : 2));
        bool hasOtherTraffic = wires.Any(wire => wire.Moves && !named.Uses(wire) && !IsRole(wire));
        if (!hasTraffic || hasOtherTraffic)
            return false;

        // A TIL311 has no clock, and only an HCMS has RS.
        if (!hasClock)
            return named.WireOf(PinKind.Strobe) is not null && used.All(IsRole);
        if (named.WireOf(PinKind.RegisterSelect) is { } registerSelect)
            return IsRole(registerSelect) && used.Count(IsRole) >= 3;
        return used.All(IsOnItsOwnRole) && named.WiredPins.Any(pin => pin.IsRequired && IsDeadOrShorted(named[pin]));

        bool IsRole(Wire wire) => named.Panel.FindPin(wire.Channel.Name) is not null;

        bool IsOnItsOwnRole(Wire wire) => named.Pins.GetValueOrDefault(wire.Channel.Name.ToLowerInvariant()) == wire;

        bool IsDeadOrShorted(Wire wire) => !wire.Moves || used.Any(other => other != wire && other.IsSameAs(wire));
    }
}
