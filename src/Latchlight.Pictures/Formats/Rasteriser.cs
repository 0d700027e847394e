using Latchlight.Faces;
using Latchlight.Pictures.Scenes;

namespace Latchlight.Pictures.Formats;

/// <summary>Draws faces of one scene as pixels, layer for layer as <see cref="SvgWriter"/> has a browser do.</summary>
internal sealed class Rasteriser
{
    private const float FaintestGlow = 0.002f;

    private readonly Scene _scene;
    private readonly float _scale;
    private readonly Rgb[] _unlit, _pixels;
    private readonly Coverage[] _leds;
    private readonly float[] _glow, _scratch;

    public Rasteriser(Scene scene, float scale)
    {
        _scene = scene;
        _scale = scale;
        Width = (int)MathF.Round(scene.Size.X * scale);
        Height = (int)MathF.Round(scene.Size.Y * scale);
        _unlit = new Rgb[Width * Height];
        _pixels = new Rgb[Width * Height];
        _glow = new float[Width * Height];
        _scratch = new float[Width * Height];
        _leds = [.. scene.Leds.Select(led => new Coverage([led.Polygon], scale, Width, Height))];

        Array.Fill(_unlit, Scene.Ground);
        foreach (Patch patch in scene.Patches)
            new Coverage(patch.Polygons, scale, Width, Height).Paint(_unlit, Width, patch.Colour);
        foreach (Coverage led in _leds)
            led.Paint(_unlit, Width, scene.Palette.Unlit);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The pixels, row after row. They last until the next call.</summary>
    public ReadOnlySpan<Rgb> Draw(Face face)
    {
        Span<Rgb> pixels = _pixels;
        _unlit.CopyTo(pixels);
        LedLight[] lights = [.. _scene.Leds.Select(led => led.Address.In(face))];
        PaintLeds(pixels, lights, Led.Unknown);
        foreach (Glow glow in _scene.Glows)
            PaintGlow(pixels, lights, glow);
        PaintLeds(pixels, lights, Led.On);
        return pixels;
    }

    private void PaintLeds(Span<Rgb> pixels, LedLight[] lights, Led state)
    {
        for (int i = 0; i < lights.Length; i++)
        {
            if (lights[i].State == state)
                _leds[i].Paint(pixels, Width, _scene.Palette.CoreOf(lights[i]));
        }
    }

    private void PaintGlow(Span<Rgb> pixels, LedLight[] lights, Glow glow)
    {
        Array.Clear(_glow);
        for (int i = 0; i < lights.Length; i++)
        {
            Coverage led = _leds[i];
            float opacity = Glow.OpacityAt(lights[i].Strength) * glow.Gain;
            for (int y = 0; opacity > 0 && y < led.Height; y++)
            {
                ReadOnlySpan<float> cover = led.Row(y);
                for (int x = 0; x < cover.Length; x++)
                    _glow[(led.Top + y) * Width + led.Left + x] += cover[x] * opacity;
            }
        }

        Blur.Apply(_glow, _scratch, Width, glow.Radius * _scale);
        Rgb light = _scene.Palette.Light;
        for (int i = 0; i < pixels.Length; i++)
        {
            if (_glow[i] > FaintestGlow)
                pixels[i] = pixels[i].Toward(light, float.MinNative(1, _glow[i]));
        }
    }
}
