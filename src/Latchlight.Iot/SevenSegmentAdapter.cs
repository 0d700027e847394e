using Iot.Device.Display;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Iot;

/// <summary>An M5450 display as dotnet/iot's <see cref="ISevenSegmentDisplay"/>. Each write shows at once.</summary>
public sealed class SevenSegmentAdapter : ISevenSegmentDisplay, IDisposable
{
    private readonly M5450Display _display;
    private readonly bool _shouldDispose;
    private readonly Segments[] _digits;
    private readonly Lock _lock = new();

    /// <summary>Adapts a driver.</summary>
    /// <param name="display">The driver.</param>
    /// <param name="shouldDispose">Whether to dispose the driver with the adapter.</param>
    /// <exception cref="ArgumentException">The display is a bare chip, with no digits.</exception>
    public SevenSegmentAdapter(M5450Display display, bool shouldDispose = true)
    {
        ArgumentNullException.ThrowIfNull(display);
        if (display.Panel.Characters == 0)
            throw new ArgumentException($"The {display.Panel} has no digits. Give its panel a board.");
        _display = display;
        _shouldDispose = shouldDispose;
        _digits = new Segments[display.Panel.Characters];
    }

    /// <summary>The digits of all the modules.</summary>
    public int NumberOfDigits => _digits.Length;

    /// <summary>Whether the colon is lit, on a display that has one. It stays so while digits change.</summary>
    public bool IsColonLit
    {
        get;
        set
        {
            lock (_lock)
            {
                field = value;
                Write<Segment>([], 0, static segment => segment);
            }
        }
    }

    /// <summary>The segments of a digit, counted from 0 at the left.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such digit.</exception>
    public Segment this[int address]
    {
        get
        {
            CheckRange(address, 1);
            return (Segment)(_digits[address] & ~Segments.Colon);
        }

        set => Write([value], address);
    }

    /// <summary>Shows segments, starting at a digit. The other digits stay as they are.</summary>
    /// <exception cref="ArgumentOutOfRangeException">They reach past the last digit.</exception>
    public void Write(ReadOnlySpan<Segment> digits, int startAddress = 0) =>
        Write(digits, startAddress, static segment => segment);

    /// <summary>Shows characters, starting at a digit. The other digits stay as they are.</summary>
    /// <exception cref="ArgumentOutOfRangeException">They reach past the last digit.</exception>
    public void Write(ReadOnlySpan<Font> characters, int startAddress = 0) =>
        Write(characters, startAddress, static character => (Segment)character);

    /// <inheritdoc/>
    public void Dispose()
    {
        if (_shouldDispose)
            _display.Dispose();
    }

    private void CheckRange(int address, int count)
    {
        if (address < 0 || count > _digits.Length - address)
            throw new ArgumentOutOfRangeException(nameof(address), $"{count} digits from {address} overrun {_digits.Length}.");
    }

    private void Write<T>(ReadOnlySpan<T> digits, int start, Func<T, Segment> segmentsOf)
    {
        CheckRange(start, digits.Length);
        lock (_lock)
        {
            // Both libraries number A to G and the point from the lowest bit.
            for (int index = 0; index < digits.Length; index++)
                _digits[start + index] = (Segments)segmentsOf(digits[index]);
            foreach (ref Segments digit in _digits.AsSpan())
                digit = IsColonLit ? digit | Segments.Colon : digit & ~Segments.Colon;
            _display.ShowSegments(_digits);
        }
    }
}
