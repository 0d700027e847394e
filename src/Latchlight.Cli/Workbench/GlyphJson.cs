using System.Text;
using System.Text.Json;
using Latchlight.Faces;

namespace Latchlight.Cli.Workbench;

/// <summary>
/// Glyphs in JSON: under <c>glyphs</c>, each character has its five columns, left first, with bit 0 at the top.
/// </summary>
internal static class GlyphJson
{
    private const string Key = "glyphs";

    public static Dictionary<Rune, Glyph>? Read(Fields fields) => fields.Object(Key) is { } glyphs ? ReadEach(glyphs) : null;

    private static Dictionary<Rune, Glyph> ReadEach(Fields glyphs) => glyphs.Keys.ToDictionary(
        key => key.EnumerateRunes().Count() == 1
            ? Rune.GetRuneAt(key, 0)
            : throw new ArgumentException($"A glyph is named {Printable.Quote(key)}. Name it by one character."),
        key => glyphs.Wholes(key, 0, 0x7F) is { Length: Glyph.Width } columns
            ? Glyph.FromColumns([.. columns.Select(column => (byte)column)])
            : throw glyphs.Wrong(key, $"{Glyph.Width} columns"));

    public static void WriteGlyphs(this Utf8JsonWriter json, IEnumerable<KeyValuePair<Rune, Glyph>> glyphs)
    {
        json.WriteStartObject(Key);
        foreach ((Rune character, Glyph glyph) in glyphs)
        {
            json.WriteStartArray(character.ToString());
            for (int x = 0; x < Glyph.Width; x++)
                json.WriteNumberValue(glyph.Column(x));
            json.WriteEndArray();
        }

        json.WriteEndObject();
    }
}
