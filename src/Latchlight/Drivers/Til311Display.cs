using System.Device.Gpio;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// Drives a bank of TIL311 digits that share their data lines. Without a PWM output, a timer dims it through BLANK.
/// </summary>
public sealed class Til311Display : DisplayDriver
{
    /// <summary>100 Hz: free of flicker, and slow enough for a thread to time.</summary>
    private const long DimmingNanoseconds = 10_000_000;

    private readonly HexCell[] _cells;
    private readonly HexCell[] _trial;
    private readonly int?[] _latched;
    private readonly Func<long> _pulse;
    private double _brightness = 1;
    private bool _isBlanked, _isInDarkPhase;

    /// <summary>Drives a bank from GPIO lines.</summary>
    /// <inheritdoc cref="DisplayDriver.Create" path="/param|/exception"/>
    public Til311Display(
        Panel panel, PinMap pins, GpioController? gpio = null, bool shouldDispose = true, DriverOptions? options = null)
        : base(Family.Til311, panel, null, pins, gpio, shouldDispose, options) =>
        (_cells, _trial, _latched, _pulse) = (new HexCell[Count], new HexCell[Count], new int?[Count], Pulse);

    /// <inheritdoc/>
    public override bool CanDim => Options.Dimmer is not null || CanBlankAll;

    /// <inheritdoc/>
    public override bool IsRefreshing => _brightness is > 0 and < 1;

    private int Count => Panel.Count;

    private bool CanBlankAll => Port.Has(Til311Pin.SharedBlank) || Enumerable.Range(0, Count).All(HasOwnBlank);

    private bool IsAllDark =>
        _isBlanked || _isInDarkPhase || _brightness == 0 || Array.TrueForAll(_cells, cell => cell.Value is null);

    /// <summary>Shows a value in hexadecimal, with leading zeros, as on an address or data bus.</summary>
    /// <exception cref="ArgumentException">The value has more digits than the bank.</exception>
    public void ShowHex(ulong value)
    {
        if (Count < 16 && value >> (4 * Count) != 0)
            throw new ArgumentException($"0x{value:X} has too many digits. The bank has {Count}.");
        using (Enter())
        {
            for (int digit = Count - 1; digit >= 0; digit--, value >>= 4)
                _cells[digit] = new((int)(value & 15));
            Send();
        }
    }

    /// <summary>Sets the two points of a digit, counted from 0 at the left, until the next text.</summary>
    /// <exception cref="ArgumentException">There is no such digit, or a point to be lit is not wired.</exception>
    public void SetPoints(int digit, bool left, bool right)
    {
        if ((uint)digit >= Count)
            throw new ArgumentException($"Digit {digit} does not exist. Use 0 to {Count - 1}.");
        if ((left && !Port.Has(Til311Pin.LeftPoint(digit, Count))) || (right && !Port.Has(Til311Pin.RightPoint(digit, Count))))
        {
            throw new ArgumentException(
                $"That point of digit {digit} is not wired. Add ldp{digit + 1} or rdp{digit + 1} to the pins.");
        }

        using (Enter())
        {
            _cells[digit] = _cells[digit] with { LeftPoint = left, RightPoint = right };
            Send();
        }
    }

    /// <summary>Blanks every digit, or shows them again. The latches keep their values, and the points stay lit.</summary>
    /// <exception cref="NotSupportedException">Some digit has no blanking line.</exception>
    public void SetBlanked(bool isBlanked)
    {
        RequireBlanking();
        using (Enter())
        {
            _isBlanked = isBlanked;
            Send();
        }
    }

    private protected override bool TryShow(ReadOnlySpan<char> text, Alignment alignment)
    {
        if (!TryPlace(text, alignment) || FirstUnwiredPoint() >= 0)
            return false;

        // Where digits cannot be dark one by one, a number may still be padded with zeros.
        int first = Array.FindIndex(_trial, cell => cell.Value is not null);
        for (int digit = 0; digit < Count; digit++)
        {
            if (_trial[digit].Value is null && !HasOwnBlank(digit)
                && (first < 0 ? !CanBlankAll : digit > first || alignment != Alignment.Right))
            {
                return false;
            }
        }

        _trial.CopyTo(_cells, 0);
        Send();
        return true;
    }

    private protected override ArgumentException WhyNot(ReadOnlySpan<char> text) =>
        !TryPlace(text, Alignment.Left) ? HexText.TooLong(text, Panel)
        : FirstUnwiredPoint() is >= 0 and var digit
            ? new($"The point beside digit {digit + 1} is not wired. Add ldp{digit + 1} or rdp{digit + 1} to the pins.")
        : new($"{Printable.Quote(text)} leaves a digit dark, which needs its own blanking line. "
            + $"Add blank1 to blank{Count} to the pins, or fill all {Count} digits.");

    private protected override void ShowOverflow()
    {
        Array.Fill(_cells, new(0xE));
        Send();
    }

