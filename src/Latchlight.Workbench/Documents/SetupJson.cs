using System.Text.Json.Serialization;
using Latchlight.Captures;
using Latchlight.Parts;

namespace Latchlight.Workbench.Documents;

/// <summary>What stands before the states in a <see cref="RunJson"/>: the display, and the channel on each of its pins.</summary>
internal sealed record SetupJson(string? Part, int? Count, IReadOnlyDictionary<string, string> Pins)
{
    /// <summary>For firmware that drives no display.</summary>
    public static SetupJson NoDisplay { get; } = new(null, null, new Dictionary<string, string>());

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Assumed { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<string>? Alternatives { get; init; }

    public static SetupJson Of(Panel panel, IEnumerable<(string Role, string Channel)> pins) =>
        new(panel.Part.Name, panel.Count, pins.ToDictionary());

    /// <param name="setup">How a capture is read.</param>
    /// <param name="isDetected">Whether any of that was found from the traffic.</param>
    /// <param name="alternatives">The other readings that fit the traffic.</param>
    public static SetupJson Of(DecodeSetup setup, bool isDetected, IEnumerable<DecodeSetup> alternatives)
    {
        SetupJson given = Of(setup.Panel, setup.Pins.Select(pin => (pin.Key, NameOf(pin.Value))));
        return isDetected ? given with { Assumed = $"{setup}", Alternatives = alternatives.Select(other => $"{other}") } : given;

        // JSON can carry any name, so a channel's index is never needed.
        string NameOf(Channel channel) => setup.NameOf(channel) == channel.Path ? channel.Path : channel.Name;
    }
}
