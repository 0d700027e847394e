using System.Runtime.CompilerServices;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>A chain of HCMS-39xx or HCMS-29xx ICs, with DIN entering the rightmost and all other pins shared.</summary>
/// <remarks>
/// Not modelled: the delays of DOUT, and what an IC shows without an oscillator, which is drawn as if refreshed.
/// </remarks>
public sealed class HcmsModel : ChipModel
{
    private const uint DataIn = 1 << HcmsPin.DataIn, Clock = 1 << HcmsPin.Clock, ChipEnable = 1 << HcmsPin.ChipEnable;
    private const uint RegisterSelect = 1 << HcmsPin.RegisterSelect, Blank = 1 << HcmsPin.Blank, Reset = 1 << HcmsPin.Reset;
    private const uint OscillatorSelect = 1 << HcmsPin.OscillatorSelect, Oscillator = 1 << HcmsPin.Oscillator;
    private const uint TiedHigh = ChipEnable | Reset | OscillatorSelect, Inputs = (1 << HcmsPin.DataOut) - 1;

    private readonly DotRegister _dots;
    private readonly ControlChain _control;
    private readonly HcmsChecks _checks;
    private readonly HcmsHistory _history;
    private readonly HcmsOscillator _oscillator;
    private readonly BlankedStates<DotMatrixFace> _states;

    private uint _levels = TiedHigh;
    private long _dataChanged = Never, _selectChanged = Never, _enableFell = Never, _resetFell = Never, _externalSince;
    private long _clockRose = Never, _clockFell = Never, _shifted = Never;
    private Register _selected;
    private bool _isWriteWhole, _hasNewFace, _isAnyAwake;
    private long _writeBits, _unlatchedDots, _unlatchedControl;

    internal HcmsModel(Panel panel, ModelOptions options)
        : base(panel, options, TiedHigh)
    {
        _dots = new(panel.Chips * HcmsSheet.ColumnsPerChip);
        _control = new(panel.Chips, options.PowerUp);
        _checks = new(Checks, HcmsTiming.At(options.LogicSupply?.Volts));
        _history = new(panel, _control, _dots, Checks, options.PowerUp);
        _oscillator = new(panel.Part, _control, Checks);
        _states = new(Unblanked(), inputs: 1, Checks.SamplePeriod, Raise);
    }

    private enum Register
    {
        /// <summary>CE has not been seen to fall, so RS is read at the first clock.</summary>
        Undecided,
        Dot,
        Control,
    }

    /// <inheritdoc/>
    public override DotMatrixFace Face => _states.Now;

    /// <summary>The level of the leftmost IC's DOUT, or null while it is unknown.</summary>
    public bool? DataOut => _selected == Register.Control ? _control.Output((_levels & DataIn) != 0) : _dots.Output;

    /// <summary>Whether an IC, counted from the left, passes control words straight on. Null while that is unknown.</summary>
    public bool? IsSimultaneous(int chip) => _control.IsSimultaneous(chip);

    /// <summary>Whether an IC, counted from the left, divides an external oscillator by 8. Null while that is unknown.</summary>
    public bool? IsPrescaled(int chip) => _control.IsPrescaled(chip);

    /// <summary>
    /// The row, from 0 at the top, that an IC is lighting at <see cref="ChipModel.Time"/>. Null between rows, and when dark.
    /// </summary>
    /// <remarks>
    /// The datasheet gives neither the order of the rows nor their phase: they run downward from time zero, and the internal
    /// oscillator at the middle of its range.
    /// </remarks>
    /// <param name="chip">The IC, counted from the left.</param>
    public int? LitRow(int chip = 0)
    {
        // The right IC of a package has its SEL grounded inside, and runs from the left one's oscillator.
        bool isInternal = (_levels & OscillatorSelect) != 0, isFollower = Panel.Part.Chips > 1 && chip % 2 == 1;
        if (_control.Word0(chip) is not { IsAwake: true } word || (_levels & Blank) != 0
            || (isInternal && isFollower && _control.Word0(chip - 1)?.IsAwake != true))
        {
            return null;
        }

        long cycles = isInternal ? (long)(Math.Abs(Time.Seconds) * _oscillator.InternalHertz) : _oscillator.ExternalCycles;
        if ((isFollower || !isInternal) && _control.IsPrescaled(chip) == true)
            cycles /= HcmsSheet.Prescaler;
        (long row, long cycle) = Math.DivRem(cycles % HcmsSheet.CyclesPerRefresh, HcmsSheet.CyclesPerRow);
        return row < Glyph.Height && cycle < word.OnCycles ? (int)row : null;
    }

