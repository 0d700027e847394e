using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>The output latches of the modules on a bus, and the steady picture that an eye makes of a duplexed board.</summary>
internal sealed class M5450Outputs
{
    private const long StillOn = long.MaxValue;

    private readonly Panel _panel;
    private readonly Action<DisplayState> _raise;
    private readonly ulong?[] _latches;

    // For each bank, the output that switches it and the outputs that its LEDs hang on.
    private readonly (ulong Switch, ulong Leds)[] _banks;
    private readonly ulong _unbanked;

    // For each bank of each module, what it last showed and when the eye loses that.
    private readonly ulong[] _shown;
    private readonly long[] _fadesAt;
    private long? _changedAt;

    public M5450Outputs(Panel panel, bool isReset, Action<DisplayState> raise)
    {
        _panel = panel;
        _raise = raise;
        _latches = [.. Enumerable.Repeat<ulong?>(isReset ? 0 : null, panel.Count)];
        _banks = [.. (panel.Board?.Banks ?? [])
            .Select((output, index) => (1UL << (output - 1), panel.Board!.OutputsOfBank(index + 1)))];
        _unbanked = panel.Board?.UnbankedOutputs ?? ulong.MaxValue;
        _shown = new ulong[panel.Count * _banks.Length];
        _fadesAt = [.. _shown.Select(_ => StillOn)];
    }

    public SegmentFace Face => new(_panel, [.. _latches], [.. _shown]);

    public bool HasRaised { get; private set; }

    /// <summary>Loads a frame. The state is raised later, so that modules that load together make one state.</summary>
    public void Load(long time, int module, ulong frame)
    {
        frame = _panel.Part.OutputsOfFrame(frame);
        bool isNew = _latches[module] is not { } old || ((old ^ frame) & _unbanked) != 0;
        _latches[module] = frame;
        for (int bank = 0, place = module * _banks.Length; bank < _banks.Length; bank++, place++)
        {
            if ((frame & _banks[bank].Switch) != 0)
            {
                isNew |= _shown[place] != (frame & _banks[bank].Leds);
                _shown[place] = frame & _banks[bank].Leds;
                _fadesAt[place] = StillOn;
            }
            else if (_fadesAt[place] == StillOn && _shown[place] != 0)
            {
                _fadesAt[place] = time + BlankingFilter.LongestPeriod;
            }
        }

        if (isNew)
            _changedAt = time;
    }

    public void RaiseIfChanged()
    {
        if (_changedAt is { } time)
            Raise(time);
    }

    /// <summary>Raises a change that is now past, and darkens the banks that were not switched on again in time.</summary>
    public void AdvanceTo(long now)
    {
        if (_changedAt < now)
            RaiseIfChanged();
        for (long next; _fadesAt.Length > 0 && (next = _fadesAt.Min()) <= now;)
        {
            for (int place = 0; place < _shown.Length; place++)
            {
                if (_fadesAt[place] != next)
                    continue;
                _shown[place] = 0;
                _fadesAt[place] = StillOn;
            }

            Raise(next);
        }
    }

    public void Invalidate(long time)
    {
        bool wasKnown = Array.Exists(_latches, latch => latch is not null);
        Array.Clear(_latches);
        Array.Clear(_shown);
        Array.Fill(_fadesAt, StillOn);
        if (wasKnown)
            Raise(time);
    }

    public void Raise(long time)
    {
        HasRaised = true;
        _changedAt = null;
        _raise(new(new(time), Face));
    }
}
