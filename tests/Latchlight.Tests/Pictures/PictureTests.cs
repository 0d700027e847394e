using System.Globalization;
using System.Numerics;
using System.Xml.Linq;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Pictures;
using Latchlight.Pictures.Formats;
using Latchlight.Pictures.Scenes;
using Sdcb.SimdCodecs.Png;
using static Latchlight.Tests.Pictures.SampleFaces;

namespace Latchlight.Tests.Pictures;

public sealed class PictureTests
{
    [Fact]
    public void Each_output_is_an_led_with_its_number_and_state()
    {
        Dictionary<string, XElement> leds = Leds(Outputs(new Panel("M5451"), 1, 35));
        Assert.Equal(35, leds.Count);
        Assert.Equal(["1", "35"], leds.Keys.Where(name => State(leds[name]) == "on"));
        Assert.All(Leds(Outputs(new Panel("LTM-8522"), null)).Values, led => Assert.Equal("unknown", State(led)));
    }

    [Fact]
    public void Modules_and_banks_have_names_of_their_own() =>
        Assert.Superset(
            new HashSet<string> { "3/1", "3/2", "20", "2:3/1", "2:20" }, Leds(Outputs(new Panel(Duplexed, 2))).Keys.ToHashSet());

    [Fact]
    public void An_hcms_character_has_the_datasheets_size_and_pitch()
    {
        Dictionary<string, XElement> leds = Leds(Dots(new Panel("HCMS-3916"), ""));
        Vector2 first = Corners(leds["0,0"])[0], size = Corners(leds["4,6"])[2] - first;
        Assert.Equal(8 * 35, leds.Count);
        Assert.Equal(2.11, size.X, 0.005);
        Assert.Equal(3.71, size.Y, 0.005);
        Assert.Equal(4.45, Corners(leds["5,0"])[0].X - first.X, 0.005);
    }

    [Fact]
    public void A_til311_has_twenty_slanted_leds_and_two_points()
    {
        Dictionary<string, XElement> leds = Leds(Hex(Digit(0xB)));
        Vector2 diagonal = Corners(leds["1:3,0"])[0] - Corners(leds["1:0,6"])[0];
        Assert.Equal(22, leds.Count);
        Assert.Equal(17, leds.Values.Count(led => State(led) == "on"));
        Assert.Equal(4.30, diagonal.X, 0.02);
        Assert.Equal(-6.90, diagonal.Y, 0.02);
    }

    [Fact]
    public void Text_stays_text_and_nothing_needs_a_lax_policy()
    {
        var svg = XElement.Parse(Picture.Svg(Dots(new Panel("HCMS-3916"), "<style>&")));
        Assert.Equal("HCMS-3916: <style>&", svg.Elements().First().Value);
        Assert.DoesNotContain(svg.Descendants(), element => element.Name.LocalName is "style" or "script" or "image");
        Assert.DoesNotContain(svg.DescendantsAndSelf().Attributes(), attribute => attribute.Name.LocalName is "style" or "href");
    }

    [Fact]
    public void Numbers_do_not_follow_the_locale()
    {
        (string expected, CultureInfo before) = (Picture.Svg(Clock), CultureInfo.CurrentCulture);
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        CultureInfo.CurrentCulture = commas;
        string actual = Picture.Svg(Clock);
        CultureInfo.CurrentCulture = before;
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void Every_part_keeps_its_leds_inside_the_picture() => Assert.All(Part.All, part =>
    {
        var scene = Scene.Of(new Panel(part, Math.Min(7, Panel.MaxCount(part))));
        Assert.NotEmpty(scene.Leds);
        Assert.DoesNotContain(
            scene.Leds.SelectMany(led => led.Polygon), point => Vector2.Clamp(point, default, scene.Size) != point);
    });

    [Fact]
    public void Light_follows_the_brightness_and_colour_the_wavelength()
    {
        static Rgb FirstDot(string part, string text, double brightness)
        {
            DotMatrixFace face = Dots(new Panel(part), text, brightness);
            var scene = Scene.Of(face.Panel);
            var raster = new Rasteriser(scene, scene.Scale);
            Vector2 centre = (scene.Leds[0].Polygon[0] + scene.Leds[0].Polygon[2]) / 2 * scene.Scale;
            return raster.Draw(face)[(int)centre.Y * raster.Width + (int)centre.X];
        }

        (Rgb dark, Rgb dim) = (FirstDot("HCMS-3906", "", 1), FirstDot("HCMS-3906", "L", 0.005));
        (Rgb red, Rgb green) = (FirstDot("HCMS-3906", "L", 1), FirstDot("HCMS-3907", "L", 1));
        Assert.InRange(dim.R, dark.R + 40, red.R - 100);
        Assert.True(red.R > red.G + 80 && green.G > green.R + 40, $"red is {red} and green is {green}");
    }

    [Fact]
    public void A_chain_of_256_characters_wraps_into_a_png_of_bounded_size()
    {
        DotMatrixFace face = Dots(new Panel("HCMS-3916", 32), string.Concat(Enumerable.Repeat("long", 64)));
        using var png = new MemoryStream();
        Picture.WritePng(face, png);

        Assert.True(PngImageDecoder.TryDecodeRgba8(png.ToArray(), out byte[]? rgba, out int width, out int height));
        Assert.All([width, height], side => Assert.InRange(side, 1000, 2400));
        var scene = Scene.Of(face.Panel);
        ILookup<Led, byte> reds = scene.Leds.ToLookup(led => led.Address.In(face).State, led =>
        {
            Vector2 centre = led.Polygon.Aggregate(Vector2.Add) / led.Polygon.Length * scene.Scale;
            return rgba![4 * (((int)centre.Y * width) + (int)centre.X)];
        });
        Assert.Equal(face.Rows.Sum(row => row.Count('#')), reds[Led.On].Count());
        Assert.InRange(reds[Led.On].Min(), reds[Led.Off].Max() + 40, byte.MaxValue);
    }

    private static Dictionary<string, XElement> Leds(Face face) => XElement.Parse(Picture.Svg(face)).Descendants()
        .Where(element => element.Attribute("data-led") is not null)
            .ToDictionary(element => element.Attribute("data-led")!.Value);

    private static string State(XElement led) => led.Parent!.Attribute("data-state")!.Value;

    private static Vector2[] Corners(XElement led) =>
    [
        .. led.Attribute("d")!.Value.Trim('M', 'Z').Split(' ').Select(number => float.Parse(number, CultureInfo.InvariantCulture))
            .Chunk(2).Select(pair => new Vector2(pair)),
    ];
}
