using System.Runtime.InteropServices;
using Latchlight.Faces;
using Latchlight.Pictures.Formats;
using Latchlight.Pictures.Scenes;

namespace Latchlight.Pictures;

/// <summary>Draws a face to scale, in the body of its part.</summary>
public static class Picture
{
    /// <summary>
    /// Draws a face as SVG, which can be saved or put inline in a page. It holds no script, style or outside reference, its user
    /// unit is the millimetre, and each LED has a <c>data-led</c> attribute that names it.
    /// </summary>
    public static string Svg(Face face)
    {
        ArgumentNullException.ThrowIfNull(face);
        return SvgWriter.Write(Scene.Of(face.Panel), face);
    }

    /// <summary>Draws a face as PNG to a stream, which stays open.</summary>
    public static void WritePng(Face face, Stream stream)
    {
        ArgumentNullException.ThrowIfNull(face);
        ArgumentNullException.ThrowIfNull(stream);
        var scene = Scene.Of(face.Panel);
        var raster = new Rasteriser(scene, scene.Scale);
        stream.Write(Codecs.Png(MemoryMarshal.AsBytes(raster.Draw(face)), raster.Width, raster.Height));
    }
}
