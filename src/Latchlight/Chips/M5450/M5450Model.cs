using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// M5450s, or one M5451, on a bus of DATA and CLOCK, each with its own ENABLE. The analogue brightness pin is not modelled.
/// </summary>
internal sealed class M5450Model : ChipModel
{
    private const ulong Data = 1 << M5450Pin.Data, Clock = 1 << M5450Pin.Clock;

    private readonly M5450Checks _checks;
    private readonly M5450Outputs _outputs;
    private readonly M5450Register[] _registers;
    private readonly long[] _enableFell;
    private readonly M5450Bursts _bursts = new();
    private readonly Tally _frameShort;
    private readonly uint _allModules;

    // The first clocks of a capture that did not begin at power-up, kept until it is clear where its frames begin.
    private List<BusClock>? _lead;
    private ClockPauses _pauses;
    private ulong _levels;
    private uint _interrupted, _everEnabled;
    private long _start, _dataChanged = Never, _clockFell = Never, _heard = Never, _dataTaken = Never, _lastClock = Never;
    private long? _firstData;
    private bool _isClockHeard, _hasLeadPaused;

    public M5450Model(Panel panel, ModelOptions options)
        : base(panel, options, tiedHigh: 0)
    {
        _checks = new(Checks, panel);
        _outputs = new(panel, options.PowerUp, Raise);
        _registers = new M5450Register[panel.Count];
        _enableFell = [.. _checks.EnableSetup.Select(_ => Never)];
        _frameShort = Checks.Counter(FindingCodes.FrameShort, Severity.Error);
        _allModules = (uint)((1UL << panel.Count) - 1);
        _lead = options.PowerUp ? null : [];
    }

    public override Face Face => _outputs.Face;

    /// <summary>The clocks that the module furthest into a frame has had, or 0 if all are between frames.</summary>
    private int ClocksIntoFrame
    {
        get
        {
            int clocks = 0;
            foreach (M5450Register register in _registers)
                clocks = Math.Max(clocks, register.Clocks);
            return clocks;
        }
    }

    private protected override void Adopt(long time, UInt128 levels, UInt128 pins)
    {
        _levels = (_levels & ~(ulong)pins) | ((ulong)levels & (ulong)pins);
        _interrupted |= Disabled(_levels);
        if (HasStarted)
            return;
        _start = time;
        if (Options.PowerUp)
            _outputs.Raise(time);
    }

    private protected override void Take(ReadOnlySpan<PinStep> steps)
    {
        ulong supplied = (ulong)Supplied;
        foreach (ref readonly PinStep step in steps)
        {
            long time = step.Picoseconds;
            ulong before = _levels, levels = (ulong)step.Levels & supplied, changed = before ^ levels;
            _levels = levels;
            for (uint fell = Disabled(changed & before); fell != 0; fell &= fell - 1)
                _enableFell[uint.TrailingZeroCount(fell)] = time;

            if ((changed & levels & Clock) != 0)
            {
                RisingClock(time, before, levels);
            }
            else if ((changed & Clock) != 0)
            {
                if (_isClockHeard)
                    _checks.ClockHigh.Check(_heard, time);
                _clockFell = time;
            }

            if ((changed & Data) != 0)
            {
                _checks.DataHold.Check(_dataTaken, time);
                _dataChanged = time;
            }

            _interrupted |= Disabled(levels);
        }
    }

    private protected override void Elapse(long time)
    {
        // The second burst shows whether the first was whole.
        if (_hasLeadPaused && IsLeadPaused(time))
            FindFrames(endsInPause: true);
        _outputs.Elapse(time);
    }

    private protected override void Release(long time)
    {
        if (_lead is [_, ..])
            FindFrames(IsLeadPaused(time));
        if (!_outputs.HasRaised)
            _outputs.Raise(_start);
    }

    private protected override void Forget(long time)
    {
        Release(time);
        _outputs.Forget(time);
        Array.Clear(_registers);
        (_lead, _start, _hasLeadPaused) = ([], time, false);
    }

