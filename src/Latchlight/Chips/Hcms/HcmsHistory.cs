using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// Follows an HCMS's writes and faces, and says why a display that broke no timing limit is still dark or garbled.
/// </summary>
internal sealed class HcmsHistory(Panel panel, ControlChain control, DotRegister dots, CheckList checks, bool isFromPowerUp)
{
    /// <summary>Longer than firmware takes between the steps of its start-up, or between raising CE and lowering CLK.</summary>
    private const long Patience = 10_000_000_000;

    private const string LatchRule =
        "A write takes effect only when CE is high and CLK is low. Use SPI mode 0, or lower CLK after each write.";

    private readonly Tally _short = checks.Counter(FindingCodes.ControlShort, Severity.Warning);
    private readonly Tally _ragged = checks.Counter(FindingCodes.ControlLength, Severity.Warning);
    private readonly Tally _reserved = checks.Counter(FindingCodes.ControlReserved, Severity.Error);
    private readonly Tally _random = checks.Counter(FindingCodes.RandomDots, Severity.Warning);
    private readonly Tally _lost = checks.Counter(FindingCodes.NotLatched, Severity.Error, "clk");
    private (long Time, long Bits) _longestDots;
    private long? _firstDots, _dotsWhileAsleep, _writeDuringReset, _firstUnlatched;
    private long _lastWrite, _lastControl, _dotWrites, _unlatchedWrites, _word0Bits;
    private bool _wasReset, _wasWoken, _wasLit, _wasSurelyLit, _hadContent, _hasLatched, _showsRandomDots;

    private IEnumerable<ControlWord0?> Words => Enumerable.Range(0, control.Count).Select(control.Word0);

    /// <summary>CE rose after some clocks. A write is whole if the capture holds its start.</summary>
    public void Wrote(long time, bool isControl, long bits, bool isWhole, bool isInReset)
    {
        (_lastWrite, _firstUnlatched, _unlatchedWrites) = (time, _firstUnlatched ?? time, _unlatchedWrites + 1);
        _writeDuringReset = isInReset ? _writeDuringReset ?? time : null;
        if (isControl)
            return;

        (_firstDots, _dotWrites) = (_firstDots ?? time, _dotWrites + 1);

        // One that was put to sleep may have been awake before the capture began.
        if (!_wasWoken && (isFromPowerUp || _wasReset) && _dotsWhileAsleep is null && Words.All(word => word?.IsAwake == false))
            _dotsWhileAsleep = time;
        if (bits > _longestDots.Bits && (isWhole || bits >= control.Count * HcmsSheet.DotBitsPerChip))
            _longestDots = (time, bits);
    }

    /// <summary>The other register was selected while a write was still waiting for its latch.</summary>
    public void Abandoned()
    {
        if (_firstUnlatched is { } time && _lost.Add(time))
        {
            _lost.Message =
                $"CLK stayed high from the end of one write to the start of the next, so the first was not latched. {LatchRule}";
        }
    }

    public void Reset() => _wasReset = true;

    public void Latched() => (_firstUnlatched, _unlatchedWrites, _hasLatched) = (null, 0, true);

    /// <summary>Called before the latch, while the ICs are in the modes in which the bits were sent.</summary>
    public void LatchingControl(long time, long bits)
    {
        // Where the mode was set before the capture began, an earlier word that was sent for each IC suggests serial mode.
        long needed = Math.Max(control.BitsToReachAll, control.IsSimultaneous(control.Count - 1) is null ? _word0Bits : 0);
        _word0Bits = control.HoldsWord0 ? Math.Min(Math.Max(bits / 8, needed / 8), control.Count) * 8 : 0;
        if (bits < 8 || (bits < needed && control.HoldsWord0))
        {
            if (_short.Add(time))
            {
                _short.Message =
                    $"A control word was sent with {bits} bits, and the chain needs {needed}: each IC in serial mode keeps "
                        + "8 for itself. Send the word once for each IC within one CE-low period.";
            }
        }
        else if (bits % 8 != 0 && _ragged.Add(time))
        {
            _ragged.Message =
                $"A control write had {bits} bits, and a word has 8. The ICs keep the last bits sent. Send whole bytes.";
        }
    }

    public void LatchedControl(long time, byte? reserved)
    {
        _lastControl = time;
        _wasWoken |= Words.Any(word => word?.IsAwake == true);
        if (reserved is { } word && _reserved.Add(time))
        {
            _reserved.Message = $"Control word 1 was 0x{word:X2}, but its bits 6 to 2 must be 0. For brightness, clear bit 7. "
                + "Also check that RS is low for dots, and that bytes go most significant bit first.";
        }
    }

