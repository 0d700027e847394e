using System.Globalization;

namespace Latchlight.Firmata;

/// <summary>Firmata's pin modes.</summary>
internal enum PinMode : byte
{
    Input = 0,
    Output = 1,
    Analog = 2,
    Pwm = 3,
    PullUp = 11,
}

/// <summary>The pins of a board, as the board itself lists them.</summary>
internal sealed class BoardPins
{
    /// <summary>Ends a pin's modes in the list of capabilities, and marks a digital pin in the analog mapping.</summary>
    private const byte None = 0x7F;

    /// <summary>For each pin, the resolution in bits of each of its modes.</summary>
    private readonly List<Dictionary<PinMode, int>> _modes = [];

    /// <summary>The number of each analog pin, as in A0.</summary>
    private readonly Dictionary<int, int> _analogNumbers;

    /// <param name="capabilities">The body of the reply to a capability query.</param>
    /// <param name="analogMapping">The body of the reply to a mapping query. Without it, analog pins count up from A0.</param>
    public BoardPins(ReadOnlySpan<byte> capabilities, byte[]? analogMapping)
    {
        Dictionary<PinMode, int> modes = [];
        for (int index = 0; index < capabilities.Length; index++)
        {
            if (capabilities[index] == None)
            {
                _modes.Add(modes);
                modes = [];
            }
            else if (++index < capabilities.Length)
            {
                modes[(PinMode)capabilities[index - 1]] = capabilities[index];
            }
        }

        IEnumerable<(int Pin, int Number)> analogPins = analogMapping is null
            ? Enumerable.Range(0, Count).Where(pin => Has(pin, PinMode.Analog)).Select((pin, number) => (pin, number))
            : analogMapping.Select((number, pin) => (pin, number: (int)number)).Where(each => each.number != None);
        _analogNumbers = analogPins.ToDictionary();
    }

    public int Count => _modes.Count;

    /// <summary>Whether the firmware keeps D0 and D1 for a hardware serial port, as on an Uno, a Nano or a Mega.</summary>
    public bool HasSerialPins => !Has(0, PinMode.Output) && !Has(1, PinMode.Output);

    public bool Has(int pin, PinMode mode) => pin >= 0 && pin < Count && _modes[pin].ContainsKey(mode);

    public int MaxPwm(int pin) => (1 << Math.Clamp(_modes[pin][PinMode.Pwm], 1, 14)) - 1;

    public string NameOf(int pin) => _analogNumbers.TryGetValue(pin, out int number) ? $"A{number}" : $"D{pin}";

    /// <exception cref="SettingException">The name is not that of a pin, or the board lacks that pin.</exception>
    public int Find(string name)
    {
        string text = name.Trim().ToUpperInvariant();
        string digits = text is ['A' or 'D', ..] ? text[1..] : text;
        if (!int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            throw new SettingException(Setting.GpioLines, $"{Printable.Quote(name)} is not a pin's name. Write it as D6 or A0.");
        if (text[0] != 'A')
            return number;
        if (!_analogNumbers.ContainsValue(number))
            throw Missing(text);
        return _analogNumbers.First(pin => pin.Value == number).Key;
    }

    /// <exception cref="SettingException">The pin cannot be a digital output.</exception>
    public void RequireDigital(int pin)
    {
        if (Has(pin, PinMode.Output))
            return;
        if (pin < 0 || pin >= Count)
            throw Missing($"D{pin}");
        string cause = pin < 2 ? "carries the serial port, which reaches the board" : "is not a digital pin on this board";
        throw new SettingException(Setting.GpioLines, $"{NameOf(pin)} {cause}. Use {Usable()}.");
    }

    private SettingException Missing(string name) => new(Setting.GpioLines, $"This board has no pin {name}. Use {Usable()}.");

    private string Usable() => string.Join(" or ", Enumerable.Range(0, Count).Where(pin => Has(pin, PinMode.Output))
        .Select(NameOf).GroupBy(name => name[0]).Select(names => $"{names.First()} to {names.Last()}"));
}
