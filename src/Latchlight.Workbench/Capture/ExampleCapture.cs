using Latchlight.Captures;
using Latchlight.Drivers;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Workbench;

/// <summary>A capture to try, recorded from a driver on the bench when it is asked for.</summary>
/// <param name="fileName">Its name on the page.</param>
/// <param name="bench">The display and its wiring.</param>
/// <param name="play">What the driver does.</param>
/// <param name="spoil">Puts a fault into the recording.</param>
internal sealed class ExampleCapture(
    string fileName, Bench bench, Action<DisplayDriver> play, Action<List<PinStep>>? spoil = null)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(400);
    private static readonly Panel Hcms = new("HCMS-3917");

    public DecodeOptions Options =>
        new() { Part = bench.Panel.Part, Pins = bench.Pins.Lines.Keys.ToDictionary(role => role), PowerUp = true };

    public static ExampleCapture Named(string? name) => name switch
    {
        "rushed" => Scrolling("rushed-clock.vcd", Rush),
        "swapped" => Scrolling("swapped-wires.vcd", SwapDataAndClock),
        "board" => Counting(),
        _ => throw new BadRequestException(
            $"There is no example {Printable.Quote(name)}. Use rushed, swapped, board, firmware or firmware-bug."),
    };

    public void AddTo(Upload upload)
    {
        List<PinStep> steps = [];
        bench.PinsChanged += steps.Add;
        using (DisplayDriver display = bench.CreateDriver())
            play(display);
        bench.Advance(Pause);
        spoil?.Invoke(steps);

        DirectoryInfo folder = Directory.CreateTempSubdirectory("latchlight-");
        try
        {
            string path = Path.Join(folder.FullName, fileName);
            using var trace = new VcdWriter(path, bench.Panel, bench.Pins.Lines.Keys);
            steps.ForEach(trace.Add);
            trace.Save(bench.Model.Time);
            upload.Add(fileName).Write(File.ReadAllBytes(path));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>An HCMS that shows three words, and then scrolls.</summary>
    private static ExampleCapture Scrolling(string fileName, Action<List<PinStep>> spoil)
    {
        var pins = PinMap.Hcms(din: 0, clk: 1, ce: 2, rs: 3);
        var bench = new Bench(Hcms, new() { Pins = pins, WriteTime = PinTime.FromNanoseconds(150) });
        return new(fileName, bench, Play, spoil);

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
        return new("self-test.vcd", bench, display =>
        {
            foreach (string text in (string[])["-", " -", "  -", "1", " 1", "  1", "7.7.7.", "000", "123", "45.6"])
            {
                display.Show(text);
                bench.Advance(Pause);
            }

            for (int count = 0; count <= 123; count++)
            {
                display.Show($"{count,3}");
                bench.Advance(Pause / 4);
            }
        });
    }

    private static void SwapDataAndClock(List<PinStep> steps)
    {
        UInt128 both = (UInt128.One << Hcms.IndexOf("din")) | (UInt128.One << Hcms.IndexOf("clk"));
        for (int index = 0; index < steps.Count; index++)
        {
            // Two levels that differ are swapped by inverting both.
            if (UInt128.PopCount(steps[index].Levels & both) == 1)
                steps[index] = steps[index] with { Levels = steps[index].Levels ^ both };
        }
    }

    /// <summary>Makes a few steps of one write come four times as fast, as if the firmware had lost its delays.</summary>
    private static void Rush(List<PinStep> steps)
    {
        const int Lead = 30, Rushed = 14;
        var after = PinTime.FromTimeSpan(TimeSpan.FromSeconds(2.1));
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
