using System.Numerics;

namespace Latchlight.Pictures.Formats;

/// <summary>How much of each pixel some polygons cover, 0 to 1, over the rectangle that bounds them.</summary>
internal sealed class Coverage
{
    private const int Samples = 8;

    private readonly float[] _cover;

    /// <summary>Measures convex polygons, exactly across and on <see cref="Samples"/> lines down each pixel.</summary>
    public Coverage(Vector2[][] polygons, float scale, int imageWidth, int imageHeight)
    {
        (Vector2 min, Vector2 max) = (new(imageWidth, imageHeight), Vector2.Zero);
        foreach (Vector2 point in polygons.SelectMany(polygon => polygon))
            (min, max) = (Vector2.Min(min, point * scale), Vector2.Max(max, point * scale));
        Left = Math.Max(0, (int)min.X);
        Top = Math.Max(0, (int)min.Y);
        Width = Math.Max(0, Math.Min(imageWidth, (int)max.X + 1) - Left);
        Height = Math.Max(0, Math.Min(imageHeight, (int)max.Y + 1) - Top);
        _cover = new float[Width * Height];
        foreach (Vector2[] polygon in polygons)
            Add(Array.ConvertAll(polygon, point => point * scale - new Vector2(Left, Top)));
    }

    public int Left { get; }

    public int Top { get; }

    public int Width { get; }

    public int Height { get; }

    public ReadOnlySpan<float> Row(int y) => _cover.AsSpan(y * Width, Width);

    /// <summary>Blends a colour into an image, as far as each pixel is covered.</summary>
    public void Paint(Span<Rgb> image, int imageWidth, Rgb colour)
    {
        for (int y = 0; y < Height; y++)
        {
            ReadOnlySpan<float> cover = Row(y);
            Span<Rgb> row = image.Slice((Top + y) * imageWidth + Left, cover.Length);
            for (int x = 0; x < cover.Length; x++)
                row[x] = row[x].Toward(colour, cover[x]);
        }
    }

    private void Add(Vector2[] polygon)
    {
        int first = Math.Max(0, (int)(polygon.Min(point => point.Y) * Samples));
        int last = Math.Min(Height * Samples - 1, (int)(polygon.Max(point => point.Y) * Samples));
        for (int line = first; line <= last; line++)
        {
            float y = (line + 0.5f) / Samples;
            float left = Width;
            float right = 0;
            Vector2 from = polygon[^1];
            foreach (Vector2 to in polygon)
            {
                if (from.Y <= y != to.Y <= y)
                {
                    float x = from.X + (y - from.Y) / (to.Y - from.Y) * (to.X - from.X);
                    (left, right) = (Math.Min(left, x), Math.Max(right, x));
                }

                from = to;
            }

            Span<float> row = _cover.AsSpan(line / Samples * Width, Width);
            for (int x = Math.Max(0, (int)left); x < right && x < Width; x++)
                row[x] = float.MinNative(1, row[x] + (float.MinNative(right, x + 1) - float.MaxNative(left, x)) / Samples);
        }
    }
}
