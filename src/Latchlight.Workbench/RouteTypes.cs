using System.Text.Json.Serialization;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>The generated serialisers of the routes' answers.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Refusal))]
[JsonSerializable(typeof(PartList))]
[JsonSerializable(typeof(RoleList))]
[JsonSerializable(typeof(SettingsJson))]
[JsonSerializable(typeof(CodeJson))]
[JsonSerializable(typeof(FontJson))]
internal sealed partial class RouteTypes : JsonSerializerContext
{
    public static RouteTypes All { get; } = new(Json.Options());
}
