using System.Text;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.BrowserTests;

public sealed class EditorViewTests(Chromium chromium)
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

    [Fact]
    public async Task A_real_boards_outputs_are_lit_in_turn_and_the_mapping_survives_a_reload()
    {
        var real = new Bench(new Panel(Board.FourDigits));
        using DisplayDriver driver = real.CreateDriver();
        await using Visit visit = await Visit.Open(chromium, "board", hardware: driver);
        await visit.Page.GetByLabel("My board").CheckAsync();
        await visit.Press("Digit 1 segment G");
        await visit["[data-key='1 Point']"].PressAsync("Enter");
        await visit.Press("It is a lamp");
        await visit.Served.Until("/api/display", state => state.Text("outputs")!.StartsWith("0001", StringComparison.Ordinal));
        Assert.Equal("0001".PadRight(34, '0'), ((SegmentFace)real.Face).Outputs);

        await visit.Page.ReloadAsync();
        var board = Board.Load(Stream(await visit.Download("Save board.toml")), "saved");
        Assert.Equal(
            (1, 2, 3), (board.Digits[0].Outputs[Segments.G], board.Digits[1].Outputs[Segments.Point], board.Lamps[0].Output));
    }

    [Fact]
    public async Task A_board_is_mapped_from_a_capture_and_then_decodes_it()
    {
        await using Visit visit = await Visit.Open(chromium, "board");
        await visit["#board-source [value=capture]"].CheckAsync();
        await visit.Press("Try an example capture");
        await Expect(visit["#board-caption"]).ToContainTextAsync("State 1 of");
        await visit.Press("Next state ›");
        foreach ((int digit, int output) in new[] { (1, 4), (2, 21), (3, 9) })
        {
            await Expect(visit["#board-prompt"]).ToContainTextAsync($"Output {output} ");
            await visit.Press($"Digit {digit} segment G");
        }

        await visit.Press("Decode the capture with it");
        await visit.Shows("capture", "---");
    }

    [Fact]
    public async Task The_advice_follows_the_design_and_a_remedy_clears_it()
    {
        await using Visit visit = await Visit.Open(chromium, "power");
        await visit.Press("A hot HCMS");
        await Expect(visit["#power-findings"]).ToContainTextAsync("junction-too-hot");
        await Expect(visit["#power-plot"]).ToContainTextAsync("over a limit");
        await visit["#power-remedies button"].First.ClickAsync();
        await Expect(visit["#power-plot"]).ToContainTextAsync("within its limits");

        await visit["[name=vled]"].FillAsync("5 mA");
        await Expect(visit["#power-error"]).ToContainTextAsync("LED supply");
        await Expect(visit["[name=vled]"]).ToHaveAttributeAsync("aria-invalid", "true");
        foreach ((string example, string part) in new[] { ("An M5450 on 12 V", "M5450"), ("Four TIL311s", "TIL311") })
        {
            await visit.Press(example);
            await Expect(visit["#power-plot"]).ToContainTextAsync(part);
        }
    }

    private static MemoryStream Stream(string text) => new(Encoding.UTF8.GetBytes(text));
}
