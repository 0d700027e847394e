using System.Numerics;

namespace Latchlight.Pictures.Scenes;

/// <summary>Makes polygons, the only kind of shape in a scene. All run clockwise, in millimetres, with Y downward.</summary>
internal static class Outline
{
    private const int StepsPerCorner = 6;

    public static Vector2[] Box(Vector2 centre, float width, float height)
    {
        (float x, float y) = (width / 2, height / 2);
        return [centre - new Vector2(x, y), centre + new Vector2(x, -y), centre + new Vector2(x, y), centre - new Vector2(x, -y)];
    }

    public static Vector2[] RoundedBox(Vector2 centre, float width, float height, float radius)
    {
        Vector2[] corners = Box(centre, width - 2 * radius, height - 2 * radius);
        return
        [
            .. (from corner in Enumerable.Range(0, 4)
                from step in Enumerable.Range(0, StepsPerCorner + 1)
                let angle = (corner + 2 + (float)step / StepsPerCorner) * MathF.PI / 2
                select corners[corner] + radius * new Vector2(MathF.Cos(angle), MathF.Sin(angle))),
        ];
    }

    public static Vector2[] Disc(Vector2 centre, float diameter)
    {
        const int Steps = 4 * StepsPerCorner;
        return
        [
            .. Enumerable.Range(0, Steps).Select(step => MathF.Tau * step / Steps)
                .Select(angle => centre + diameter / 2 * new Vector2(MathF.Cos(angle), MathF.Sin(angle))),
        ];
    }

    /// <summary>A stroke between two points, with ends pointed so that strokes meet in a mitre.</summary>
    public static Vector2[] Bar(Vector2 from, Vector2 to, float width)
    {
        Vector2 along = Vector2.Normalize(to - from) * width / 2, across = new(along.Y, -along.X);
        return [from, from + along + across, to - along + across, to, to - along - across, from + along - across];
    }

    /// <summary>Leans a polygon drawn around the origin to the right, and moves it to its place.</summary>
    public static Vector2[] Slanted(this Vector2[] polygon, double degrees, Vector2 centre)
    {
        float lean = (float)Math.Tan(double.DegreesToRadians(degrees));
        return Array.ConvertAll(polygon, point => centre + point with { X = point.X - lean * point.Y });
    }
}
