using System.Text;
using System.Text.Json.Nodes;
using Latchlight.Faces;

namespace Latchlight.Tests.Fonts;

public sealed class GlyphRecogniserTests
{
    [Fact]
    public void Glyphs_of_recorded_firmware_are_read()
    {
        HashSet<(char, Glyph)> glyphs =
        [
            .. from file in Directory.GetFiles(Repository.Shared("captures"), "hcms-*.expected.json")
               from state in JsonNode.Parse(File.ReadAllText(file))!["sequence"]!.AsArray()
               where state["text"] is not null && state["rows"] is not null
               from cell in state["text"]!.GetValue<string>().Index()
               where cell.Item != ' '
               let rows = state["rows"]!.AsArray().Select(row => row!.GetValue<string>().Substring(cell.Index * 5, 5))
               select (cell.Item, Glyph.FromRows([.. rows])),
        ];
        AssertRead(glyphs, atLeast: 0.95);
    }

    // 5x7 and 5x8 keep a column and a row for spacing, so their letters have only 4 × 6 dots. 6x12 is taller than the cell.
    [Theory]
    [InlineData("6x9", 0.95)]
    [InlineData("6x10", 0.95)]
    [InlineData("clR5x8", 0.95)]
    [InlineData("clR6x8", 0.95)]
    [InlineData("6x12", 0.9)]
    [InlineData("5x7", 0.9)]
    [InlineData("5x8", 0.9)]
    public void Ascii_of_an_x11_font_is_read(string name, double atLeast) => AssertRead(
        [.. X11Font.Load(name).Glyphs.Where(pair => pair.Key.Value is > ' ' and <= '~')
            .Select(pair => ((char)pair.Key.Value, pair.Value))],
        atLeast);

    [Fact]
    public void Random_dots_are_hardly_ever_a_character()
    {
        var random = new Random(1);
        int read = Enumerable.Range(0, 20_000)
            .Count(_ => DotFont.Default.Read(new Glyph((ulong)random.NextInt64())) != Rune.ReplacementChar);
        Assert.InRange(read, 0, 200);
    }

    [Theory]
    [InlineData("##### ##### ##### ##### ##### ##### #####")]
    [InlineData("#.#.# .#.#. #.#.# .#.#. #.#.# .#.#. #.#.#")]
    [InlineData("##### ..... ##### ..... ##### ..... #####")]
    [InlineData("#...# ..... ..... ..... ..... ..... #...#")]
    public void A_test_pattern_is_no_character(string rows) =>
        Assert.Equal(Rune.ReplacementChar, DotFont.Default.Read(Glyph.FromRows(rows.Split(' '))));

    [Fact]
    public void No_other_letter_form_is_claimed_by_two_characters() =>
        Assert.All(GlyphSheet.Parse(OtherLetterForms.Ascii), form => Assert.Equal(form.Key, DotFont.Default.Read(form.Value)));

    private static void AssertRead(HashSet<(char Character, Glyph Shape)> glyphs, double atLeast)
    {
        string wrong = string.Concat(
            glyphs.Where(glyph => DotFont.Default.Read(glyph.Shape).Value != glyph.Character).Select(glyph => glyph.Character));
        Assert.InRange(glyphs.Count, 50, 200);
        Assert.True(wrong.Length <= (1 - atLeast) * glyphs.Count, $"Of {glyphs.Count} glyphs, these were misread: {wrong}");
    }
}