    private protected override void Adopt(long time, UInt128 levels, UInt128 pins)
    {
        _levels = ((_levels & ~(uint)pins) | ((uint)levels & (uint)pins)) & Inputs;
        if (((uint)pins & ChipEnable) != 0)
            (_selected, _writeBits, _isWriteWhole) = (Register.Undecided, 0, Options.PowerUp);
        if (((uint)pins & OscillatorSelect) != 0)
            _externalSince = time;
        if ((_levels & Reset) == 0)
            ResetControl();
        _states.SetBlanked(time, 0, (_levels & Blank) != 0);
        ShowFace(time);
    }

    private protected override void Take(ReadOnlySpan<PinStep> steps)
    {
        uint supplied = (uint)Supplied & Inputs, forced = (uint)ForcedHigh;
        foreach (ref readonly PinStep step in steps)
        {
            uint before = _levels, levels = ((uint)step.Levels & supplied) | forced, changed = before ^ levels;
            _levels = levels;

            // Nearly every step moves only DIN and CLK, in the middle of a write.
            if (((changed & ~(DataIn | Clock)) | (levels & ChipEnable)) == 0)
                MoveBus(step.Picoseconds, before, changed, isSelected: true);
            else
                Step(step.Picoseconds, before, changed);
        }
    }

    private protected override void Elapse(long time) => _states.Elapse(time);

    private protected override void Release(long time) => _states.Release();

    private protected override void Forget(long time)
    {
        _dots.Forget();
        _control.Forget();
        (_levels, _unlatchedDots, _unlatchedControl) = (TiedHigh, 0, 0);
        ShowFace(time);
    }

    private protected override IEnumerable<Finding> Diagnose()
    {
        long now = Time.Picoseconds;
        bool isInWrite = (_levels & ChipEnable) == 0 && _writeBits > 0;
        foreach (Finding finding in _history.Diagnose(now, (_levels & Blank) != 0, (_levels & Reset) == 0, isInWrite || IsCutOff))
            yield return finding;

        if (isInWrite)
        {
            yield return Fault.Warning(FindingCodes.Truncated, now,
                $"The capture ends in a write, {_writeBits} bits after CE fell. Those bits are not shown: "
                + "they are latched once CE is high.");
        }

        long silentSince = _oscillator.ExternalCycles > 0
            ? Math.Max(_externalSince, _oscillator.LastExternalEdge)
            : _externalSince;
        if ((_levels & OscillatorSelect) == 0 && _isAnyAwake
            && (_oscillator.ExternalCycles == 0 || now - silentSince > BlankingFilter.LongestPeriod))
        {
            string evidence = ((uint)Wired & Oscillator) != 0 ? "OSC carries no clock" : "no clock was recorded on OSC";
            yield return Fault.Warning(FindingCodes.OscillatorRange, silentSince,
                $"SEL is low, which selects an external oscillator, but {evidence}. "
                + "Without one the rows are not refreshed, and the display is dark or shows one row. "
                + "Tie SEL high, or feed OSC with 51.2 kHz to 1 MHz.", "sel");
        }
    }

