using Latchlight.Captures;
using Latchlight.Parts;
using UnitsNet;

namespace Latchlight.Workbench;

/// <summary>What the user has said about a capture: the body of <c>PUT /api/capture/setup</c>.</summary>
internal sealed record CaptureSettings(CaptureOptions Reading, DecodeOptions Decoding)
{
    public static readonly string[] Keys =
        ["part", "count", "pins", "bus", "power_up", "vdd", "sample_rate", "threshold", "board"];

    public static CaptureSettings None { get; } = new(new(), new());

    public static CaptureSettings Read(Fields fields) => new(
        new()
        {
            SampleRateHertz = fields.Quantity("sample_rate", "Hz", 1, 1e12),
            ThresholdVolts = fields.Quantity("threshold", "V", -100, 100),
        },
        new()
        {
            Part = fields.Text("part") is { } part ? Part.Parse(part) : null,
            Count = fields.Whole("count", 1, 1024),
            Pins = ReadPins(fields),
            PowerUp = fields.Flag("power_up") ?? false,
            LogicSupply = fields.Quantity("vdd", "V", 0.1, 50) is { } volts ? ElectricPotential.FromVolts(volts) : null,
            Board = BoardJson.ReadToml(fields),
        });

    private static Dictionary<string, string>? ReadPins(Fields fields)
    {
        Fields? given = fields.Object("pins");
        Dictionary<string, string>? pins = given?.Keys.ToDictionary(role => role, given.RequiredText);
        if (fields.Text("bus") is not { } bus)
            return pins;

        pins ??= [];
        try
        {
            foreach ((string role, string channel) in PinAssignments.Parse($"bus={bus}", Setting.Channels, "a range", "A0..A15"))
                pins[role] = channel;
            return pins;
        }
        catch (SettingException)
        {
            throw fields.Wrong("bus", "a range of channels with four for each digit, such as A0..A15 or A0..A15+D0..D7");
        }
    }
}
