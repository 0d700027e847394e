using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using Latchlight.Captures;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Decoding;

/// <summary>Named channels and their steps, which a test can cut, break, rename and decode without a file.</summary>
internal sealed partial record Trace(string[] Names, PinStep[] Steps)
{
    /// <summary>Some roles of a script, named after those roles.</summary>
    public static Trace Of(PinScript script, params string[] roles) => new(roles,
    [
        .. script.Steps.Append(script.Steps[^1] with { Picoseconds = script.Now * 1000 }).Select(step => step with
        {
            Levels = roles.Index().Aggregate(
                UInt128.Zero, (levels, role) => levels | (((step.Levels >> script.Panel.IndexOf(role.Item)) & 1) << role.Index)),
        }),
    ]);

    /// <summary>
    /// The start of an outside recording, with its channels named after their roles, and the options that describe it.
    /// </summary>
    public static (Trace Trace, DecodeOptions Options) OfRecording(string name, int maxSteps)
    {
        var expected = JsonElement.Parse(File.ReadAllText(Repository.Shared($"captures/{name}.expected.json")));
        string[] halves = File.ReadAllText(Repository.Shared($"captures/{name}.vcd")).Split("$enddefinitions");
        JsonProperty[] pins = [.. expected.GetProperty("pins").EnumerateObject()];
        Dictionary<string, string> codes =
            Variable().Matches(halves[0]).ToDictionary(match => match.Groups[2].Value, match => match.Groups[1].Value);
        string[] bits = [.. pins.Select(pin => codes[pin.Value.GetString()!])];
        var steps = new List<PinStep>();
        foreach (string token in halves[1].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            if (token[0] == '#')
                steps.Add(new(long.Parse(token[1..], CultureInfo.InvariantCulture) * 1000, steps.LastOrDefault().Levels));
            else if (token[0] is '0' or '1' && bits.IndexOf(token[1..]) is >= 0 and var bit)
                steps[^1] = steps[^1] with { Levels = With(steps[^1].Levels, bit, token[0] == '1') };
        }

        return (new([.. pins.Select(pin => pin.Name)], [.. steps.Take(maxSteps)]), new()
        {
            Part = Part.Parse(expected.GetProperty("part").GetString()!),
            Count = expected.GetProperty("count").GetInt32(),
            Pins = pins.ToDictionary(pin => pin.Name, pin => pin.Name),
        });
    }

    /// <summary>The options that give a part, each channel for the role that it is named after, and power-up.</summary>
    public DecodeOptions Given(string part) =>
        new() { Part = Part.Parse(part), Pins = Names.ToDictionary(role => role), PowerUp = true };

    public Trace Unnamed() => this with { Names = [.. Names.Select((_, index) => $"Channel {(char)('P' + index)}")] };

    public Trace Cut(Range steps) => this with { Steps = Steps[steps] };

    /// <summary>The trace as an analyser on the display's pins would see it. Shorted outputs pull each other low.</summary>
    public Trace Broken(string fault, params string[] channels)
    {
        int one = Names.IndexOf(channels[0]), other = Names.IndexOf(channels[^1]);
        return this with { Steps = [.. Steps.Select(step => step with { Levels = Break(step.Levels) })] };

        UInt128 Break(UInt128 levels)
        {
            bool first = ((levels >> one) & 1) != 0, second = ((levels >> other) & 1) != 0;
            return fault switch
            {
                "stuck low" => With(levels, one, false),
                "stuck high" => With(levels, one, true),
                "inverted" => With(levels, one, !first),
                "swapped" => With(With(levels, one, second), other, first),
                "shorted" => With(With(levels, one, first && second), other, first && second),
                _ => throw new ArgumentException(fault),
            };
        }
    }

    public Decoded Decode(DecodeOptions? options = null)
    {
        var decoder = new StepDecoder(Names, options);
        var faces = new List<Face>();
        decoder.StateChanged += state => faces.Add(state.Face);
        decoder.Feed(Steps);
        return new(decoder, decoder.Finish(), faces);
    }

    private static UInt128 With(UInt128 levels, int bit, bool isHigh) =>
        isHigh ? levels | (UInt128.One << bit) : levels & ~(UInt128.One << bit);

    [GeneratedRegex(@"\$var\s+\S+\s+1\s+(\S+)\s+(\S+)")]
    private static partial Regex Variable();

    public sealed record Decoded(StepDecoder Decoder, DecodeResult? Result, List<Face> Faces)
    {
        public IReadOnlyList<Finding> Findings => Result?.Findings ?? [];

        public string[] Codes => [.. Findings.Select(finding => finding.Code)];

        /// <summary>The findings about wires, as in <c>pins-swapped clk din</c>.</summary>
        public string[] WiringFaults =>
        [
            .. Findings.Where(finding => finding.Code.StartsWith("pin", StringComparison.Ordinal))
                .Select(finding => $"{finding.Code} {string.Join(" ", finding.Pins.Order(StringComparer.Ordinal))}"),
        ];

        public string? LastText => Faces[^1].Text;
    }
}
