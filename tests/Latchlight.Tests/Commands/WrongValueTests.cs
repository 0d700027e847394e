using System.CommandLine;
using System.Text;
using Latchlight.Cli;

namespace Latchlight.Tests.Commands;

/// <summary>Gives every option of every command values that a user might get wrong. None may be reported as our bug.</summary>
public sealed class WrongValueTests
{
    private static readonly string[] Values =
    [
        "", " ", "x", "0", "-1", "1", "2", "31", "1025", "0.5", "1e99", "99999999999999999999", "NaN", "1e-30", "5V", "50V", "0A",
        "1ns", "1GHz", "100%", "0xFF", "=", "x=", "x=1", "din=", "din=x", "din=-1", "din=1,din=2", "clk=@99",
        "din=1,clk=1,ce=1,rs=1", "ce9=1", "a1=1", "strobe99=1", "bus=A0..A999", "D2=9@x", "D99=1", "A0=9V@-1s",
        "\e[2J", "♥\uD83D", "TIL311", "M5451", "M5480", "TSM5055", "HCMS-2921",
    ];

    private static readonly string[] FileNames =
        ["missing.toml", "no/folder.svg", "folder.svg", "empty.bdf", "text.toml", "bytes.vcd", "a.png", "a.gif", "a.ino", "a?*"];

    /// <summary>A correct call of each command, for each family where that matters. None reaches real hardware.</summary>
    public static TheoryData<string> Calls =>
    [
        "show 12 --simulate --scroll --json", "show 12 --simulate --part M5450", "show 12 --simulate --part TIL311 --count 2",
        "decode samples/captures/dark.vcd", "decode samples/captures/counter.vcd --json", "channels samples/captures/dark.vcd",
        "power --part HCMS-3916", "power --part M5450 --json", "power --part TSM5055 --text 12", "power --part TIL311",
        "wiring --part HCMS-2915 --host uno", "wiring --part TIL311 --host pi --json",
        "wiring --part M5450 --host nano --sketch a.ino", "parts",
        "map samples/captures/counter.vcd --out a.toml", "run samples/firmware/counter.hex --for 20ms",
    ];

    [Theory]
    [MemberData(nameof(Calls))]
    public void A_wrong_value_is_never_an_internal_error(string call)
    {
        using var scratch = new Scratch();
        Directory.CreateDirectory(scratch.PathOf("folder.svg"));
        scratch.Write("empty.bdf", "");
        scratch.Write("text.toml", "Some words.");
        scratch.Write("bytes.vcd", [0, 255, 1, 254]);
        string[] words = ManualTests.Arguments(call, scratch);
        Assert.InRange(Run(words).Status, 0, 1);

        string[] files = ["", .. FileNames.Select(scratch.PathOf)];
        string[] faults =
        [
            .. from wrong in WrongCalls(words, files)
               let run = Run(wrong)
               where run.Status > 2 || (run.Status == 2 && !IsOneClearMessage(run.Error))
               let lines = run.Error.Split('\n')
               group $"{string.Join(' ', wrong)}\n{string.Join('\n', lines.Take(4))}"
               by lines.FirstOrDefault(line => line.Contains(" at Latchlight.", StringComparison.Ordinal)) into fromOnePlace
               select fromOnePlace.First(),
        ];
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private static IEnumerable<string[]> WrongCalls(string[] words, string[] files)
    {
        Command command = Tool.Build().Subcommands.Single(known => known.Name == words[0]);

        // The hidden options are those of power, and are tried there.
        IEnumerable<Option> options = command.Options.Where(option => option is { Hidden: false, HelpName: not null });
        foreach (Option option in options.Where(option => !ReachesHardware(words, option)))
        {
            int given = Array.IndexOf(words, option.Name);
            string[] others = given < 0 ? words : [.. words[..given], .. words[(given + 2)..]];
            foreach (string value in option.HelpName!.StartsWith("FILE", StringComparison.Ordinal) ? files : Values)
                yield return [.. others, option.Name, value];
        }

        foreach (Argument argument in command.Arguments)
        {
            foreach (string value in argument.Name.StartsWith("FI", StringComparison.Ordinal) ? files : Values)
                yield return [words[0], value, .. words.Skip(2)];
        }
    }

    /// <summary>On a machine with GPIO, a value that happens to be right would move real pins.</summary>
    private static bool ReachesHardware(string[] call, Option option) =>
        option.Name is "--spi" or "--arduino" || (option.Name == "--gpio" && call[0] != "wiring" && !call.Contains("--simulate"));

    private static bool IsOneClearMessage(string error) =>
        error.Split('\n').Count(line => line.StartsWith("latchlight: ", StringComparison.Ordinal)) == 1
        && !error.Contains("(Parameter '", StringComparison.Ordinal) && !error.Contains('\e', StringComparison.Ordinal);

    private static ToolRun Run(string[] arguments)
    {
        using var error = new MemoryStream();
        int status = Tool.Run(arguments, new(Stream.Null, Stream.Null, error, TestContext.Current.CancellationToken));
        return new(status, "", Encoding.UTF8.GetString(error.ToArray()));
    }
}
