using System.Globalization;
using System.Text;
using CsCheck;
using Latchlight.Captures;

namespace Latchlight.Tests.Workbench;

public sealed class WaveformTests
{
    [Fact]
    public void Any_window_agrees_with_a_walk_through_every_step()
    {
        // Three wires, each ten times as quiet as the one before, over many blocks of the index.
        var random = new Random(1);
        List<(long Time, string Levels)> steps = [(100, "000")];
        while (steps.Count < 5000)
        {
            string levels = string.Concat(
                steps[^1].Levels.Select((level, wire) =>
                    random.Next((int)Math.Pow(10, wire)) == 0 ? "00111x"[random.Next(6)] : level));
            steps.Add((steps[^1].Time + random.Next(1, 300), levels));
        }

        var vcd = new StringBuilder("$timescale 1 ps $end $var wire 1 a A $end $var wire 1 b B $end $var wire 1 c C $end\n");
        vcd.Append("$enddefinitions $end\n");
        foreach ((long time, string levels) in steps)
            vcd.Append(CultureInfo.InvariantCulture, $"#{time} {levels[0]}a {levels[1]}b {levels[2]}c\n");
        using var capture = Capture.Open(
            new MemoryStream(Encoding.ASCII.GetBytes(vcd.ToString())), "random", null, Served.Cancellation);
        using var waveform = Waveform.Record(capture, capture.Channels, Served.Cancellation);

        Gen.Select(Gen.Long[101, steps[^1].Time / 2], Gen.Int[0, 15], Gen.Int[1, 10]).Check(100, window =>
        {
            (long from, int zoom, int count) = window;
            var slices = new WaveformSlice[count];
            waveform.Summarise(new(from), new(from + (count << zoom)), slices);
            Assert.Equal(slices.Select((_, index) => Walk(from + (index << zoom), from + ((index + 1) << zoom))), slices);
        });

        WaveformSlice Walk(long from, long to)
        {
            int last = steps.FindLastIndex(step => step.Time < to);
            return new(
                Mask(wire => steps[last].Levels[wire] == '1'),
                Mask(wire => steps[last].Levels[wire] == 'x'),
                Mask(wire => Enumerable.Range(1, last).Any(index =>
                    steps[index].Time >= from && steps[index].Levels[wire] + steps[index - 1].Levels[wire] == '0' + '1')));
        }

        static ulong Mask(Func<int, bool> isSet) => (ulong)Enumerable.Range(0, 3).Where(isSet).Sum(wire => 1 << wire);
    }

    [Fact]
    public void Outside_the_capture_every_level_is_unknown()
    {
        byte[] vcd = "$timescale 1 ps $end $var wire 1 a A $end $enddefinitions $end\n#10 1a\n#19\n"u8.ToArray();
        using var capture = Capture.Open(new MemoryStream(vcd), "short", null, Served.Cancellation);
        using var waveform = Waveform.Record(capture, capture.Channels, Served.Cancellation);
        var slices = new WaveformSlice[3];
        waveform.Summarise(new(0), new(30), slices);
        Assert.Equal([new(0, 1, 0), new(1, 0, 0), new(0, 1, 0)], slices);
    }
}
