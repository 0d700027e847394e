using System.Text.Encodings.Web;
using System.Text.Json;

namespace Latchlight.Cli.Output;

/// <summary>What every JSON document of the tool has in common.</summary>
internal static class Json
{
    /// <summary>Control characters are escaped, and letters of any alphabet stay readable.</summary>
    public static JsonWriterOptions Compact => new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, NewLine = "\n" };

    /// <summary>Writes a document that is one object.</summary>
    public static void Write(Stream stream, Action<Utf8JsonWriter> writeMembers)
    {
        using (var json = new Utf8JsonWriter(stream, Compact with { Indented = true }))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        stream.Write("\n"u8);
    }

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers)
    {
        const int Chunk = 1 << 20;
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
            if (json.BytesPending > Chunk)
                json.Flush();
        }

        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
            json.WriteStringValue(item);
        json.WriteEndArray();
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, long? value)
    {
        if (value is { } number)
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void WriteFindings(this Utf8JsonWriter json, IEnumerable<Finding> findings) =>
        json.WriteObjects("findings", findings, finding =>
        {
            json.WriteString("code", finding.Code);
            json.WriteString("severity", finding.Severity == Severity.Error ? "error" : "warning");
            json.WriteNumber("time_ns", finding.Time.Nanoseconds);
            json.WriteNumber("count", finding.Count);
            if (finding.Pin is not null)
                json.WriteString("pin", finding.Pin);
            json.WriteString("message", finding.Message);
        });
}
