using System.Numerics;
using Latchlight.Parts;

namespace Latchlight.Pictures.Scenes;

/// <summary>The shapes of a digit's segments.</summary>
internal static class SegmentShapes
{
    public static Vector2[] Of(Segments segment, bool isPlusMinusOne, Geometry geometry, Vector2 centre)
    {
        float stroke = (float)geometry.LedSize, gap = stroke * 0.14f;
        float x = ((float)geometry.CharacterWidth - stroke) / 2, y = ((float)geometry.CharacterHeight - stroke) / 2;
        float signX = -0.55f * x, arm = 0.85f * x, colonX = (float)geometry.CharacterPitch / 2;

        Vector2[] Across(float left, float right, float at) => Outline.Bar(new(left + gap, at), new(right - gap, at), stroke);
        Vector2[] Down(float at, float top, float bottom) => Outline.Bar(new(at, top + gap), new(at, bottom - gap), stroke);
        Vector2[] Upright(int side) =>
            Outline.Box(new(signX, side * (arm + stroke / 2 + gap) / 2), stroke * 0.85f, arm - stroke / 2 - gap);

        // A round dot stays round, so only its centre leans.
        Vector2[] Dot(float across, float down) =>
            Outline.Disc(new[] { new Vector2(across, down) }.Slanted(geometry.SlantDegrees, centre)[0], stroke * 1.1f);

        Vector2[]? upright = segment switch
        {
            Segments.A => Across(-x, x, -y),
            Segments.B => Down(x, -y, 0),
            Segments.C => Down(x, 0, y),
            Segments.D => Across(-x, x, y),
            Segments.E => Down(-x, 0, y),
            Segments.F => Down(-x, -y, 0),
            Segments.G => isPlusMinusOne ? Outline.Box(new(signX, 0), 2 * arm, stroke * 0.85f) : Across(-x, x, 0),
            Segments.H => Upright(-1),
            Segments.J => Upright(1),
            _ => null,
        };
        return upright?.Slanted(geometry.SlantDegrees, centre) ?? segment switch
        {
            Segments.UpperColon => Dot(colonX, -0.45f * y),
            Segments.LowerColon => Dot(colonX, 0.45f * y),
            _ => Dot(x + 1.5f * stroke, y),
        };
    }
}
