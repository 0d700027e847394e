using System.Text;
using System.Text.Json;
using Latchlight.Cli.Output;
using Latchlight.Parts;

namespace Latchlight.Cli.Workbench;

/// <summary>A board as the page edits it. Segments go by their names in <see cref="Segments"/>.</summary>
internal static class BoardJson
{
    public static readonly string[] Keys = ["name", "chip", "colour", "banks", "digits", "lamps"];

    private const int AnyNumber = 999;

    private static readonly string[] SegmentNames =
        [.. Enum.GetNames<Segments>().Except([nameof(Segments.None), nameof(Segments.Colon)])];

    /// <summary>The board file whose text is under the key <c>board</c>.</summary>
    public static Board? ReadToml(Fields fields) => fields.Text("board", int.MaxValue) is { } toml
        ? Board.Load(new MemoryStream(Encoding.UTF8.GetBytes(toml)), "board")
        : null;

    /// <summary>A digit with no output yet is left out, as a board file cannot hold one.</summary>
    public static Board Read(Fields fields) => new(
        fields.RequiredText("name"),
        Part.Parse(fields.RequiredText("chip")),
        fields.Objects("digits", "sign", "bank", "segments").Select(ReadDigit).Where(digit => digit.Wired != Segments.None),
        fields.Objects("lamps", "name", "output", "bank")
            .Select(lamp => new BoardLamp(lamp.RequiredText("name"), Number(lamp, "output"), Number(lamp, "bank"))),
        fields.Wholes("banks", 0, AnyNumber),
        fields.Text("colour") is { Length: > 0 } colour ? LedColours.Parse(colour) : null);

    public static void WriteBoard(this Utf8JsonWriter json, Board board)
    {
        json.WriteString("name", board.Name);
        json.WriteString("chip", board.Chip.Name);
        json.WriteString("colour", board.Colour?.Name() ?? "");
        json.WriteStartArray("banks");
        foreach (int output in board.Banks)
            json.WriteNumberValue(output);
        json.WriteEndArray();
        json.WriteObjects("digits", board.Digits, digit => json.WriteDigit(digit));
        json.WriteObjects("lamps", board.Lamps, lamp =>
        {
            json.WriteString("name", lamp.Name);
            json.WriteNumber("output", lamp.Output);
            json.WriteNumber("bank", lamp.Bank);
        });
    }

    public static void WriteDigit(this Utf8JsonWriter json, BoardDigit digit)
    {
        json.WriteBoolean("sign", digit.IsPlusMinusOne);
        json.WriteNumber("bank", digit.Bank);
        json.WriteStartObject("segments");
        foreach ((Segments segment, int output) in digit.Outputs)
            json.WriteNumber(segment.ToString(), output);
        json.WriteEndObject();
    }

    private static BoardDigit ReadDigit(Fields digit)
    {
        Fields? segments = digit.Object("segments", SegmentNames);
        return new(
            segments?.Keys.Select(name => KeyValuePair.Create(Enum.Parse<Segments>(name), Number(segments, name))) ?? [],
            Number(digit, "bank"),
            digit.Flag("sign") ?? false);
    }

    /// <summary>The board itself says which outputs and banks exist.</summary>
    private static int Number(Fields fields, string key) => fields.Whole(key, 0, AnyNumber) ?? 0;
}
