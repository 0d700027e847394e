using System.Numerics;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Pictures.Scenes;

/// <summary>TIL311 digits: LEDs, leads and the logic chip, cast in clear red plastic.</summary>
internal static class Til311Scene
{
    private const float PinPitch = 2.54f, PinRows = 7.62f, Lead = 0.22f, ChipSide = 2.1f;
    private const int PinPlaces = 7;

    private static readonly Rgb Plastic = Rgb.Hex(0x4E080C), Inside = Rgb.Hex(0x38050A), Metal = Rgb.Hex(0x54110E);

    public static Scene Of(Panel panel)
    {
        Geometry geometry = panel.Part.Geometry;
        var scene = new Scene
        {
            PreferredScale = 18,
            Palette = new(LedPalette.OfWavelength(panel.WavelengthNanometres), Rgb.Hex(0x5A1212), Glare: 0.33f),
            Glows = [new(1.3f, 1.3f), new(0.2f, 1.7f)],
        };
        Vector2[] centres = scene.Arrange(panel.Count, new((float)geometry.PackagePitch, (float)geometry.BodyHeight));
        for (int digit = 0; digit < centres.Length; digit++)
        {
            AddPackage(scene, geometry, centres[digit]);
            AddLeds(scene, geometry, centres[digit] - new Vector2(0, (float)geometry.CharacterRise), digit);
        }

        return scene;
    }

    private static void AddPackage(Scene scene, Geometry geometry, Vector2 centre)
    {
        (float width, float height) = ((float)geometry.BodyWidth, (float)geometry.BodyHeight);
        scene.AddBody(centre, width, height, 0.6f, Plastic);
        scene.Add(Inside, Outline.RoundedBox(centre, width - 1, height - 1.1f, 0.4f));

        // Pins 1 to 7 run down the left and 8 to 14 up the right. Places 6, 9 and 11 are empty.
        Vector2 chip = centre + new Vector2(0, 2.1f * PinPitch);
        List<Vector2[]> metal = [Outline.RoundedBox(chip, ChipSide + 0.7f, ChipSide + 0.7f, 0.3f)];
        foreach (int pin in Enumerable.Range(1, 2 * PinPlaces).Except([6, 9, 11]))
        {
            (int side, int place) = pin <= PinPlaces ? (-1, pin - 1) : (1, 2 * PinPlaces - pin);
            Vector2 head = centre + new Vector2(side * PinRows / 2, (place - 3) * PinPitch);
            metal.Add(Outline.Disc(head, 0.95f));
            if (place >= 4)
                metal.Add(Outline.Bar(head, chip + new Vector2(side, place == 4 ? -0.6f : 0.6f), Lead));
        }

        // The leads from the chip up to the LEDs.
        metal.AddRange(Enumerable.Range(-2, 5).Select(lead =>
            Outline.Bar(chip + new Vector2(lead * 0.45f, -1), chip + new Vector2(lead * 0.8f, -3.3f), Lead * 0.7f)));
        scene.Add(Metal, [.. metal]);
        scene.Add(Rgb.Hex(0x1E0407), Outline.Box(chip, ChipSide, ChipSide));
    }

    private static void AddLeds(Scene scene, Geometry geometry, Vector2 centre, int digit)
    {
        var span = new Vector2((float)geometry.CharacterWidth, (float)geometry.CharacterHeight);
        float size = (float)geometry.LedSize;
        foreach (HexAddress led in HexAddress.All(digit))
        {
            Vector2 place =
                span * new Vector2(led.Column / (HexDigit.Columns - 1f) - 0.5f, led.Row / (HexDigit.Rows - 1f) - 0.5f);
            scene.Leds.Add(new(led, Outline.RoundedBox(place, size, size, size / 4).Slanted(geometry.SlantDegrees, centre)));
        }

        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            Vector2 place = centre + new Vector2(side * (float)geometry.PointOffset, span.Y / 2 + (float)geometry.PointDrop);
            scene.Leds.Add(new(new HexPointAddress(digit, IsLeft: side < 0), Outline.RoundedBox(place, size, size, size / 4)));
        }
    }
}
