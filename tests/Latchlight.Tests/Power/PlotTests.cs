using System.Globalization;
using System.Xml.Linq;
using Latchlight.Pictures;
using Latchlight.Power;

namespace Latchlight.Tests.Power;

public class PlotTests
{
    [Fact]
    public void The_hcms_derates_as_in_figure_10_under_its_package_rating()
    {
        SafeRegion region = Designs.Check("HCMS-3906").SafeRegions[0];

        Assert.Equal(
            [(-40, 0), (-40, 0.766), (73.4, 0.766), (85, 0.65), (85, 0)],
            region.Outline.Select(corner => (Math.Round(corner.X, 6), Math.Round(corner.Y, 6))));
    }

    // ST's figure 6, for 20 segments at 85 °C, which leaves out the logic's share.
    [Theory]
    [InlineData("3", 26)]
    [InlineData("3.5", 18)]
    [InlineData("4", 13)]
    public void The_m5450s_current_falls_with_the_count_as_in_figure_6(string supply, double milliamperes)
    {
        SafeRegion region = Designs.Check($"M5450 vled={supply} ambient=85 logic-current=0").SafeRegions[2];

        Assert.Equal(milliamperes, region.Outline.Single(corner => corner.X == 20).Y, milliamperes * 0.05);
    }

    [Theory]
    [InlineData("M5451")]
    [InlineData("M5450 resistor=3.9 lit=0")]
    [InlineData("M5450 vled=50 vf=15 diodes=20 diode-drop=10 ambient=200")]
    [InlineData("M5450 banks=2 led-current=0")]
    [InlineData("LTM-8522*2 vled=5 resistor=1k")]
    [InlineData("TSM5055 resistor-bin=2")]
    [InlineData("HCMS-2925*2 brightness=0")]
    [InlineData("TIL311*4")]
    public void A_plot_has_no_script_or_style_and_keeps_its_markers_in_view_in_any_locale(string design)
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        var svg = XElement.Parse(SafeRegionPlot.Svg(Designs.Check(design)));

        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "script" or "style");
        Assert.Empty(svg.DescendantsAndSelf().Attributes("style"));
        Assert.InRange(svg.Descendants().Attributes("cx").Count(), 3, 6);
        Assert.All(svg.Descendants().Attributes("cx"), x => Assert.InRange((double)x, 0, (double)svg.Attribute("width")!));
        Assert.All(svg.Descendants().Attributes("cy"), y => Assert.InRange((double)y, 0, (double)svg.Attribute("height")!));
    }
}