    private void Step(long time, uint before, uint changed)
    {
        uint levels = _levels, rose = changed & levels, fell = changed & before;
        if ((changed & (Reset | Blank | OscillatorSelect | Oscillator)) != 0)
            MoveSidePins(time, rose, fell);
        if ((fell & ChipEnable) != 0)
            BeginWrite(time, before, changed);
        if ((changed & RegisterSelect) != 0)
        {
            _checks.SelectHold.Check(_enableFell, time);
            _selectChanged = time;
        }

        // Table 1: only a rising edge is a clock, so CE falling while CLK is high shifts nothing.
        MoveBus(time, before, changed, isSelected: (before & levels & ChipEnable) == 0);
        if ((rose & ChipEnable) != 0)
        {
            _checks.EnableHold.Check(_shifted, time);
            if (_writeBits > 0)
                _history.Wrote(time, _selected == Register.Control, _writeBits, _isWriteWhole, (levels & Reset) == 0);
        }

        // Figure 6, note 1: levels latch, not an edge. A clock left high keeps the old picture.
        if ((levels & (ChipEnable | Clock)) == ChipEnable)
            Latch(time);
        if (_hasNewFace)
            ShowFace(time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveBus(long time, uint before, uint changed, bool isSelected)
    {
        if ((changed & Clock) != 0)
        {
            if ((before & Clock) == 0)
            {
                if (isSelected)
                    ShiftIn(time, before, changed);
                _clockRose = time;
            }
            else
            {
                if (_clockRose == _shifted)
                    _checks.ClockHigh.Check(_shifted, time);
                _clockFell = time;
            }
        }

        // Data is random, so a branch on it would be mispredicted half the time. An unchanged DIN is checked as if long settled.
        long ifChanged = -(long)(changed & DataIn);
        _checks.DataHold.Check((_shifted & ifChanged) | (Never & ~ifChanged), time);
        _dataChanged = (time & ifChanged) | (_dataChanged & ~ifChanged);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ShiftIn(long time, uint before, uint changed)
    {
        _checks.Rate.Check(_shifted, time);
        _checks.ClockLow.Check(_clockFell, time);
        if (_writeBits++ == 0)
            FirstClock(time, before);
        _shifted = time;

        // Data that changes with the edge counts as its old level, unless a whole setup time hides in that sample.
        uint bit = ((changed & DataIn) != 0 && _checks.DataSetup.FitsInOneSample ? ~before : before) & DataIn;
        bool isKnown = ((uint)Unknown & DataIn) == 0;
        if (_selected == Register.Dot)
        {
            _checks.DataSetup.Check(_dataChanged, time);
            _dots.Shift(isKnown ? bit : DotRegister.UnknownBit);
            _unlatchedDots++;
        }
        else
        {
            ShiftControl(time, isKnown ? bit != 0 : null);
        }
    }

    private void FirstClock(long time, uint before)
    {
        _checks.EnableSetup.Check(_enableFell, time);
        if (_selected == Register.Undecided)
            _selected = (before & RegisterSelect) != 0 ? Register.Control : Register.Dot;
    }

    private void ShiftControl(long time, bool? bit)
    {
        (_checks.ChainSetup.Nanoseconds > HcmsTiming.DataSetup ? _checks.ChainSetup : _checks.DataSetup)
            .Check(_dataChanged, time);
        if ((_levels & Reset) == 0)
            return;
        _control.Shift(bit);
        _unlatchedControl++;
    }

    private void BeginWrite(long time, uint before, uint changed)
    {
        _checks.EnableHold.Check(_clockRose, time);
        _checks.SelectSetup.Check(_selectChanged, time);

        // Table 1: RS counts only as CE falls, so moving it in mid-write changes nothing.
        uint select = _checks.SelectSetup.FitsInOneSample ? before ^ changed : before;
        Register register = (select & RegisterSelect) != 0 ? Register.Control : Register.Dot;
        if (register != _selected)
            _history.Abandoned();
        (_selected, _enableFell, _writeBits, _isWriteWhole) = (register, time, 0, true);
        if (register == Register.Control)
            _checks.PassThrough(_control.ChipsPassedThrough);
    }

    private void Latch(long time)
    {
        _history.Latched();
        if (_selected == Register.Dot && _unlatchedDots > 0)
        {
            _dots.Latch();
            (_unlatchedDots, _hasNewFace) = (0, true);
        }
        else if (_selected == Register.Control && _unlatchedControl > 0)
        {
            if (_isWriteWhole)
                _history.LatchingControl(time, _unlatchedControl);
            _history.LatchedControl(time, _control.Latch());
            _oscillator.Restart();
            (_unlatchedControl, _hasNewFace) = (0, true);
        }
    }

    private void MoveSidePins(long time, uint rose, uint fell)
    {
        if ((fell & Reset) != 0)
        {
            ResetControl();
            _resetFell = time;
        }

        if ((rose & Reset) != 0)
            _checks.ResetLow.Check(_resetFell, time);
        if (((rose | fell) & Blank) != 0)
        {
            _states.SetBlanked(time, 0, (rose & Blank) != 0);
            _history.Showed(time, _states.Unblanked, (rose & Blank) != 0);
            _states.Elapse(time);
        }

        if ((fell & OscillatorSelect) != 0)
        {
            _externalSince = time;
            _oscillator.Restart();
        }

        if ((rose & Oscillator) != 0 && (_levels & OscillatorSelect) == 0)
            _oscillator.ExternalEdge(time, _isAnyAwake);
    }

    private void ResetControl()
    {
        _control.Reset();
        _history.Reset();
        (_unlatchedControl, _hasNewFace) = (0, true);
    }

    private void ShowFace(long time)
    {
        _hasNewFace = false;
        _states.SetContent(time, Unblanked());
        _history.Showed(time, _states.Unblanked, (_levels & Blank) != 0);
        _states.Elapse(time);
    }

    private DotMatrixFace Unblanked()
    {
        byte[] lit = [.. _dots.Lit];
        byte[]? unknown = _dots.Unknown.AsSpan().ContainsAnyExcept((byte)0) ? [.. _dots.Unknown] : null;
        var chips = new ChipLight[_control.Count];
        _isAnyAwake = false;
        for (int chip = 0; chip < chips.Length; chip++)
        {
            chips[chip] = new(_control.Word0(chip), Duty: 1);
            _isAnyAwake |= chips[chip].Control0?.IsAwake != false;
            if (chips[chip].Brightness > 0)
                continue;
            Array.Clear(lit, chip * HcmsSheet.ColumnsPerChip, HcmsSheet.ColumnsPerChip);
            unknown?.AsSpan(chip * HcmsSheet.ColumnsPerChip, HcmsSheet.ColumnsPerChip).Clear();
        }

        return new(
            Panel, Options.Font ?? DotFont.Default, lit, unknown.AsSpan().ContainsAnyExcept((byte)0) ? unknown : null, chips);
    }
}
