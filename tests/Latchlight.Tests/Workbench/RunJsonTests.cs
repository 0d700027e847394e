using System.Text;
using System.Text.Json;

namespace Latchlight.Tests.Workbench;

public sealed class RunJsonTests
{
    private const string TimeGoesBack = "#5\n0a\n#6\n1a\n#7\n";

    [Fact]
    public void A_file_that_is_damaged_early_prints_nothing()
    {
        ToolRun run = DecodeCounter(digits: 10, ending: TimeGoesBack);
        Assert.Equal((2, ""), (run.Status, run.Out));
    }

    [Fact]
    public void A_file_that_is_damaged_after_much_was_printed_still_gives_one_document()
    {
        ToolRun run = DecodeCounter(digits: 50_000, ending: TimeGoesBack);
        JsonElement document = JsonElement.Parse(run.Out);
        Assert.Equal(2, run.Status);
        Assert.True(document.GetProperty("incomplete").GetBoolean());
        Assert.NotEqual(0, document.GetProperty("states").GetArrayLength());
        Assert.False(document.TryGetProperty("findings", out _), "An empty list would say that nothing is wrong.");
    }

    [Fact]
    public void A_whole_file_is_not_called_incomplete()
    {
        JsonElement document = DecodeCounter(digits: 30_000, ending: "").Json;
        Assert.False(document.TryGetProperty("incomplete", out _));
        Assert.Equal(JsonValueKind.Array, document.GetProperty("findings").ValueKind);
    }

    /// <summary>A TIL311 that shows 0 and 1 in turn.</summary>
    private static ToolRun DecodeCounter(int digits, string ending)
    {
        var vcd = new StringBuilder("""
            $timescale 1 us $end
            $var wire 1 a a $end $var wire 1 b b $end $var wire 1 c c $end $var wire 1 d d $end $var wire 1 s s $end
            $enddefinitions $end
            #0 0a 0b 0c 0d 1s

            """);
        vcd.AppendJoin("", Enumerable.Range(1, digits).Select(n => $"#{n}0\n{n % 2}a\n#{n}2\n0s\n#{n}4\n1s\n"));
        using var scratch = new Scratch();
        string path = scratch.Write("counter.vcd", $"{vcd}{ending}");
        return ToolRun.Of("decode", path, "--part", "TIL311", "--pins", "a=a,b=b,c=c,d=d,strobe=s", "--json");
    }
}
