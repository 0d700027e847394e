using System.Text.Json;
using System.Text.RegularExpressions;
using Latchlight.Parts;

namespace Latchlight.Tests.Decoding;

/// <summary>Recordings of other people's firmware: the check on any mistake that our drivers and models share.</summary>
public sealed partial class RecordingTests
{
    private static readonly string[] Names =
    [
        "hcms-24char-brightness-fixed", "hcms-4char-print", "hcms-8char-print-brightness", "hcms-8char-scroll-by-character",
        "hcms-8char-sleep-blank", "hcms-hardware-spi", "hcms-never-woken", "hcms-wrong-length", "ltm8522-library",
        "ltm8529-half-digit", "m5450-35-clock-bug", "m5450-spi-padded-shared-bus", "m5451-bitbang-idle-high",
        "m5451-zero-hold", "til311-1digit-pwm-blank", "til311-2digit-decimal-points", "tsm5055-text-colon",
    ];

    /// <summary>The findings that a recording deserves besides those that its label requires.</summary>
    private static readonly Dictionary<string, string[]> FurtherFindings = new()
    {
        // Its left IC is woken before any dot has reached it.
        ["hcms-wrong-length"] = ["random-dots"],

        // Its clock is low for 750 ns, and National's datasheet asks for 950 ns.
        ["m5451-zero-hold"] = ["clock-low"],

        // Its clock is high for 70 % of each period, and the TSM's datasheet asks for 40 to 60 %.
        ["tsm5055-text-colon"] = ["clock-duty"],
    };

    public static TheoryData<string> All => [.. Names];

    /// <summary>All but the bank's bit order, the two chips on one bus, and the chain that is longer than its writes.</summary>
    public static TheoryData<string> Settled =>
    [
        .. Names.Except(["hcms-wrong-length", "m5450-spi-padded-shared-bus", "m5451-zero-hold"])
            .Where(name => !name.StartsWith("til311", StringComparison.Ordinal)),
    ];

    public static TheoryData<string> Clean => [.. CleanNames];

    internal static IEnumerable<string> CleanNames => Names.Where(name => !Regex.IsMatch(name, "never|wrong|bug|zero"));

    [Theory]
    [MemberData(nameof(All))]
    public void Gives_the_expected_states_and_findings(string name)
    {
        JsonElement expected = Expected(name);
        ToolRun run = ToolRun.Of(["decode", Recording(name), "--json", "--power-up", .. OptionsOf(expected)]);

        AssertStates(expected, run.States);
        Assert.Equal(
            expected.GetProperty("findings").EnumerateArray().Select(code => code.GetString()!)
                .Concat(FurtherFindings.GetValueOrDefault(name, [])).Order(),
            run.Codes.Order());
        Assert.True(!expected.GetProperty("clean").GetBoolean() || run.Status == 0, string.Join(", ", run.Codes));
    }

