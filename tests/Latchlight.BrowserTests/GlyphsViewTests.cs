using System.Text;
using Latchlight.Faces;

namespace Latchlight.BrowserTests;

public sealed class GlyphsViewTests(Chromium chromium)
{
    [Fact]
    public async Task A_glyph_is_drawn_survives_a_reload_and_is_saved_and_opened()
    {
        await using Visit visit = await Visit.Open(chromium, "glyphs");
        await visit["#glyph-character"].FillAsync("★");
        await visit.Press("Row 1, column 1");
        foreach (string key in (string[])["ArrowRight", "ArrowDown", "Space"])
            await visit.Page.Keyboard.PressAsync(key);
        await visit.Page.ReloadAsync();
        await Expect(visit["#glyphs-picture [data-state=on] [data-led]"]).ToHaveCountAsync(2);

        string bdf = await visit.Download("Save BDF");
        Assert.Equal(Glyph.FromColumns([1, 2, 0, 0, 0]), DotFont.Load(Stream(bdf), "saved").Glyphs[new('★')]);
        await visit.Press("Remove");
        await Expect(visit["#glyphs-own button"]).ToHaveCountAsync(0);
        await visit.Choose("#glyphs-file", "saved.bdf", bdf);
        await Expect(visit["#glyphs-own button"]).ToHaveCountAsync(1);

        await visit.Press("Try an example");
        await visit.Press("Send to the display");
        await visit.Shows("display", "I ♥");
    }

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
}
