using System.Buffers;
using System.Text.Json;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Cli.Output;

/// <summary>The JSON document of <c>show</c> and <c>decode</c>, written as the states come, one to a line.</summary>
internal sealed class RunJson : IDisposable
{
    /// <summary>Nothing is printed before this much is ready, so that a run which fails early prints no half document.</summary>
    private const int Chunk = 1 << 20;

    private readonly Stream _stream;
    private readonly ArrayBufferWriter<byte> _buffer = new(1 << 16);
    private readonly Utf8JsonWriter _json, _stateJson;
    private bool _hasStates;

    public RunJson(
        Stream stream, Panel panel, IEnumerable<(string Role, string Channel)> pins, Action<Utf8JsonWriter>? writeMore = null)
    {
        (_stream, _json, _stateJson) =
            (stream, new(_buffer, Json.Compact), new(_buffer, Json.Compact with { SkipValidation = true }));
        _json.WriteStartObject();
        _json.WriteString("part", panel.Part.Name);
        _json.WriteNumber("count", panel.Count);
        _json.WriteStartObject("pins");
        foreach ((string role, string channel) in pins)
            _json.WriteString(role, channel);
        _json.WriteEndObject();
        writeMore?.Invoke(_json);
        _json.WriteStartArray("states");
    }

    public void Add(DisplayState state)
    {
        _json.Flush();
        _buffer.Write(_hasStates ? ",\n"u8 : "\n"u8);
        _hasStates = true;
        _stateJson.Reset();
        _stateJson.WriteStartObject();
        _stateJson.WriteState(state);
        _stateJson.WriteEndObject();
        _stateJson.Flush();
        if (_buffer.WrittenCount >= Chunk)
            Flush();
    }

    public void Flush()
    {
        _json.Flush();
        _stream.Write(_buffer.WrittenSpan);
        _buffer.ResetWrittenCount();
    }

    public void Finish(IEnumerable<Finding> findings, Action<Utf8JsonWriter>? writeMore = null)
    {
        NewLine();
        _json.WriteEndArray();
        writeMore?.Invoke(_json);
        _json.WriteFindings(findings);
        _json.WriteEndObject();
        NewLine();
        Flush();
    }

    public void Dispose()
    {
        _json.Dispose();
        _stateJson.Dispose();
    }

    private void NewLine()
    {
        _json.Flush();
        _buffer.Write("\n"u8);
    }
}
