using System.Collections.Concurrent;
using Latchlight.Captures;
using static Latchlight.Tests.Formats.Samples;

namespace Latchlight.Tests.Formats;

public class PipeTests
{
    // Only a hang takes this long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Theory]
    [InlineData(TwoWires + "#0 0! 0\"\n", "#5000 1!\n")]
    [InlineData(TwoWires + "#0 0! 0\"", "\n#5000 1!")]
    [InlineData("Time [s],CLK,DIN\n0.000000,0,0\n", "0.000005,1,0\n")]
    public async Task Steps_arrive_while_the_pipe_is_open_and_a_silent_pipe_can_be_cancelled(string first, string second)
    {
        using var pipe = new FedPipe(Utf8(first));
        using var stop = new CancellationTokenSource(Patience);
        using var capture = Capture.Open(pipe.Stream, "pipe", cancellation: stop.Token);
        using var seen = new BlockingCollection<PinStep>();
        Task reading = Task.Factory.StartNew(
            () => capture.Read(capture.Channels, (steps, _) => steps.ToArray().All(seen.TryAdd), stop.Token),
                TaskCreationOptions.LongRunning);

        Assert.Equal(new(0, 0), seen.Take(stop.Token));
        pipe.Feed(Utf8(second));
        Assert.Equal(new(5_000_000, 1), seen.Take(stop.Token));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading.WaitAsync(Patience, Token));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(900_000)]
    public void A_pipe_can_be_previewed_many_times_and_read_once(int edges)
    {
        using var pipe = new FedPipe(
            Utf8(TwoWires + string.Concat(Enumerable.Range(0, edges + 1).Select(i => $"#{i} {i % 2}!\n"))));
        pipe.End();
        using var capture = Capture.Open(pipe.Stream, "pipe", cancellation: Token);
        int calls = 0;

        capture.Preview(capture.Channels, (_, _) => ++calls < 1, Token);
        CaptureSpan whole = capture.Preview(capture.Channels, (_, _) => true, Token);

        Assert.Equal((1, edges), (calls, whole.End.Nanoseconds));
        Assert.Equal([edges, 0], capture.CountEdges(Token).Edges);
        Assert.Throws<InvalidOperationException>(() => capture.CountEdges(Token));
    }

    [Fact]
    public void Binary_formats_read_from_a_pipe()
    {
        foreach (byte[] file in (byte[][])[Sigrok("probe1=A\nunitsize=1\nsamplerate=1 MHz", [0, 1]), Saleae(0, 0, 1, 1e-6)])
        {
            using var pipe = new FedPipe(file);
            pipe.End();
            using var capture = Capture.Open(pipe.Stream, "pipe", cancellation: Token);
            Assert.Equal("0:0 1000:1", capture.Steps());
        }
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        var progress = new Reports();
        using Capture capture = Open(TwoWires + string.Concat(Enumerable.Range(0, 999).Select(i => $"#{i}\n")),
            new() { Progress = progress, BlockBytes = 500 });
        capture.CountEdges(Token);
        Assert.Equal(progress.Order(), progress);
        Assert.Equal((true, 1), (progress[0] < 0.5, progress[^1]));
    }

    private sealed class Reports : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
