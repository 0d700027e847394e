using System.CommandLine;
using System.Text;
using Latchlight.Cli.Commands;

namespace Latchlight.Tests.Hardware;

public sealed class ShowOnHardwareTests
{
    private const string Til311Pins = "a=1,b=2,c=3,d=4,strobe1=5,strobe2=6,blank=7";

    [Theory]
    [InlineData("HCMS-3916", 1, "din=17,clk=27,ce=22,rs=23", false, "HELLO Pi")]
    [InlineData("HCMS-3916", 3, "rs=25", true, "Three in a chain, by SPI")]
    [InlineData("TSM5055", 1, "data=17,clock=27", false, "12:34")]
    [InlineData("LTM-8522", 2, "enable1=5,enable2=6", true, "123456")]
    [InlineData("TIL311", 2, Til311Pins, false, "C5")]
    public void The_trace_and_the_json_say_what_was_sent(string part, int count, string pins, bool hasSpi, string text)
    {
        using FakeBoard board = FakeBoard.Pi(5, new(part, count), pins).With("/dev/spidev0.0");
        using var scratch = new Scratch();
        string[] display = ["--part", part, "--count", $"{count}", "--json"];
        string[] wiring = hasSpi ? ["--gpio", pins, "--spi", "0.0"] : ["--gpio", pins];
        ToolRun run = Show(board, [text, .. display, .. wiring, "--trace", scratch.PathOf("t.vcd")]);

        Assert.Equal((0, text, text), (run.Status, run.LastText, board.Bench.Face.Text));
        string wires = string.Join(",", run.Json.GetProperty("pins").EnumerateObject().Select(pin => $"{pin.Name}={pin.Name}"));
        ToolRun decoded = ToolRun.Of(["decode", scratch.PathOf("t.vcd"), "--power-up", "--pins", wires, .. display]);
        Assert.Equal(text, decoded.LastText);
        Assert.Empty(run.Codes.Concat(decoded.Codes));
    }

    [Theory]
    [InlineData("C5E", "positions")]
    [InlineData("CG", "'G'")]
    [InlineData("C.5", "not wired")]
    public void Text_that_cannot_be_shown_moves_no_pin(string text, string cause)
    {
        using var board = FakeBoard.Pi(4, new("TIL311", 2), Til311Pins);
        var refusal = Assert.ThrowsAny<ArgumentException>(() =>
            Show(board, [text, "--part", "TIL311", "--count", "2", "--gpio", Til311Pins]));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Null(board.OpenedGpio);
    }

    [Theory]
    [InlineData("--brightness=50", "C5")]
    [InlineData("--clear", "  ")]
    public void A_picture_that_needs_the_program_stays_until_Ctrl_C(string option, string left)
    {
        using var board = FakeBoard.Pi(4, new("TIL311", 2), Til311Pins);
        ToolRun run = Show(board, ["C5", "--part", "TIL311", "--count", "2", "--gpio", Til311Pins, option]);
        Assert.Contains("until Ctrl-C", run.Error, StringComparison.Ordinal);
        Assert.Equal((0, left), (run.Status, board.Bench.Face.Text));
    }

    [Fact]
    public void A_write_that_fails_while_the_picture_stays_ends_the_run()
    {
        using var board = FakeBoard.Pi(4, new("TIL311", 2), Til311Pins);
        string[] arguments = ["C5", "--part", "TIL311", "--count", "2", "--gpio", Til311Pins, "--brightness=50"];

        var failure = Assert.Throws<IOException>(() => Show(board, arguments, whileWaiting: () =>
        {
            board.Bench.PinsChanged += Fail;
            board.Bench.Advance(TimeSpan.FromMilliseconds(20));
            board.Bench.PinsChanged -= Fail;
        }));

        Assert.Equal("The line is gone.", failure.Message);

        static void Fail(PinStep _) => throw new IOException("The line is gone.");
    }

    [Theory]
    [InlineData("--spi", "zero", "BUS.CS")]
    [InlineData("--gpio", "din=1,clk=2,ce=3", "rs")]
    [InlineData("--gpio", "din=1,clk=2,ce=3,rs=3", "twice")]
    [InlineData("--gpio-chip", "4", "Add --gpio")]
    public void A_wrong_wiring_is_refused(string option, string value, string cause) =>
        ToolRun.Of("show", "HI", option, value).AssertRefused(cause);

    /// <summary>Runs the command on a board, and by default presses Ctrl-C when it says that it waits for that.</summary>
    private static ToolRun Show(FakeBoard board, string[] arguments, Action? whileWaiting = null)
    {
        using var interrupted = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using MemoryStream output = new(), error = new WatchedStream(whileWaiting ?? interrupted.Cancel);
        var command =
            new ShowCommand { Connect = (hardware, _, options) => board.Open(((HostHardware)hardware).Connection, options) };
        ParseResult call = command.Parse(arguments);
        int status = command.Run(call, new(Stream.Null, output, error, interrupted.Token));
        return new(status, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    private sealed class WatchedStream(Action onWaiting) : MemoryStream
    {
        public override void Flush()
        {
            if (ToArray().AsSpan().IndexOf("Ctrl-C"u8) >= 0)
                onWaiting();
        }
    }
}
