using System.Text.Json.Serialization;

namespace Latchlight.Workbench.Documents;

/// <summary>The generated serialisers of the records in this folder.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(FindingJson))]
[JsonSerializable(typeof(SetupJson))]
[JsonSerializable(typeof(OutcomeJson))]
internal sealed partial class DocumentTypes : JsonSerializerContext
{
    public static DocumentTypes All { get; } = new(Json.Options());
}
