using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>
/// Follows the bursts that firmware sends, for two faults that the chip cannot notice and that need no long pause.
/// </summary>
internal sealed class M5450Bursts
{
    private const int PaddedClocks = 40, PeriodsInRest = 16;

    private ulong _bits;
    private int _clocks;
    private long _start, _short, _misaligned, _firstShort, _firstMisaligned;
    private bool _isReversalRuledOut;

    public void Add(BusClock clock, long gap, long usualPeriod)
    {
        if ((clock.Interrupted & clock.Enabled) != 0 || (usualPeriod > 0 && gap > PeriodsInRest * usualPeriod))
            EndBurst();
        _start = _clocks == 0 ? clock.Time : _start;
        (_bits, _clocks) = ((_bits << 1) | (clock.Data ? 1UL : 0), Math.Min(_clocks + 1, PaddedClocks + 1));
    }

    public IEnumerable<Finding> Diagnose(bool hasShortFrames)
    {
        var all = (M5450Bursts)MemberwiseClone();
        all.EndBurst();
        if (all._short > 2 && !hasShortFrames)
        {
            yield return Fault.Warning(FindingCodes.FrameLength, all._firstShort,
                $"{all._short} bursts had only 34 or 35 clocks, and a frame needs 36: a start bit and 35 data bits. "
                + "Each latches late, and takes the start of the next with it. Add clocks with DATA low.");
        }

        if (all._misaligned > 0 && !all._isReversalRuledOut)
        {
            yield return Fault.Warning(FindingCodes.BitsReversed, all._firstMisaligned,
                "Each write of five bytes is a padded frame only if its bytes are read in reverse, so they are probably "
                + "sent least significant bit first. Send the most significant bit first.");
        }
    }

    /// <summary>Whether 40 bits are a start bit and 35 more, with four zeros before or after.</summary>
    private static bool IsPadded(ulong bits) =>
        bits >> M5450Sheet.DataBits == 1 || (bits >> (PaddedClocks - 1) == 1 && (bits & 15) == 0);

    private static ulong ReverseEachByte(ulong bits)
    {
        ulong reversed = 0;
        for (int bit = 0; bit < PaddedClocks; bit++)
            reversed |= ((bits >> bit) & 1) << (bit ^ 7);
        return reversed;
    }

    private void EndBurst()
    {
        if (_clocks is M5450Sheet.DataBits or M5450Sheet.DataBits - 1 && _bits >> (_clocks - 1) == 1 && _short++ == 0)
            _firstShort = _start;
        if (_clocks == PaddedClocks && _bits != 0)
        {
            _isReversalRuledOut |= !IsPadded(ReverseEachByte(_bits));
            if (!IsPadded(_bits) && _misaligned++ == 0)
                _firstMisaligned = _start;
        }

        (_bits, _clocks) = (0, 0);
    }
}
