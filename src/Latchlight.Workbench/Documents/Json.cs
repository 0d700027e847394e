using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Latchlight.Workbench.Documents;

/// <summary>Writes JSON documents. A document is a record, whose property names become snake_case keys.</summary>
internal static class Json
{
    /// <summary>Control characters are escaped, and letters of any alphabet stay readable.</summary>
    public static JsonWriterOptions Compact => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

    /// <summary>The options for a source-generated context. Each context needs an instance of its own.</summary>
    public static JsonSerializerOptions Options() =>
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower, Converters = { new FindingJson.Converter() } };

    /// <summary>Writes a record as an indented document.</summary>
    public static void Write<T>(Stream stream, T record, JsonTypeInfo<T> type) =>
        Write(stream, json => json.WriteMembers(record, type));

    /// <summary>Writes an indented document that is made of several records. Nothing is written unless all of it is.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> writeMembers) =>
        stream.Write(Document(writeMembers, isIndented: true).Span);

    /// <summary>One JSON object, followed by a line feed.</summary>
    public static ReadOnlyMemory<byte> Document(Action<Utf8JsonWriter> writeMembers, bool isIndented = false)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, Compact with { Indented = isIndented }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        bytes.Write("\n"u8);
        return bytes.WrittenMemory;
    }

    /// <summary>Adds a record's properties to the object that is being written.</summary>
    public static void WriteMembers<T>(this Utf8JsonWriter json, T record, JsonTypeInfo<T> type)
    {
        using JsonDocument document = JsonSerializer.SerializeToDocument(record, type);
        foreach (JsonProperty member in document.RootElement.EnumerateObject())
            member.WriteTo(json);
    }
}
