using Latchlight.Avr;

namespace Latchlight.Captures;

/// <summary>A chip with a timetable of inputs. The timetable is kept, so that the run can be played again exactly.</summary>
internal sealed class DrivenChip
{
    private const long PicosecondsPerSecond = 1_000_000_000_000;

    private readonly FirmwareImage _firmware;
    private readonly List<(long Cycle, int Pin, double? Volts)> _inputs = [];

    // Zero where a cycle is no whole number of picoseconds.
    private readonly long _picosecondsPerCycle;
    private int _appliedInputs;

    public DrivenChip(FirmwareImage firmware, int clockHertz, IEnumerable<FirmwareInput> inputs)
    {
        _firmware = firmware;
        Chip = new(firmware, clockHertz);
        _picosecondsPerCycle = PicosecondsPerSecond % clockHertz == 0 ? PicosecondsPerSecond / clockHertz : 0;
        _inputs.AddRange(inputs
            .Select(input => (Pin: input.CheckedPin(), input.Volts, input.Time))
            .OrderBy(input => input.Time)
            .Select(input => (CyclesIn(input.Time), input.Pin, input.Volts)));
    }

    public Atmega328P Chip { get; }

    public PinTime Time => new(PicosecondsAt(Chip.Cycle));

    /// <summary>The pins on which an input has been put so far.</summary>
    public uint InputPins { get; private set; }

    public long CyclesIn(TimeSpan time) => (long)((Int128)time.Ticks * Chip.ClockHertz / TimeSpan.TicksPerSecond);

    public long PicosecondsAt(long cycle) => _picosecondsPerCycle != 0
        ? cycle * _picosecondsPerCycle
        : (long)((Int128)cycle * PicosecondsPerSecond / Chip.ClockHertz);

    public void SetInputNow(int pin, double? volts)
    {
        ApplyDueInputs();
        _inputs.Insert(_appliedInputs, (Chip.Cycle, pin, volts));
        ApplyDueInputs();
    }

    public void RunUntil(long cycle)
    {
        while (Chip.Cycle < cycle && !Chip.HasCrashed)
        {
            ApplyDueInputs();
            Chip.RunUntil(_appliedInputs < _inputs.Count ? Math.Min(cycle, _inputs[_appliedInputs].Cycle) : cycle);
        }
    }

    /// <summary>
    /// The lines of source that made the edges at some times. They are found by running the firmware again, since keeping the
    /// line of every edge would take memory without end.
    /// </summary>
    public Dictionary<PinTime, string> FindSources(IEnumerable<PinTime> times, CancellationToken cancellation)
    {
        Dictionary<PinTime, string> sources = [];
        HashSet<PinTime> wanted = [.. times];
        if (!_firmware.HasSourceLines || wanted.Count == 0)
            return sources;

        var replay = new DrivenChip(_firmware, Chip.ClockHertz, []);
        replay._inputs.AddRange(_inputs);
        replay.Chip.PinsChanged += change =>
        {
            var time = new PinTime(PicosecondsAt(change.Cycle));
            if (wanted.Contains(time) && replay.Chip.FindSource() is { } source)
                sources.TryAdd(time, source);
        };

        long end = Math.Min(Chip.Cycle, (long)(wanted.Max().Seconds * Chip.ClockHertz) + 2);
        while (replay.Chip.Cycle < end && !replay.Chip.HasCrashed && !cancellation.IsCancellationRequested)
            replay.RunUntil(Math.Min(end, replay.Chip.Cycle + Chip.ClockHertz));
        return sources;
    }

    private void ApplyDueInputs()
    {
        for (; _appliedInputs < _inputs.Count && _inputs[_appliedInputs].Cycle <= Chip.Cycle; _appliedInputs++)
        {
            (_, int pin, double? volts) = _inputs[_appliedInputs];
            InputPins |= 1u << pin;
            if (volts is null)
                Chip.SetInput(pin, null);
            else
                Chip.SetVoltage(pin, volts.Value);
        }
    }
}
