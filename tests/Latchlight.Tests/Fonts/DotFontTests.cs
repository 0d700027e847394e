using System.Text;
using Latchlight.Faces;

namespace Latchlight.Tests.Fonts;

public sealed class DotFontTests
{
    [Fact]
    public void L_has_the_columns_that_the_datasheet_gives()
    {
        Assert.Equal(Glyph.FromColumns([0x7F, 0x40, 0x40, 0x40, 0x40]), Render("L")[0]);
        Assert.Equal("#.... #.... #.... #.... #.... #.... #####", Render("L")[0].ToString());
    }

    [Fact]
    public void Bit_7_of_a_column_has_no_dot() => Assert.Equal(default, Glyph.FromColumns([0x80, 0x80, 0x80, 0x80, 0x80]));

    [Fact]
    public void A_drawing_of_the_wrong_size_is_refused()
    {
        Assert.Throws<SettingException>(() => Glyph.FromRows("#####"));
        Assert.Throws<SettingException>(() => Glyph.FromRows("#", "#", "#", "#", "#", "#", "#"));
        Assert.Throws<SettingException>(() => Glyph.FromColumns([1, 2, 3]));
    }

    [Theory]
    [InlineData(0x20, 0x7E)]
    [InlineData(0xA1, 0xFF)]
    [InlineData(0xFF61, 0xFF9F)]
    public void Every_character_reads_back_as_sent(int first, int last)
    {
        string text = string.Concat(Enumerable.Range(first, last - first + 1).Select(code => (char)code));
        Assert.Equal(text, ReadBack(text));
    }

    [Theory]
    [InlineData("カタカナ", "ｶﾀｶﾅ")]
    [InlineData("がんばって。", "ｶﾞﾝﾊﾞｯﾃ｡")]
    [InlineData("パーヴ", "ﾊﾟｰｳﾞ")]
    [InlineData("カ\u3099", "ｶﾞ")]
    [InlineData("Ａ１～\u3000！", "A1~ !")]
    [InlineData("Cafe\u0301 A\u030A n\u0303", "Café Å ñ")]
    [InlineData("“it’s” – 5\u00A0\u03BCA…", "\"it's\" - 5 \u00B5A...")]
    [InlineData("\uFEFFa\u200Bb", "ab")]
    public void Other_spellings_are_folded(string text, string shown) => Assert.Equal(shown, ReadBack(text));

    [Theory]
    [InlineData("ab漢", "'漢' (U+6F22) at position 3")]
    [InlineData("e\u0301😀", "'😀' (U+1F600) at position 2")]
    [InlineData("c\u030C", "'č' (U+010D) at position 1")]
    [InlineData("a\u001B[2J", "the control character U+001B at position 2")]
    public void A_missing_character_is_named_with_its_position(string text, string named) =>
        Assert.Contains(named, Assert.Throws<SettingException>(() => Render(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void Half_a_surrogate_pair_is_refused() =>
        Assert.Contains("U+D83D", Assert.Throws<SettingException>(() => Render("a\uD83D")).Message, StringComparison.Ordinal);

    [Fact]
    public void Text_that_is_too_long_is_measured_and_cut()
    {
        var two = new Glyph[2];
        Assert.Equal(4, DotFont.Default.Render("aガb", two));
        Assert.Equal(Render("aｶ"), two);
    }

    [Fact]
    public void Rendering_allocates_nothing()
    {
        var cells = new Glyph[16];
        DotFont.Default.Render("Grüße ガ", cells);
        long before = GC.GetAllocatedBytesForCurrentThread();
        DotFont.Default.Render("Grüße ガ", cells);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Fact]
    public void A_custom_glyph_goes_into_a_copy()
    {
        Glyph heart = Glyph.FromRows(".....", ".#.#.", "#####", "#####", ".###.", "..#..", ".....");
        DotFont font = DotFont.Default.With(new Rune('♥'), heart);

        Assert.Equal(new Rune('♥'), font.Read(heart));
        Assert.Equal(DotFont.Default.Glyphs.Count + 1, font.Glyphs.Count);
        Assert.Throws<SettingException>(() => Render("♥"));
    }

    [Fact]
    public void Of_characters_with_one_shape_printable_ascii_is_read()
    {
        Glyph shape = Render("A")[0];
        var font = DotFont.Create("twins", "\u0410\u0001A".Select(code => KeyValuePair.Create(new Rune(code), shape)));
        Assert.Equal(new Rune('A'), font.Read(shape));
    }

    private static Glyph[] Render(string text)
    {
        var glyphs = new Glyph[DotFont.Default.Render(text, [])];
        DotFont.Default.Render(text, glyphs);
        return glyphs;
    }

    private static string ReadBack(string text) => string.Concat(Render(text).Select(DotFont.Default.Read));
}
