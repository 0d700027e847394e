using Iot.Device.CharacterLcd;
using Iot.Device.Display;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Iot;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Iot;

public sealed class AdapterTests
{
    [Fact]
    public void Dotnet_iots_own_font_reads_right_on_a_module()
    {
        var bench = new Bench("TSM5055");
        using var digits = new SevenSegmentAdapter((M5450Display)bench.CreateDriver()) { IsColonLit = true };
        digits.Write(FontHelper.GetString("1234"));
        digits[3] |= Segment.Dot;

        Assert.Equal("12:34.", bench.Face.Text);
        Assert.Equal((4, (Segment)Font.Digit_2), (digits.NumberOfDigits, digits[1]));
    }

    [Fact]
    public void Digits_past_the_end_change_nothing()
    {
        var bench = new Bench("LTM-8522");
        using var digits = new SevenSegmentAdapter((M5450Display)bench.CreateDriver());
        digits.Write(FontHelper.GetString("7"), 2);
        Assert.Throws<ArgumentOutOfRangeException>(() => digits.Write(FontHelper.GetString("89"), 2));
        Assert.Equal("  7", bench.Face.Text);
    }

    [Fact]
    public void An_LcdConsole_scrolls_its_rows()
    {
        var bench = new Bench(new Panel("HCMS-3916", 2) { Lines = 2 });
        using var console = new LcdConsole(new CharacterLcdAdapter((HcmsDisplay)bench.CreateDriver()), "A00");
        console.LineFeedMode = LineWrapMode.Wrap;
        console.Write("one\ntwo\nthree");

        Assert.Equal("two     \nthree   ", bench.Face.Text);
        Assert.Empty(bench.Findings);
    }

    [Fact]
    public void A_custom_character_changes_where_it_is_shown()
    {
        var bench = new Bench("HCMS-3906");
        using var lcd = new CharacterLcdAdapter((HcmsDisplay)bench.CreateDriver());
        lcd.Write("\u0001\u0009");
        lcd.CreateCustomCharacter(1, [0x10, 0, 0, 0, 0, 0, 0x03, 0x1F]);
        lcd.UnderlineCursorVisible = true;

        IReadOnlyList<string> rows = ((DotMatrixFace)bench.Face).Rows;
        Assert.Equal(("#....#..............", "...##...#######....."), (rows[0], rows[6]));
    }

    [Fact]
    public void Text_is_clipped_and_kept_while_the_display_is_off()
    {
        var bench = new Bench("HCMS-3906");
        using var lcd = new CharacterLcdAdapter((HcmsDisplay)bench.CreateDriver()) { DisplayOn = false };
        lcd.SetCursorPosition(1, 0);
        lcd.Write("A\u4E2DBCD");
        Assert.Equal("    ", bench.Face.Text);
        lcd.DisplayOn = true;
        Assert.Equal(" A?B", bench.Face.Text);
    }
}
