using System.Globalization;
using Latchlight.Parts;

namespace Latchlight.Captures;

/// <summary>Turns the part and the pins that a user named into a setup.</summary>
internal static class GivenSetup
{
    /// <exception cref="ArgumentException">A pin is missing, or is none of the part's.</exception>
    public static DecodeSetup Of(Capture capture, DecodeOptions options)
    {
        IReadOnlyDictionary<string, string> pins = options.Pins!;
        Panel panel = PanelOf(options, (options.Part ?? options.Board?.Chip)!, CountOf(pins.Keys));
        var channels = new Channel?[panel.Roles.Count];
        foreach ((string name, string channel) in pins)
        {
            int role = panel.IndexOf(name);
            channels[role] = channels[role] is null
                ? capture.FindChannel(channel)
                : throw new ArgumentException($"The pin {panel.Roles[role]} is given twice. Give it one channel.");
        }

        if (NeededRoles(panel).Where(role => channels[role] is not null).GroupBy(role => channels[role]!.Signal)
            .FirstOrDefault(roles => roles.Count() > 1) is { } shared)
        {
            throw new ArgumentException(
                $"One channel is given for {string.Join(" and ", shared.Select(role => panel.Roles[role]))}. Give each its own.");
        }

        int[] missing = [.. NeededRoles(panel).Where(role => channels[role] is null)];
        return missing.Length == 0
            ? new(capture, panel, channels)
            : throw new ArgumentException(
                $"No channel is given for {string.Join(", ", missing.Select(role => panel.Roles[role]))}, which the {panel} "
                + "needs. Add it to the pins, or leave the pins out to have them found.");
    }

    /// <summary>The display, from what the options say and, where they are silent, from what was found.</summary>
    public static Panel PanelOf(DecodeOptions options, Part part, int count)
    {
        var panel = new Panel(options.Part ?? options.Board?.Chip ?? part, options.Count ?? count);
        return new(panel.Part, panel.Count)
        {
            Lines = options.Lines ?? panel.Lines,
            Board = options.Board,
            Colour = options.Colour,
        };
    }

    /// <summary>The count that numbered roles imply: <c>strobe4</c> means four digits at least.</summary>
    public static int CountOf(IEnumerable<string> roles) => roles
        .Select(role => role.AsSpan(role.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1).ToString())
        .Select(digits => int.TryParse(digits, CultureInfo.InvariantCulture, out int number) ? number : 1)
        .Append(1).Max();

    /// <summary>A lone TIL311 may have its strobe tied low, and then follows its data.</summary>
    private static IEnumerable<int> NeededRoles(Panel panel) =>
        panel.RequiredRoles.Where(role => panel.Count > 1 || !role.StartsWith("strobe", StringComparison.Ordinal))
            .Select(panel.IndexOf);
}
