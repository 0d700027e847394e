using System.Text;
using CsCheck;
using Latchlight.Faces;

namespace Latchlight.Tests.Fonts;

public sealed class BdfTests
{
    private const string Sample = """
        STARTFONT 2.1
        COMMENT Grüße
        FONTBOUNDINGBOX 5 7 0 -1
        CHARS 1
        STARTCHAR hook
        ENCODING 65
        BBX 3 2 1 1
        BITMAP
        E0
        20
        ENDCHAR
        ENDFONT

        """;

    private const string Hook = "..... ..... ..... .###. ...#. ..... .....";

    [Fact]
    public void A_glyph_is_placed_by_its_box_within_the_fonts() => Assert.Equal(Hook, Drawing(Load(Sample), 'A'));

    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\r")]
    [InlineData("latin1", " \t\n\n  ")]
    public void A_font_reads_the_same_however_it_was_saved(string encodingName, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(Sample.ReplaceLineEndings(lineEnd))];
        Assert.Equal(Hook, Drawing(DotFont.Load(new MemoryStream(bytes), "odd.bdf"), 'A'));
    }

    [Theory]
    [InlineData("STARTFONT 2.1", "Dear reader", "my.bdf: not a BDF font")]
    [InlineData("ENDFONT", "", "ends before ENDFONT")]
    [InlineData("ENDCHAR\nENDFONT", "", "ends inside the glyph that starts at line 5")]
    [InlineData("E0", "G0", "line 9: 'G0' is no row of 3 dots")]
    [InlineData("E0\n", "", "line 10: the glyph has 1 rows, but BBX promises 2")]
    [InlineData("E0", "E0\nE0", "line 11: expected ENDCHAR")]
    [InlineData("BBX 3 2", "BBX 3 2000000000", "line 7: the height in BBX is '2000000000'")]
    [InlineData("ENCODING 65", "ENCODING A", "line 6: ENCODING is 'A'")]
    [InlineData("ENCODING 65", "ENCODING -1", "no glyph with a character code")]
    [InlineData("BBX 3 2 1 1\nBITMAP\nE0", "BBX 6 2 0 0\nBITMAP\nFC", "line 5: the font is too big: 'A' is 6 × 2 dots")]
    public void A_broken_font_gets_its_place_and_cause(string good, string bad, string message)
    {
        InputException error = Assert.Throws<InputException>(() => Load(Sample.Replace(good, bad, StringComparison.Ordinal)));
        Assert.Contains(message, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_damaged_font_loads_or_is_refused_and_nothing_else()
    {
        Gen<string> damaged =
            from at in Gen.Int[0, Sample.Length - 4]
            from cut in Gen.Int[0, 3]
            from added in Gen.String[Gen.Char["-0189F \nB\0"], 0, 3]
            select Sample.Remove(at, cut).Insert(at, added);
        damaged.Check(3000, font => Assert.True(Record.Exception(() => Load(font)) is null or InputException));
    }

    [Fact]
    public void A_loaded_font_matches_only_exactly()
    {
        DotFont font = Load(Sample);
        Assert.Equal(new Rune('A'), font.Read(Glyph.FromRows(Hook.Split(' '))));
        Assert.Equal(new Rune(' '), font.Read(default));
        Assert.Equal(Rune.ReplacementChar, font.Read(DotFont.Default.Glyphs[new Rune('B')]));
    }

    [Theory]
    [InlineData("")]
    [InlineData("._'|")]
    public void A_saved_font_loads_unchanged(string only)
    {
        var font = DotFont.Create(
            "a \"name\"\n", DotFont.Default.Glyphs.Where(pair => only == "" || only.Contains((char)pair.Key.Value)));
        using var file = new MemoryStream();
        font.Save(file);
        file.Position = 0;
        Assert.Equal(font.Glyphs, DotFont.Load(file, "saved.bdf").Glyphs);
    }

    [Fact]
    public void A_saved_font_survives_the_x11_font_compiler()
    {
        using var scratch = new Scratch();
        using (FileStream file = File.Create(scratch.PathOf("ours.bdf")))
            DotFont.Default.Save(file);
        OutsideProgram.Run(scratch.Folder, "bdftopcf", "-o", "ours.pcf", "ours.bdf");
        OutsideProgram.Run(scratch.Folder, "pcf2bdf", "-o", "back.bdf", "ours.pcf");
        Assert.Equal(DotFont.Default.Glyphs, DotFont.Load(scratch.PathOf("back.bdf")).Glyphs);
    }

    [Fact]
    public void Capitals_of_a_padded_font_fill_the_cell_and_descenders_slide_in()
    {
        DotFont font = X11Font.Load("6x10");
        Assert.Equal("#.... #.... #.... #.... #.... #.... #####", Drawing(font, 'L'));
        Assert.EndsWith("#.... #....", Drawing(font, 'p'), StringComparison.Ordinal);
        Assert.Equal(95, font.Render(string.Concat(Enumerable.Range(' ', 95).Select(code => (char)code)), []));
    }

    [Fact]
    public void A_font_in_a_code_page_is_read_as_unicode() =>
        Assert.Equal(Drawing(X11Font.Load("5x7"), 'Ж'), Drawing(X11Font.Load("5x7-KOI8-R"), 'Ж'));

    [Fact]
    public void A_real_font_that_is_too_big_is_refused() =>
        Assert.Contains("too big", Assert.Throws<InputException>(LoadOrSkip("6x13")).Message, StringComparison.Ordinal);

    // Assert.Throws would take the skip for a wrong exception, so the tools are tried first.
    private static Func<DotFont> LoadOrSkip(string name)
    {
        X11Font.Load("4x6");
        return () => X11Font.Load(name);
    }

    private static DotFont Load(string text) => DotFont.Load(new MemoryStream(Encoding.UTF8.GetBytes(text)), "my.bdf");

    private static string Drawing(DotFont font, char character) => font.Glyphs[new Rune(character)].ToString();
}
