using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Power;
using Latchlight.Simulation;

namespace Latchlight.Tests.Power;

/// <summary>A design lays its text out without a driver, so these hold it to what a driver shows on the bench.</summary>
public class TextFaceTests
{
    [Theory]
    [InlineData("HCMS-3916", 2, "Hello, world")]
    [InlineData("HCMS-2921", 1, "two\nlines")]
    [InlineData("TSM5055", 2, "12:34-5.6")]
    [InlineData("LTM-8529", 1, "+1.8")]
    [InlineData("TIL311", 4, ".B 1.")]
    public void A_still_text_lights_what_the_driver_lights(string part, int count, string text) =>
        AssertSameAsDriver(new(part, count), text);

    [Fact]
    public void A_duplexed_board_lights_what_the_driver_lights() =>
        AssertSameAsDriver(new(Pictures.SampleFaces.Duplexed), "8.1");

    [Theory]
    [InlineData("HCMS-3906", 1)]
    [InlineData("TSM5055", 1)]
    [InlineData("TIL311", 4)]
    public void A_scrolling_text_is_as_hot_as_its_fullest_window(string part, int count)
    {
        var design = new PowerDesign(new(part, count));

        Assert.Equal("BBBB", design.WithText("11BBBB11", scroll: true).Face!.Text!.ToUpperInvariant());
    }

    private static void AssertSameAsDriver(Panel panel, string text)
    {
        var bench = new Bench(panel);
        using DisplayDriver driver = bench.CreateDriver();
        driver.Show(text);
        bench.Advance(TimeSpan.FromMilliseconds(50));
        Face face = new PowerDesign(panel).WithText(text).Face!;

        Assert.True(face.LooksLike(bench.Face), $"{face.Text} against {bench.Face.Text}");
    }
}
