using System.Numerics;

namespace Latchlight.Pictures.Formats;

/// <summary>A Gaussian blur, as SVG's feGaussianBlur defines it.</summary>
internal static class Blur
{
    /// <summary>Blurs an image in place. Beyond its edges it is taken as zero.</summary>
    /// <param name="image">One value per pixel, row after row.</param>
    /// <param name="scratch">As much room again.</param>
    /// <param name="width">The pixels in a row.</param>
    /// <param name="deviation">The standard deviation, in pixels.</param>
    public static void Apply(Span<float> image, Span<float> scratch, int width, float deviation)
    {
        int reach = Math.Min(width - 1, (int)MathF.Ceiling(2.7f * deviation));
        float[] weights =
            [.. Enumerable.Range(-reach, 2 * reach + 1).Select(d => MathF.Exp(-d * d / (2 * deviation * deviation)))];
        float total = weights.Sum();

        scratch.Clear();
        for (int start = 0; start < image.Length; start += width)
        {
            ReadOnlySpan<float> row = image.Slice(start, width);
            if (!row.ContainsAnyExcept(0))
                continue;
            for (int d = -reach; d <= reach; d++)
            {
                int shift = Math.Max(0, d);
                AddScaled(row[Math.Max(0, -d)..(width - shift)], weights[d + reach] / total, scratch[(start + shift)..]);
            }
        }

        image.Clear();
        for (int start = 0; start < image.Length; start += width)
        {
            ReadOnlySpan<float> row = scratch.Slice(start, width);
            if (!row.ContainsAnyExcept(0))
                continue;
            for (int d = Math.Max(-reach, -start / width); d <= reach && start + d * width < image.Length; d++)
                AddScaled(row, weights[d + reach] / total, image[(start + d * width)..]);
        }
    }

    private static void AddScaled(ReadOnlySpan<float> source, float weight, Span<float> target)
    {
        int i = 0;
        for (; i <= source.Length - Vector<float>.Count; i += Vector<float>.Count)
            (new Vector<float>(target[i..]) + new Vector<float>(source[i..]) * weight).CopyTo(target[i..]);
        for (; i < source.Length; i++)
            target[i] += source[i] * weight;
    }
}