    private protected override IEnumerable<Finding> Diagnose()
    {
        long now = Time.Picoseconds;
        foreach (Finding finding in _bursts.Diagnose(hasShortFrames: _frameShort.Count > 0))
            yield return finding;
        if (ClocksIntoFrame is > 0 and var clocks)
        {
            yield return _pauses.IsPause(now - _lastClock)
                ? Fault.Error(FindingCodes.FrameShort, _lastClock, FrameShort(clocks))
                : Fault.Warning(FindingCodes.Truncated, now,
                    $"The capture ends {clocks} clocks into a frame of 36. That frame is not shown.");
        }

        for (int module = 0; module < _enableFell.Length; module++)
        {
            if (_firstData is { } time && ((_everEnabled >> module) & 1) == 0)
            {
                yield return Fault.Warning(FindingCodes.Blanked, time,
                    "ENABLE was high at every clock, so the chip took no data. It is active low: "
                    + "drive it low, or tie it to ground.", Panel.Roles[M5450Pin.FirstEnable + module]);
            }
        }
    }

    private static uint Disabled(ulong levels) => (uint)(levels >> M5450Pin.FirstEnable);

    private static string FrameShort(int clocks) =>
        $"The clock stopped {clocks} clocks into a frame, which needs 36: "
        + "a start bit and 35 data bits, even on a chip with 34 outputs. "
        + "The frame latches late, and takes the start of the next one with it. "
        + (clocks == M5450Sheet.DataBits
            ? "Send one more clock, with DATA low."
            : "Send whole frames, and after a processor reset begin with 35 clocks with DATA low.");

    private void RisingClock(long time, ulong before, ulong levels)
    {
        // Other chips may use the bus at any speed while every module is disabled and empty.
        uint enabled = ~Disabled(before & levels) & _allModules;
        bool isInFrame = ClocksIntoFrame > 0;
        _isClockHeard = enabled != 0 || isInFrame;
        if (_isClockHeard)
        {
            _checks.Rate.Check(_heard, time);
            _checks.ClockLow.Check(_clockFell, time);
            if ((isInFrame || _lead is [_, ..]) && time - _heard <= _pauses.Usual * 3 / 2)
                _checks.CheckDuty(time, _clockFell - _heard, time - _heard);
            _heard = time;
        }

        if (enabled != 0)
        {
            _checks.DataSetup.Check(_dataChanged, time);
            _dataTaken = time;
            for (int module = 0; module < _enableFell.Length; module++)
            {
                if (((enabled >> module) & 1) != 0)
                    _checks.EnableSetup[module].Check(_enableFell[module], time);
            }
        }

        // Data that changes with the edge counts as its old level, unless a whole setup time hides in that sample.
        bool data = ((_checks.DataSetup.FitsInOneSample ? levels : before) & Data) != 0;
        _firstData ??= data ? time : null;
        _everEnabled |= enabled;
        Elapse(time);
        var clock = new BusClock(time, data, enabled, _interrupted);
        _interrupted = 0;
        if (_lead is null)
        {
            Shift(clock, _allModules);
            return;
        }

        _hasLeadPaused |= IsLeadPaused(time);
        if (_lead.Count > 0)
            _pauses.Add(time - _lead[^1].Time);
        _lead.Add(clock);
        if (_lead.Count == FramePhase.LongestLead)
            FindFrames(endsInPause: false);
    }

    private bool IsLeadPaused(long now) => _lead is [.., var last] && _pauses.IsPause(now - last.Time);

    private void FindFrames(bool endsInPause)
    {
        List<BusClock> lead = _lead!;
        _lead = null;
        int[] first = [.. Enumerable.Range(0, Panel.Count)
            .Select(module => FramePhase.FirstCertainClock(lead, module, _start, endsInPause))];
        for (int index = 0; index < lead.Count; index++)
        {
            uint modules = 0;
            for (int module = 0; module < first.Length; module++)
                modules |= index >= first[module] ? 1u << module : 0;
            _outputs.Elapse(lead[index].Time);
            Shift(lead[index], modules);
        }
    }

    private void Shift(BusClock clock, uint modules)
    {
        if (ClocksIntoFrame is > 0 and var clocks)
        {
            if (_pauses.IsPause(clock.Time - _lastClock) && _frameShort.Add(_lastClock))
                _frameShort.Message = FrameShort(clocks);
            _pauses.Add(clock.Time - _lastClock);
        }

        if (clock.Enabled != 0)
            _bursts.Add(clock, clock.Time - _lastClock, _pauses.Usual);
        _lastClock = clock.Time;
        bool isNew = false;
        for (int module = 0; module < _registers.Length; module++)
        {
            if (((modules >> module) & 1) != 0 && _registers[module].Clock(clock.BitFor(module)) is { } frame)
                isNew |= _outputs.Load(clock.Time, module, frame);
        }

        if (isNew)
            _outputs.Raise(clock.Time);
    }
}
