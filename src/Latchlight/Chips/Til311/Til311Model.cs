using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// A bank of TIL311 digits that share their four data inputs. Each has a transparent latch, a decoder and two bare points.
/// </summary>
internal sealed class Til311Model : ChipModel
{
    private const uint Data = (1 << Til311Pin.DataBits) - 1;

    private readonly int?[] _latches;
    private readonly long[] _strobeFell;
    private readonly MinimumTime[] _strobeLow;
    private readonly MinimumTime _dataSetup;
    private readonly MinimumTime _dataHold;
    private readonly BlankedStates<HexFace> _states;
    private readonly HexDigit[] _digits;

    private UInt128 _levels;
    private long _dataChanged = Never, _strobeRose = Never, _start;
    private bool _wasLit;

    public Til311Model(Panel panel, ModelOptions options)
        : base(panel, options, tiedHigh: ((UInt128.One << (2 * panel.Count)) - 1) << Til311Pin.LeftPoint(0, panel.Count))
    {
        _latches = new int?[panel.Count];
        _strobeFell = [.. Enumerable.Repeat(Never, panel.Count)];
        _digits = [.. Enumerable.Repeat(new HexDigit(null, 1, false, false), panel.Count)];
        _strobeLow =
        [
            .. Enumerable.Range(0, panel.Count).Select(digit => Checks.Minimum(
                FindingCodes.StrobeShort, panel.Roles[Til311Pin.Strobe(digit)], Til311Timing.StrobeLow,
                $"The strobe of digit {digit + 1} was low for {{0}}", "Hold it low for longer.")),
        ];
        _dataSetup = Checks.Minimum(
            FindingCodes.DataSetup, null, Til311Timing.DataSetup, "The data changed {0} before a strobe rose",
            "Set the data before lowering the strobe, or hold the strobe low for longer.");
        _dataHold = Checks.Minimum(
            FindingCodes.DataHold, null, Til311Timing.DataHold, "The data changed {0} after a strobe rose",
            "Raise the strobe in a write of its own, and wait before changing the data.");
        _states = new(new(panel, [.. _digits]), panel.Count, Checks.SamplePeriod, Raise);
    }

    public override Face Face => _states.Now;

    private protected override void Adopt(long time, UInt128 levels, UInt128 pins)
    {
        _start = HasStarted ? _start : time;
        _levels = (_levels & ~pins) | (levels & pins);
        _states.SetContent(time, _states.Unblanked);
        Follow(time);
    }

    private protected override void Take(ReadOnlySpan<PinStep> steps)
    {
        UInt128 supplied = Supplied, forced = ForcedHigh;
        foreach (ref readonly PinStep step in steps)
        {
            UInt128 levels = (step.Levels & supplied) | forced, changed = levels ^ _levels;
            _levels = levels;
            CheckTiming(step.Picoseconds, changed);
            Follow(step.Picoseconds);
        }
    }

    private protected override void Elapse(long time) => _states.Elapse(time);

    private protected override void Release(long time) => _states.Release();

    private protected override void Forget(long time)
    {
        Array.Clear(_latches);
        Follow(time);
    }

    private protected override IEnumerable<Finding> Diagnose()
    {
        if (HasStarted && !_wasLit && Enumerable.Range(0, _latches.Length).All(IsBlanked))
        {
            yield return Fault.Warning(FindingCodes.Blanked, _start,
                "The blanking input was high, so no digit was ever lit. Drive it low or tie it to ground: "
                + "left open, it reads high.");
        }
    }

    private static bool Has(UInt128 pins, int pin) => ((uint)(pins >> pin) & 1) != 0;

    private bool IsBlanked(int digit) =>
        Has(_levels, Til311Pin.SharedBlank) || Has(_levels, Til311Pin.Blank(digit, _latches.Length));

    private void CheckTiming(long time, UInt128 changed)
    {
        for (int digit = 0; digit < _latches.Length; digit++)
        {
            if (!Has(changed, Til311Pin.Strobe(digit)))
                continue;
            if (!Has(_levels, Til311Pin.Strobe(digit)))
            {
                _strobeFell[digit] = time;
                continue;
            }

            _strobeLow[digit].Check(_strobeFell[digit], time);
            _dataSetup.Check(_dataChanged, time);
            _strobeRose = time;
        }

        if (((uint)changed & Data) == 0)
            return;
        _dataHold.Check(_strobeRose, time);
        _dataChanged = time;
    }

    private void Follow(long time)
    {
        int count = _latches.Length;
        bool isNew = false;
        for (int digit = 0; digit < count; digit++)
        {
            // "Terminal Functions": the latch follows the data while the strobe is low, whether or not the digit is blanked.
            if (!Has(_levels | Unknown, Til311Pin.Strobe(digit)))
                _latches[digit] = ((uint)Unknown & Data) == 0 ? (int)((uint)_levels & Data) : null;

            var shown = new HexDigit(
                _latches[digit], 1, !Has(_levels, Til311Pin.LeftPoint(digit, count)),
                !Has(_levels, Til311Pin.RightPoint(digit, count)));
            isNew |= shown != _digits[digit];
            _digits[digit] = shown;

            bool isBlanked = IsBlanked(digit);
            _wasLit |= !isBlanked && shown.Value is not null;
            _states.SetBlanked(time, digit, isBlanked);
        }

        if (isNew)
            _states.SetContent(time, new(Panel, [.. _digits]));
        _states.Elapse(time);
    }
}
