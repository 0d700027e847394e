using Latchlight.Faces;
using Latchlight.Pictures.Scenes;
using Sdcb.SimdCodecs.Gif;
using Sdcb.SimdCodecs.Png;

namespace Latchlight.Pictures.Formats;

/// <summary>The only place that knows the image library, which is young and may need replacing.</summary>
internal static class Codecs
{
    // The encoder takes every frame at once, so a long animation of a large display is drawn smaller.
    private const int MostAnimationBytes = 72 << 20;

    public static void WritePng(Face face, Stream stream)
    {
        var scene = Scene.Of(face.Panel);
        var raster = new Rasteriser(scene, scene.Scale);
        stream.Write(PngWriter.EncodeRgb8(raster.Draw(face), raster.Width, raster.Height, new PngWriteOptions()));
    }

    public static void WriteGif(IReadOnlyList<Frame> frames, Stream stream)
    {
        var scene = Scene.Of(frames[0].Face.Panel);
        float affordable = scene.ScaleFor(MostAnimationBytes / Rasteriser.BytesPerPixel / frames.Count);
        var raster = new Rasteriser(scene, Math.Min(scene.Scale, affordable));
        GifAnimationFrame[] drawn = [.. frames.Select(frame => new GifAnimationFrame(raster.Draw(frame.Face), frame.Duration))];
        var options = new GifEncodeOptions { LoopCount = 0, Dither = false };
        stream.Write(GifEncoder.EncodeAnimation(drawn, raster.Width, raster.Height, Rasteriser.BytesPerPixel, options));
    }
}
