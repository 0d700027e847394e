using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Writes TIL311 digits. Any data line, strobe or blanking line may reach one digit, several or all.</summary>
internal sealed class Til311Lines
{
    public const int DataBits = 4;

    private readonly PinPort _port;
    private readonly Digit[] _digits;

    /// <summary>The digits that are latched together: those on one strobe, and those that have no strobe.</summary>
    private readonly Digit[][] _groups;

    private readonly Blanking[] _blankings;

    public Til311Lines(PinPort port)
    {
        _port = port;
        int[] indexes = [.. Enumerable.Range(0, port.Wiring.Panel.Count)];
        _digits = [.. indexes.Select(index => new Digit(port, index))];
        _groups = [.. _digits.GroupBy(digit => digit.Strobe).Select(group => group.ToArray())];

        // A line that reaches all digits is enough to dim them.
        OutputLine[] blanks = port.FindAll(PinKind.Blank);
        OutputLine? shared = Array.Find(blanks, line => line.Pins[0].Chip is null);
        int[] DigitsOn(OutputLine line) => [.. indexes.Where(index => line.Pins.Any(pin => (pin.Chip ?? index) == index))];
        _blankings = [.. blanks.Select(line => new Blanking(line, DigitsOn(line), Dims: shared is null || shared == line))];
        CanBlankAll = indexes.All(index => _blankings.Any(blanking => blanking.Digits.Contains(index)));
        CanDarkenEachDigit = indexes.All(index => _blankings.Any(blanking => blanking.Digits.SequenceEqual([index])));
        HasPwm = CanBlankAll && _blankings.All(blanking => !blanking.Dims || port.Transport.HasPwm(blanking.Line.Number));
    }

    public bool CanBlankAll { get; }

    public bool CanDarkenEachDigit { get; }

    /// <summary>Whether the transport can pulse the blanking lines by itself.</summary>
    public bool HasPwm { get; }

    /// <summary>Whether the points that a cell lights are wired.</summary>
    public bool HasPointsOf(int digit, HexCell cell) =>
        (!cell.LeftPoint || _digits[digit].LeftPoint is not null) && (!cell.RightPoint || _digits[digit].RightPoint is not null);

    /// <summary>Whether a blanking line reaches the digit, and reaches no digit that is to be lit.</summary>
    public bool CanDarken(int digit, HexCell[] cells)
    {
        foreach (Blanking blanking in _blankings)
        {
            if (blanking.Digits.Contains(digit) && blanking.AreAllDark(cells))
                return true;
        }

        return false;
    }

    /// <summary>Makes the next write reach every latch.</summary>
    public void Invalidate()
    {
        foreach (Digit digit in _digits)
            digit.Latched = null;
    }

    /// <param name="cells">The digits. A dark one that cannot be darkened shows 0.</param>
    /// <param name="litFraction">0 or 1, or with <see cref="HasPwm"/>, anything between.</param>
    public void Send(HexCell[] cells, double litFraction)
    {
        // Digits that are going dark do so before anything else changes.
        foreach (Blanking blanking in _blankings)
        {
            if (blanking.LitFraction(cells, litFraction) == 0)
                _port.Write(blanking.Line, true);
        }

        foreach (Digit[] group in _groups)
        {
            if (NeedsLatching(group, cells))
                Latch(group, cells);
            foreach (Digit digit in group)
            {
                _port.Write(digit.LeftPoint, !cells[digit.Index].LeftPoint);
                _port.Write(digit.RightPoint, !cells[digit.Index].RightPoint);
            }
        }

        SendBlanking(cells, litFraction);
    }

    public void SendBlanking(HexCell[] cells, double litFraction)
    {
        foreach (Blanking blanking in _blankings)
        {
            double fraction = blanking.LitFraction(cells, litFraction);
            if (fraction is > 0 and < 1)
                _port.WritePwm(blanking.Line, duty: 1 - fraction);
            else
                _port.Write(blanking.Line, fraction == 0);
        }
    }

    private bool NeedsLatching(Digit[] group, HexCell[] cells)
    {
        foreach (Digit digit in group)
        {
            int? value = cells[digit.Index].Value;
            if (digit.Latched != (value ?? 0) && (value is not null || !CanDarken(digit.Index, cells)))
                return true;
        }

        return false;
    }

    private void Latch(Digit[] group, HexCell[] cells)
    {
        // The data settles before the strobe falls: the latch is transparent, and would show every value on the way.
        foreach (Digit digit in group)
        {
            digit.Latched = null;
            int value = cells[digit.Index].Value ?? 0;
            for (int bit = 0; bit < DataBits; bit++)
                _port.Write(digit.Data[bit], ((value >> bit) & 1) != 0);
        }

        _port.Wait(Til311Timing.DataSetup);
        if (group[0].Strobe is { } strobe)
        {
            _port.Write(strobe, false);
            _port.Hold(strobe, 2 * Til311Timing.StrobeLow);
            _port.Write(strobe, true);
            _port.Hold(strobe, 2 * Til311Timing.DataHold);
        }

        foreach (Digit digit in group)
            digit.Latched = cells[digit.Index].Value ?? 0;
    }

    private sealed class Digit(PinPort port, int index)
    {
        public int Index => index;

        public OutputLine?[] Data { get; } =
            [.. Enumerable.Range(0, DataBits).Select(bit => port.Find(PinKind.Data, index, bit))];

        public OutputLine? Strobe { get; } = port.Find(PinKind.Strobe, index);

        public OutputLine? LeftPoint { get; } = port.Find(PinKind.LeftPoint, index);

        public OutputLine? RightPoint { get; } = port.Find(PinKind.RightPoint, index);

        /// <summary>The value in the latch, or null if it is unknown.</summary>
        public int? Latched { get; set; }
    }

    /// <param name="Line">A blanking line.</param>
    /// <param name="Digits">The digits that it reaches.</param>
    /// <param name="Dims">Whether it is also used to dim them.</param>
    private sealed record Blanking(OutputLine Line, int[] Digits, bool Dims)
    {
        public bool AreAllDark(HexCell[] cells)
        {
            foreach (int digit in Digits)
            {
                if (cells[digit].Value is not null)
                    return false;
            }

            return true;
        }

        public double LitFraction(HexCell[] cells, double wanted)
        {
            if (AreAllDark(cells))
                return 0;
            return Dims ? wanted : 1;
        }
    }
}