    [Theory]
    [MemberData(nameof(Settled))]
    public void Decodes_unaided_with_the_names_scrambled(string name)
    {
        JsonElement expected = Expected(name);
        using var scratch = new Scratch();
        string text = File.ReadAllText(Recording(name));
        string[] names = [.. Variable().Matches(text).Select(match => match.Groups[2].Value)];
        int next = 0;
        string rotated = Variable().Replace(text, match => $"{match.Groups[1]}{names[++next % names.Length]} ");
        string numbered = Variable().Replace(text, match => $"{match.Groups[1]}D{next++} ");

        foreach (string scrambled in new[] { rotated, numbered })
        {
            ToolRun run = ToolRun.Of("decode", scratch.Write("scrambled.vcd", scrambled), "--json", "--power-up");
            Assert.True(run.Status < 2, run.Error);
            AssertStates(expected, run.States);
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void What_was_assumed_can_be_pasted_back(string name)
    {
        ToolRun unaided = ToolRun.Of("decode", Recording(name), "--json");
        Assert.True(unaided.Status < 2, unaided.Error);
        Assert.Equal(
            Part.Parse(Expected(name).GetProperty("part").GetString()!).Family,
            Part.Parse(unaided.Json.GetProperty("part").GetString()!).Family);

        ToolRun pasted = ToolRun.Of(
            ["decode", Recording(name), "--json", .. unaided.Json.GetProperty("assumed").GetString()!.Split(' ')]);

        Assert.Equal(unaided.Json.GetProperty("states").GetRawText(), pasted.Json.GetProperty("states").GetRawText());
    }

    [Theory]
    [MemberData(nameof(Clean))]
    public void A_clean_recording_stays_clean_wherever_it_is_cut(string name)
    {
        JsonElement expected = Expected(name);
        using var scratch = new Scratch();
        var recording = CutRecording.Of(Recording(name));
        var dice = new Random(5450);
        for (int round = 0; round < 12; round++)
        {
            int from = round % 3 == 0 ? 0 : dice.Next(recording.Times / 2), to = dice.Next(from + 2, recording.Times);
            ToolRun run = ToolRun.Of(
                ["decode", scratch.Write("cut.vcd", recording.Between(from, to)), "--json", .. OptionsOf(expected)]);
            Assert.True(
                run.Status == 0, $"times {from} to {to}: {run.Error}{(run.Status == 1 ? run.Json.GetProperty("findings") : "")}");
        }
    }

    private static string Recording(string name) => Repository.Shared($"captures/{name}.vcd");

    private static JsonElement Expected(string name) =>
        JsonElement.Parse(File.ReadAllText(Repository.Shared($"captures/{name}.expected.json")));

    private static string[] OptionsOf(JsonElement expected) =>
    [
        "--part", expected.GetProperty("part").GetString()!, "--count", $"{expected.GetProperty("count")}",
        "--pins", string.Join(",", expected.GetProperty("pins").EnumerateObject().Select(pin => $"{pin.Name}={pin.Value}")),
        "--min-duration", expected.TryGetProperty("min_duration", out JsonElement least) ? least.GetString()! : "0",
    ];

    private static void AssertStates(JsonElement expected, JsonElement[] states)
    {
        static bool Matches(JsonElement wanted, JsonElement state) => wanted.EnumerateObject().All(key =>
            state.TryGetProperty(key.Name, out JsonElement value) && JsonElement.DeepEquals(key.Value, value));

        int place = 0;
        foreach (JsonElement wanted in expected.GetProperty("sequence").EnumerateArray())
        {
            place = Array.FindIndex(states, place, state => Matches(wanted, state));
            Assert.True(place >= 0, $"No state is {wanted}");
        }

        Assert.True(Matches(expected.GetProperty("final"), states[^1]), $"The last state is {states[^1]}");
    }

    [GeneratedRegex(@"(\$var \S+ \d+ \S+ )(\S+) ")]
    private static partial Regex Variable();

    /// <summary>
    /// A VCD with one change to a line, of which any stretch can be written as an analyser started late would have it.
    /// </summary>
    private sealed record CutRecording(string Header, string[][] Blocks)
    {
        public int Times => Blocks.Length;

        public static CutRecording Of(string path)
        {
            string[] halves = File.ReadAllText(path).Split("$enddefinitions $end");
            return new(halves[0] + "$enddefinitions $end\n",
                [.. halves[1].Split("\n#").Skip(1).Select(block => block.Split('\n', StringSplitOptions.RemoveEmptyEntries))]);
        }

        public string Between(int from, int to)
        {
            IEnumerable<string> levels = Blocks.Take(from + 1).SelectMany(block => block.Skip(1)).Where(line => line[0] != '$')
                .Reverse().DistinctBy(line => line[1..]);
            return $"{Header}#{Blocks[from][0]}\n{string.Join("\n", levels)}\n"
                + string.Concat(Blocks[(from + 1)..to].Select(block => $"#{string.Join("\n", block)}\n"));
        }
    }
}
