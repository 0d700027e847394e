using System.Drawing;
using Iot.Device.CharacterLcd;
using Latchlight.Drivers;
using Latchlight.Faces;

namespace Latchlight.Iot;

/// <summary>
/// An HCMS display as dotnet/iot's <see cref="ICharacterLcd"/>. Each write shows at once. As on an HD44780, text past the end of
/// a row is not seen, and the codes 0 to 15 are the custom characters. Other codes are Unicode, in the driver's font.
/// </summary>
public sealed class CharacterLcdAdapter : ICharacterLcd
{
    private const int CustomCharacters = 8, BottomRow = 1 << (Glyph.Height - 1), FullColumn = (1 << Glyph.Height) - 1;

    private readonly HcmsDisplay _display;
    private readonly bool _shouldDispose;
    private readonly char[] _cells;
    private readonly byte[] _columns;
    private readonly byte[] _custom = new byte[CustomCharacters * Glyph.Width];
    private readonly Lock _lock = new();
    private int _left, _top;

    /// <summary>Adapts a driver.</summary>
    /// <param name="display">The driver. Its panel's lines are the rows.</param>
    /// <param name="shouldDispose">Whether to dispose the driver with the adapter.</param>
    public CharacterLcdAdapter(HcmsDisplay display, bool shouldDispose = true)
    {
        ArgumentNullException.ThrowIfNull(display);
        _display = display;
        _shouldDispose = shouldDispose;
        _cells = [.. Enumerable.Repeat(' ', display.Panel.Characters)];
        _columns = new byte[_cells.Length * Glyph.Width];
        Size = new(display.Panel.Characters / display.Panel.Lines, display.Panel.Lines);
    }

    /// <summary>The characters of a row, and the rows.</summary>
    public Size Size { get; }

    /// <summary>Eight, as on an HD44780.</summary>
    public int NumberOfCustomCharactersSupported => CustomCharacters;

    /// <summary>
    /// Always false, as on an LCD with no backlight pin. An LCD can be read unlit, so setting it darkens nothing.
    /// </summary>
    public bool BacklightOn
    {
        get => false;
        set { }
    }

    /// <summary>Whether the display is awake. Asleep, it keeps its text.</summary>
    public bool DisplayOn
    {
        get => _display.Control0.IsAwake;
        set
        {
            if (value)
                _display.Wake();
            else
                _display.Sleep();
        }
    }

    /// <summary>Whether the bottom row of dots is lit at the cursor.</summary>
    public bool UnderlineCursorVisible
    {
        get;
        set
        {
            field = value;
            Write([]);
        }
    }

    /// <summary>
    /// Whether the character at the cursor is shown inverted. It does not blink: the chip has no timer for that.
    /// </summary>
    public bool BlinkingCursorVisible
    {
        get;
        set
        {
            field = value;
            Write([]);
        }
    }

    /// <summary>Clears the text, and moves the cursor to the top left.</summary>
    public void Clear()
    {
        lock (_lock)
        {
            Array.Fill(_cells, ' ');
            SetCursorPosition(0, 0);
        }
    }

    /// <summary>Defines a custom character, which changes wherever it is shown.</summary>
    /// <param name="location">Its code, from 0 to 7.</param>
    /// <param name="characterMap">Eight rows from the top, with bit 4 at the left. The eighth has no LEDs.</param>
    /// <exception cref="ArgumentException">There is no such code, or there are not eight rows.</exception>
    public void CreateCustomCharacter(int location, ReadOnlySpan<byte> characterMap)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)location, (uint)CustomCharacters, nameof(location));
        ArgumentOutOfRangeException.ThrowIfNotEqual(characterMap.Length, Glyph.Height + 1, nameof(characterMap));
        lock (_lock)
        {
            for (int x = 0; x < Glyph.Width; x++)
            {
                int column = 0;
                for (int y = 0; y < Glyph.Height; y++)
                    column |= ((characterMap[y] >> (Glyph.Width - 1 - x)) & 1) << y;
                _custom[(location * Glyph.Width) + x] = (byte)column;
            }

            Send();
        }
    }

    /// <inheritdoc cref="CreateCustomCharacter(int, ReadOnlySpan{byte})"/>
    public void CreateCustomCharacter(int location, byte[] characterMap) =>
        CreateCustomCharacter(location, characterMap.AsSpan());

    /// <summary>
    /// Moves the cursor to a column and a row, counted from 0. A column past the end is out of sight, as on an LCD.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The column is negative, or there is no such row.</exception>
    public void SetCursorPosition(int left, int top)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(left);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)top, (uint)Size.Height, nameof(top));
        lock (_lock)
        {
            (_left, _top) = (left, top);
            Send();
        }
    }

    /// <summary>Writes text at the cursor, and moves it on. A character that the font lacks shows as a question mark.</summary>
    public void Write(ReadOnlySpan<char> text)
    {
        lock (_lock)
        {
            foreach (char character in text[..Math.Clamp(Size.Width - _left, 0, text.Length)])
                _cells[(_top * Size.Width) + _left++] = character < 2 * CustomCharacters ? character : Showable(character);
            Send();
        }
    }

    /// <inheritdoc cref="Write(ReadOnlySpan{char})"/>
    public void Write(string text) => Write(text.AsSpan());

    /// <inheritdoc cref="Write(ReadOnlySpan{char})"/>
    public void Write(char[] text) => Write(text.AsSpan());

    /// <inheritdoc/>
    public void Dispose()
    {
        if (_shouldDispose)
            _display.Dispose();
    }

    /// <summary>A program written for an LCD expects every code to show something, and none to throw.</summary>
    private char Showable(char character)
    {
        try
        {
            return _display.Font.Render([character], []) == 1 ? character : '?';
        }
        catch (ArgumentException)
        {
            return '?';
        }
    }

    private void Send()
    {
        Span<Glyph> glyph = [default];
        for (int cell = 0; cell < _cells.Length; cell++)
        {
            if (_cells[cell] < 2 * CustomCharacters)
                glyph[0] = Glyph.FromColumns(_custom.AsSpan(_cells[cell] % CustomCharacters * Glyph.Width, Glyph.Width));
            else
                _display.Font.Render([_cells[cell]], glyph);

            bool isCursor = _left < Size.Width && cell == (_top * Size.Width) + _left;
            int underline = isCursor && UnderlineCursorVisible ? BottomRow : 0;
            int inverse = isCursor && BlinkingCursorVisible ? FullColumn : 0;
            for (int x = 0; x < Glyph.Width; x++)
                _columns[(cell * Glyph.Width) + x] = (byte)((glyph[0].Column(x) ^ inverse) | underline);
        }

        _display.ShowColumns(_columns);
    }
}
