using System.Text.Json;
using Latchlight.Parts;

namespace Latchlight.Cli.Output;

/// <summary>A part of the catalogue as JSON.</summary>
internal static class PartJson
{
    public static string NameOf(Family family) => family.ToString().ToUpperInvariant();

    public static string NameOf(Certainty certainty) => certainty.ToString().ToLowerInvariant();

    public static void WriteSummary(Utf8JsonWriter json, Part part)
    {
        json.WriteString("name", part.Name);
        json.WriteString("family", NameOf(part.Family));
        json.WriteNumber("characters", part.Characters);
        json.WriteString("colour", part.Colour?.Name());
        json.WriteNumberOrNull("wavelength_nm", part.Wavelength?.Typical);
        json.WriteString("wavelength_certainty", part.Wavelength is { } peak ? NameOf(peak.Certainty) : null);
    }

    public static void WriteWhole(Utf8JsonWriter json, Part part)
    {
        WriteSummary(json, part);
        json.WriteString("order_code", part.OrderCode);
        json.WriteString("package", part.Package);
        json.WriteNumber("lines", part.Lines);
        json.WriteNumber("chips", part.Chips);
        json.WriteNumber("outputs", part.Outputs);
        json.WriteObjects("pins", part.Pins, pin =>
        {
            json.WriteNumber("number", pin.Number);
            json.WriteString("name", pin.Name);
            json.WriteString("role", pin.Role);
        });
        json.WriteObjects("figures", part.Figures, figure =>
        {
            json.WriteString("name", figure.Name);
            json.WriteNumberOrNull("min", figure.Min);
            json.WriteNumberOrNull("typical", figure.Typical);
            json.WriteNumberOrNull("max", figure.Max);
            json.WriteString("unit", figure.Unit);
            json.WriteString("source", figure.Source);
            json.WriteString("certainty", NameOf(figure.Certainty));
            json.WriteString("note", figure.Note);
        });
        WriteGeometry(json, part.Geometry);
        json.WriteString("board", part.Board?.ToToml());
    }

    private static void WriteGeometry(Utf8JsonWriter json, Geometry shape)
    {
        json.WriteStartObject("geometry");
        json.WriteNumber("body_width_mm", Math.Round(shape.BodyWidth, 2));
        json.WriteNumber("body_height_mm", Math.Round(shape.BodyHeight, 2));
        json.WriteNumber("character_width_mm", shape.CharacterWidth);
        json.WriteNumber("character_height_mm", shape.CharacterHeight);
        json.WriteNumber("character_pitch_mm", shape.CharacterPitch);
        json.WriteNumber("led_size_mm", shape.LedSize);
        json.WriteNumber("slant_degrees", shape.SlantDegrees);
        json.WriteString("source", shape.Source);
        json.WriteEndObject();
    }
}