    public void Showed(long time, DotMatrixFace unblanked, bool isBlanked)
    {
        _hadContent = _hadContent || dots.Lit.AsSpan().ContainsAnyExcept((byte)0);
        _wasLit = _wasLit || (!isBlanked && unblanked.LitColumns.ContainsAnyExcept((byte)0));
        _wasSurelyLit = _wasSurelyLit || (_wasLit && !isBlanked && unblanked.Chips.Any(chip => chip.Control0?.Brightness > 0));
        bool showsRandomDots = isFromPowerUp && !isBlanked && !unblanked.UnknownColumns.IsEmpty;
        if (showsRandomDots && !_showsRandomDots && _random.Add(time))
        {
            _random.Message = "An IC was lit before all its dots were written, so it showed the random dots of power-up. "
                + $"Write all {control.Count * HcmsSheet.DotBitsPerChip} bits before waking it.";
        }

        _showsRandomDots = showsRandomDots;
    }

    public IEnumerable<Finding> Diagnose(long now, bool isBlanked, bool isInReset, bool isCut) =>
        WhyDark(now, isBlanked, isInReset, isCut).Concat(WhyGarbled());

    private IEnumerable<Finding> WhyDark(long now, bool isBlanked, bool isInReset, bool isCut)
    {
        bool isOver = now - _lastWrite > Patience;
        if (_firstUnlatched is { } unlatched && (isOver || (_unlatchedWrites > 1 && !_hasLatched)))
        {
            yield return Fault.Error(
                FindingCodes.NotLatched, unlatched, $"CLK rests high, as in SPI mode 2 or 3. {LatchRule}", "clk");
        }

        if (isInReset && _writeDuringReset is { } held && !(isCut && _dotWrites <= 1))
        {
            yield return Fault.Error(FindingCodes.ResetHeld, held,
                "RESET stayed low, which keeps the display asleep and discards control words. "
                + "Drive it high, or tie it to VLOGIC.", "reset");
        }

        // The datasheet's start-up writes dots first and wakes afterwards, so a capture that stops in between shows no fault.
        bool stoppedInStartUp = (isCut && _dotWrites <= 1) || (!_hadContent && _hasLatched && (isCut || !isOver));
        if (_dotsWhileAsleep is { } asleep && !_wasWoken && !stoppedInStartUp)
        {
            yield return Fault.Error(FindingCodes.Asleep, asleep,
                "Dots were written, but no IC was ever woken, so the display stayed dark. With RS high, send control word 0 with "
                + $"bit 6 set, such as 0x4D, once for each IC ({control.Count} here).");
        }

        if (_firstDots is not { } first)
            yield break;
        if (isBlanked && !_wasLit)
        {
            yield return Fault.Warning(FindingCodes.Blanked, first,
                "BLANK was high, so nothing was ever lit. Drive it low, or tie it to ground.", "blank");
        }

        if (!_wasSurelyLit && Words.Any(word => word?.IsAwake == true) && Words.All(word => word?.Brightness == 0))
        {
            yield return Fault.Warning(FindingCodes.BrightnessZero, _lastControl,
                "The display is awake, but its PWM setting is 0, so it is dark. Set bits 3 to 0 of control word 0, as in 0x4D.");
        }
    }

    private IEnumerable<Finding> WhyGarbled()
    {
        int chain = control.Count * HcmsSheet.DotBitsPerChip;
        (long time, long bits) = _longestDots;
        if (bits > 0 && bits != chain && (isFromPowerUp || bits >= HcmsSheet.DotBitsPerChip))
        {
            string effect = bits < chain
                ? "The old picture moves left instead of being replaced"
                : "The first bits fall off the left end";
            yield return Fault.Warning(FindingCodes.ChainLength, time,
                $"The longest dot write was {bits} bits, and {panel} holds {chain}. {effect}. "
                + $"Send {chain / 8} bytes, five for each character, or correct the part or the count.");
        }

        if (dots.UsedSpareRow && !dots.UsedTopRow && bits % 8 == 0 && _firstDots is { } first)
        {
            yield return Fault.Warning(FindingCodes.BitsReversed, first,
                "The dots use bit 7, which has no LED, and never bit 0, the top row. "
                + "The bytes are probably sent in reverse order, least significant bit first, which turns the text upside down. "
                + "Send the most significant bit first.");
        }

        ControlWord0[] known = [.. Words.OfType<ControlWord0>()];
        if (known.Distinct().Count() > 1)
        {
            string sleeping = known.Any(word => !word.IsAwake) && panel.Part.Chips > 1
                ? " The right half of a package takes its oscillator from the left, so it may stay dark too."
                : "";
            string words = string.Join(", ", Words.Take(8).Select(word => word?.ToString() ?? "unknown"))
                + (control.Count > 8 ? ", …" : "");
            yield return Fault.Warning(FindingCodes.ChipsDiffer, _lastControl,
                $"The ICs were left with different values of control word 0 ({words}, from the left), so only some are woken "
                + $"or dimmed. Send the word {control.Count} times within one CE-low period.{sleeping}");
        }

        if (known.Length < control.Count)
        {
            yield return Fault.Warning(FindingCodes.ControlUnseen, _firstDots ?? _lastControl,
                $"The capture does not show control word 0 reaching {control.Count - known.Length} of the {control.Count} ICs, "
                + "so they are drawn as if awake. If the display is dark, capture from power-on and decode with --power-up.");
        }
    }
}
