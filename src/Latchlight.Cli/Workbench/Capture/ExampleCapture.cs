using Latchlight.Captures;
using Latchlight.Drivers;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Cli.Workbench;

/// <summary>A capture to try, recorded from a driver on the bench when it is asked for.</summary>
internal sealed class ExampleCapture(
    string fileName, Bench bench, Part decodeAs, Action<DisplayDriver> play, PinTime? rushAfter = null)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(400);

    public string FileName => fileName;

    public DecodeOptions Options =>
        new() { Part = decodeAs, Pins = bench.Pins.Lines.Keys.ToDictionary(role => role), PowerUp = true };

    public static ExampleCapture Named(string? name) => name switch
    {
        "rushed" => Rushed(),
        "board" => Counting(),
        _ => throw new ArgumentException($"There is no example {Printable.Quote(name)}. Use ?name=rushed or ?name=board."),
    };

    public void Write(string path)
    {
        List<PinStep> steps = [];
        bench.PinsChanged += steps.Add;
        using (DisplayDriver display = bench.CreateDriver())
            play(display);
        bench.Advance(Pause);
        if (rushAfter is { } time)
            Rush(steps, time);

        using var file = new VcdWriter(path, bench.Panel, bench.Pins.Lines.Keys);
        steps.ForEach(file.Add);
        file.Save(bench.Model.Time);
    }

    /// <summary>A scrolling HCMS whose firmware loses its delays for a few clocks.</summary>
    private static ExampleCapture Rushed()
    {
        var panel = new Panel("HCMS-3917");
        var pins = PinMap.Hcms(din: 0, clk: 1, ce: 2, rs: 3);
        var bench = new Bench(panel, new() { Pins = pins, WriteTime = PinTime.FromNanoseconds(150) });
        return new("rushed-clock.vcd", bench, panel.Part, Play, rushAfter: PinTime.FromTimeSpan(TimeSpan.FromSeconds(2.1)));

        void Play(DisplayDriver display)
        {
            foreach (string word in (string[])["Ready", "Steady", "Go!"])
            {
                display.Show(word);
                bench.Advance(Pause);
            }

            display.Scroll("Mind the clock", new() { Interval = Pause / 3 });
        }
    }

    /// <summary>The example board, lighting one segment after another and then counting, as a self-test would.</summary>
    private static ExampleCapture Counting()
    {
        var bench = new Bench(new Panel(BoardRoutes.Example));
        return new("self-test.vcd", bench, bench.Panel.Part, display =>
        {
            foreach (string text in (string[])["-", " -", "  -", "1", " 1", "  1", "7.7.7.", "000", "123", "45.6", "8.8.8."])
            {
                display.Show(text);
                bench.Advance(Pause);
            }
        });
    }

    /// <summary>Makes a few steps of the first write after a time come four times as fast.</summary>
    private static void Rush(List<PinStep> steps, PinTime after)
    {
        const int Lead = 30, Rushed = 14;
        int first = steps.FindIndex(step => step.Time > after) + Lead;
        long start = steps[first].Picoseconds, saved = 0;
        for (int index = first; index < steps.Count; index++)
        {
            if (index < first + Rushed)
                saved = (steps[index].Picoseconds - start) * 3 / 4;
            steps[index] = steps[index] with { Picoseconds = steps[index].Picoseconds - saved };
        }
    }
}
