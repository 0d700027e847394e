using System.Numerics;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Pictures.Scenes;

/// <summary>HCMS packages: bare dice on a dark board, behind a smoked window.</summary>
internal static class HcmsScene
{
    private const float PinPitch = 2.54f, PinRows = 7.62f;

    private static readonly Rgb Body = Rgb.Hex(0x29292C), Window = Rgb.Hex(0x0B0A0A), Gold = Rgb.Hex(0xC89A48);

    public static Scene Of(Panel panel)
    {
        Part part = panel.Part;
        Geometry geometry = part.Geometry;
        Rgb light = LedPalette.OfWavelength(panel.WavelengthNanometres), window = Window.Toward(light, 0.025f);
        var scene = new Scene
        {
            PreferredScale = 26,
            Palette = new(light, window.Toward(Gold, 0.09f).Toward(Rgb.White, 0.025f), Glare: 0.4f),
            Glows = [new(0.7f, 1.5f), new(0.11f, 3f)],
        };

        // Each line of a two-line package is drawn as a package of its own, as it is one electrically.
        int characters = part.Characters / part.Lines, perLine = panel.Count * part.Lines / panel.Lines;
        var body = new Vector2((float)geometry.BodyWidth, (float)geometry.BodyHeight / part.Lines);
        Vector2[] centres = scene.Arrange(perLine, body with { X = (float)geometry.PackagePitch }, panel.Lines);
        for (int package = 0; package < centres.Length; package++)
        {
            AddPackage(scene, centres[package], body, window, characters);
            for (int character = 0; character < characters; character++)
            {
                var offset = new Vector2((character - (characters - 1) / 2f) * (float)geometry.CharacterPitch, 0);
                int left = (package % perLine * characters + character) * Glyph.Width;
                AddCharacter(scene, geometry, centres[package] + offset, new DotAddress(left, package / perLine * Glyph.Height));
            }
        }

        return scene;
    }

    private static void AddPackage(Scene scene, Vector2 centre, Vector2 body, Rgb window, int characters)
    {
        scene.AddBody(centre, body.X, body.Y, 0.35f, Body);
        scene.Add(window, Outline.RoundedBox(centre, body.X - 0.8f, body.Y - 1.1f, 0.3f));

        // The heads of the pins show dimly through the window: two rows of 6 places, or of 13 on eight characters.
        int places = characters > 4 ? 13 : 6;
        Vector2[] pins =
        [
            .. from row in Enumerable.Range(0, 2)
               from place in Enumerable.Range(0, places)
               select centre + new Vector2((place - (places - 1) / 2f) * PinPitch, (row - 0.5f) * PinRows),
        ];
        scene.Add(window.Toward(Gold, 0.13f), Array.ConvertAll(pins, pin => Outline.Disc(pin, 0.85f)));
        scene.Add(window.Toward(Gold, 0.05f), Array.ConvertAll(pins, pin => Outline.Box(pin, 0.4f, 0.3f)));
    }

    private static void AddCharacter(Scene scene, Geometry geometry, Vector2 centre, DotAddress first)
    {
        float dot = (float)geometry.LedSize;
        var span = new Vector2((float)geometry.CharacterWidth - dot, (float)geometry.CharacterHeight - dot);
        for (int y = 0; y < Glyph.Height; y++)
        {
            for (int x = 0; x < Glyph.Width; x++)
            {
                Vector2 place = centre + span * new Vector2(x / (Glyph.Width - 1f) - 0.5f, y / (Glyph.Height - 1f) - 0.5f);
                scene.Leds.Add(new(new DotAddress(first.X + x, first.Y + y), Outline.Box(place, dot, dot)));
            }
        }
    }
}
