using System.Numerics;
using Latchlight.Parts;

namespace Latchlight.Pictures.Scenes;

/// <summary>Polygons of one colour.</summary>
internal readonly record struct Patch(Rgb Colour, Vector2[][] Polygons);

/// <summary>An LED and its shape.</summary>
internal readonly record struct SceneLed(LedAddress Address, Vector2[] Polygon);

/// <summary>One blurred copy of the lit LEDs, laid under them.</summary>
/// <param name="Radius">The standard deviation of the blur, in millimetres.</param>
/// <param name="Gain">What its opacity is multiplied by.</param>
internal readonly record struct Glow(float Radius, float Gain)
{
    /// <summary>The opacity of an LED in that copy. As a display dims, its glow fades sooner than its LEDs.</summary>
    public static float OpacityAt(float strength) => strength * strength;
}

/// <summary>A display's shapes in millimetres, whatever is lit. Every picture format draws from this alone.</summary>
internal sealed class Scene
{
    private const float Margin = 2, MaxRowWidth = 200;
    private const float MaxPixelsAcross = 2400, MaxPixels = 4_000_000;

    public static Rgb Ground => Rgb.Hex(0x16181D);

    public Vector2 Size { get; private set; }

    /// <summary>The pixels per millimetre at which the LEDs are comfortable to see.</summary>
    public required float PreferredScale { get; init; }

    /// <summary>The pixels per millimetre of a still picture.</summary>
    public float Scale => Math.Min(Math.Min(PreferredScale, MaxPixelsAcross / Size.X), ScaleFor(MaxPixels));

    public required LedPalette Palette { get; init; }

    /// <summary>The widest first.</summary>
    public required Glow[] Glows { get; init; }

    /// <summary>Everything but the LEDs, from back to front.</summary>
    public List<Patch> Patches { get; } = [];

    public List<SceneLed> Leds { get; } = [];

    public static Scene Of(Panel panel) => panel.Part.Family switch
    {
        Family.Hcms => HcmsScene.Of(panel),
        Family.Til311 => Til311Scene.Of(panel),
        _ => SegmentScene.Of(panel),
    };

    /// <summary>The pixels per millimetre at which the scene has a given number of pixels.</summary>
    public float ScaleFor(float pixels) => MathF.Sqrt(pixels / (Size.X * Size.Y));

    public void Add(Rgb colour, params Vector2[][] polygons) => Patches.Add(new(colour, polygons));

    /// <summary>Sizes the scene for units side by side, wrapping a long row, and gives their centres.</summary>
    /// <param name="count">The units in each line.</param>
    /// <param name="pitch">The room that one takes.</param>
    /// <param name="lines">The lines that are stacked. They wrap together, as the staves of a score do.</param>
    public Vector2[] Arrange(int count, Vector2 pitch, int lines = 1)
    {
        float longest = Math.Max(MaxRowWidth, 2 * MathF.Sqrt(count * lines * pitch.X * pitch.Y));
        int across = count * pitch.X <= longest ? count : 1 << BitOperations.Log2((uint)(longest / pitch.X));
        float band = lines * pitch.Y + Margin;
        Size = new(across * pitch.X + 2 * Margin, (count + across - 1) / across * band + Margin);
        return
        [
            .. from line in Enumerable.Range(0, lines)
               from unit in Enumerable.Range(0, count)
               select new Vector2(Margin, Margin + unit / across * band) + pitch * new Vector2(unit % across + 0.5f, line + 0.5f),
        ];
    }

    /// <summary>A moulded block, lit from above.</summary>
    public void AddBody(Vector2 centre, float width, float height, float radius, Rgb colour)
    {
        const float Edge = 0.12f;
        Add(colour.Toward(Rgb.Black, 0.65f), Outline.RoundedBox(centre, width, height, radius));
        Rgb highlight = colour.Toward(Rgb.White, 0.2f);
        Add(highlight, Outline.RoundedBox(centre - new Vector2(0, Edge), width - Edge, height - 2 * Edge, radius));
        Add(colour, Outline.RoundedBox(centre - new Vector2(0, Edge / 2), width - 2 * Edge, height - 3 * Edge, radius));
    }
}