    private protected override ScrollPlan PlanScroll(string text, bool byColumn)
    {
        var cells = new HexCell[HexText.Read(text, [])];
        HexText.Read(text, cells);
        if (Array.Exists(cells, cell => cell.Value is null) && !Enumerable.Range(0, Count).All(HasOwnBlank))
        {
            throw new ArgumentException(
                $"{Printable.Quote(text)} has a dark digit, which would scroll by as 0. Add blank1 to blank{Count} to the pins.");
        }

        return new(cells.Length, Count, StepsPerCharacter: 1, step =>
        {
            for (int digit = 0; digit < Count; digit++)
                _cells[digit] = cells.ElementAtOrDefault(step + 1 - Count + digit);
            MovePointsToWiredSide(_cells);
            Send();
        });
    }

    private protected override void Dim(double fraction)
    {
        RequireBlanking();
        _brightness = fraction;

        // A dark phase runs to its end, or a program that sets the brightness often would keep the digits lit.
        _isInDarkPhase &= IsRefreshing;
        Send();
    }

    private protected override void Darken()
    {
        Array.Clear(_cells);
        Send();
    }

    private protected override void Resend()
    {
        Array.Clear(_latched);
        Send();
    }

    private protected override void Settle()
    {
        _isInDarkPhase = false;
        SendBlanking();
    }

    private bool HasOwnBlank(int digit) => Port.Has(Til311Pin.Blank(digit, Count));

    private void RequireBlanking()
    {
        if (!CanBlankAll)
            throw new NotSupportedException("A TIL311 is dimmed and darkened through its blanking input. Add blank to the pins.");
    }

    private bool TryPlace(ReadOnlySpan<char> text, Alignment alignment)
    {
        int length = HexText.Read(text, []);
        if (length > Count)
            return false;
        Array.Clear(_trial);
        HexText.Read(text, _trial.AsSpan(alignment.Indent(Count - length)));
        MovePointsToWiredSide(_trial);
        return true;
    }

    /// <summary>The right point of one digit and the left point of the next stand in the same gap.</summary>
    private void MovePointsToWiredSide(HexCell[] cells)
    {
        for (int digit = 0; digit + 1 < Count; digit++)
        {
            if (cells[digit].RightPoint && !Port.Has(Til311Pin.RightPoint(digit, Count))
                && Port.Has(Til311Pin.LeftPoint(digit + 1, Count)))
            {
                cells[digit] = cells[digit] with { RightPoint = false };
                cells[digit + 1] = cells[digit + 1] with { LeftPoint = true };
            }
        }
    }

    private int FirstUnwiredPoint()
    {
        for (int digit = 0; digit < Count; digit++)
        {
            if ((_trial[digit].LeftPoint && !Port.Has(Til311Pin.LeftPoint(digit, Count)))
                || (_trial[digit].RightPoint && !Port.Has(Til311Pin.RightPoint(digit, Count))))
            {
                return digit;
            }
        }

        return -1;
    }

    private void Send()
    {
        if (IsAllDark)
            Port.Write(Til311Pin.SharedBlank, true);
        for (int digit = 0; digit < Count; digit++)
        {
            // A digit that is going dark does so before anything else changes. One that cannot shows 0.
            if (_cells[digit].Value is null)
                Port.Write(Til311Pin.Blank(digit, Count), true);
            if (_latched[digit] != (_cells[digit].Value ?? 0) && (_cells[digit].Value is not null || !HasOwnBlank(digit)))
                Latch(digit, _cells[digit].Value ?? 0);
            Port.Write(Til311Pin.LeftPoint(digit, Count), !_cells[digit].LeftPoint);
            Port.Write(Til311Pin.RightPoint(digit, Count), !_cells[digit].RightPoint);
        }

        SendBlanking();
        if (IsRefreshing)
            StartTimer(Port.Clock.Nanoseconds + (long)(_brightness * DimmingNanoseconds), _pulse);
    }

    private void Latch(int digit, int value)
    {
        int strobe = Til311Pin.Strobe(digit);
        _latched[digit] = null;

        // The data settles before the strobe falls: the latch is transparent, and would show every step on the way.
        for (int bit = 0; bit < Til311Pin.DataBits; bit++)
            Port.Write(bit, ((value >> bit) & 1) != 0);
        Port.Wait(Til311Timing.DataSetup);
        Port.Write(strobe, false);
        Port.Hold(strobe, 2 * Til311Timing.StrobeLow);
        Port.Write(strobe, true);
        Port.Hold(strobe, 2 * Til311Timing.DataHold);
        _latched[digit] = value;
    }

    private void SendBlanking()
    {
        bool isAllDark = IsAllDark;
        Port.Write(Til311Pin.SharedBlank, isAllDark);
        for (int digit = 0; digit < Count; digit++)
        {
            Port.Write(
                Til311Pin.Blank(digit, Count), _cells[digit].Value is null || (isAllDark && !Port.Has(Til311Pin.SharedBlank)));
        }
    }

    private long Pulse()
    {
        _isInDarkPhase = IsRefreshing && !_isInDarkPhase;
        SendBlanking();
        return Port.Clock.Nanoseconds
            + (long)((!IsRefreshing ? 1 : _isInDarkPhase ? 1 - _brightness : _brightness) * DimmingNanoseconds);
    }
}
