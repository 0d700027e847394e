using System.Text.Json;
using System.Text.Json.Serialization;
using Latchlight.Guides;

namespace Latchlight.Workbench.Documents;

/// <summary>A wiring guide, as the members of a JSON object.</summary>
internal static partial class WiringJson
{
    private static readonly WiringTypes All = new(Json.Options());

    public static void WriteWiring(this Utf8JsonWriter json, WiringGuide guide) => json.WriteMembers(
        new(
            guide.Panel.Part.Name, guide.Panel.Count, guide.Host.Name,
            guide.Pins.ToDictionary(pin => pin.Key, pin => pin.Value.Name),
            guide.Connections.Select(pin =>
                new Wire(pin.Package, pin.Pin, pin.Name, pin.To, pin.Buffer, pin.Capacitor, pin.HeaderPosition)),
            guide.NeedsLevelShift, guide.Notes),
        All.Guide);

    private sealed record Guide(
        string Part, int Count, string Host, Dictionary<string, string> Pins, IEnumerable<Wire> Connections, bool LevelShift,
        IEnumerable<string> Notes);

    private sealed record Wire(int Package, int Pin, string Name, string To, string? Buffer, string? Capacitor, int? HeaderPin);

    [JsonSerializable(typeof(Guide))]
    private sealed partial class WiringTypes : JsonSerializerContext;
}
