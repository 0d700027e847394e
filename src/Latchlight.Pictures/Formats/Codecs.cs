using Sdcb.SimdCodecs.Gif;
using Sdcb.SimdCodecs.Png;

namespace Latchlight.Pictures.Formats;

/// <summary>The only place that knows the image library, which is young and may need replacing.</summary>
internal static class Codecs
{
    public static byte[] Png(ReadOnlySpan<byte> rgb, int width, int height) =>
        PngWriter.EncodeRgb8(rgb, width, height, new PngWriteOptions());

    /// <summary>A GIF of one image, with a global colour table.</summary>
    public static byte[] StillGif(ReadOnlySpan<byte> rgba, int width, int height) =>
        GifEncoder.Encode(rgba, width, height, channels: 4, new GifEncodeOptions { Dither = false });
}
