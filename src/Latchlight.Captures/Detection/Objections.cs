using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Why a reading cannot be the display that the user has described, however well it fits the traffic.</summary>
internal static class Objections
{
    /// <summary>The end of a sentence that begins "but", or null if there is no objection.</summary>
    public static string? To(Reading reading, Hints hints)
    {
        Panel panel = reading.Panel;
        if (hints.Part is { } part && part.Family != panel.Part.Family)
            return $"the part was given as {part}";
        if (MissingPins(reading) is [_, ..] missing)
            return $"no channel is left for {string.Join(" and ", missing.Select(pin => pin.Role))}";

        // An HCMS chain may be longer or shorter than its writes, and that is then a finding.
        int chips = reading.Chips.Count();
        if (hints.Count is { } count && (panel.Part.Family == Family.Hcms ? count % chips != 0 : count != chips))
        {
            string written = $"{(chips < count ? "only " : "")}{chips} {(chips == 1 ? "is" : "are")} written";
            return $"{written}, and the count was given as {count}";
        }

        if (hints.Pins.Keys.Any(role => panel.FindPin(role) is null))
            return "it does not have all the pins that were given";
        return SharedChannel(panel, pin => reading.Pins.GetValueOrDefault(pin.Role)?.Channel) is { } shared
            ? $"it needs one channel for {shared}"
            : null;
    }

    public static PanelPin[] MissingPins(Reading reading) =>
        MissingPins(reading.Panel, pin => reading.Pins.ContainsKey(pin.Role));

    /// <summary>
    /// The required pins that are not wired. A lone TIL311 may have its strobe tied low, and then follows its data.
    /// </summary>
    public static PanelPin[] MissingPins(Panel panel, Func<PanelPin, bool> isWired) =>
        [.. panel.Pins.Where(pin => pin.IsRequired && !isWired(pin) && !(pin.Kind == PinKind.Strobe && panel.Count == 1))];

    /// <summary>
    /// Two required roles that have one channel, as "data and clock", or null. Chips with lines of their own may share a channel
    /// for pins of one kind.
    /// </summary>
    public static string? SharedChannel(Panel panel, Func<PanelPin, Channel?> channelOf)
    {
        PanelPin[]? shared = panel.Pins
            .Where(pin => (pin.IsRequired || pin.Kind == PinKind.Strobe) && channelOf(pin) is not null)
            .GroupBy(pin => channelOf(pin)!.Signal)
            .Select(pins => pins.DistinctBy(pin => (pin.Kind, pin.Chip is null ? pin.Bit : 0)).ToArray())
            .FirstOrDefault(pins => pins.Length > 1);
        return shared is null ? null : string.Join(" and ", shared.Select(pin => pin.Role));
    }
}
