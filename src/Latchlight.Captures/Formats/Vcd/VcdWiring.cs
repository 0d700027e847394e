namespace Latchlight.Captures.Formats.Vcd;

/// <summary>For one pass, the wanted wires behind each identifier code.</summary>
internal sealed class VcdWiring
{
    /// <summary>The length of <see cref="ByTwoBytes"/>.</summary>
    public const int TwoByteValues = 1 << 16;

    /// <summary>An entry of <see cref="ByTwoBytes"/> has two flags, and above them a <see cref="Change.Code"/>.</summary>
    public const int IsWanted = 1, IsUsual = 2, CodeShift = 2;

    private readonly int[] _firstSignals;
    private readonly int[] _firstWires;
    private readonly int[] _signals;

    public VcdWiring(VcdHeader header, int[] signals)
    {
        Codes = header.Codes;
        MaxTicks = header.Clock.Scale.MaxTicks;
        HeaderHasEnd = header.HasEnd;
        _signals = signals;
        _firstSignals = header.FirstSignals;
        _firstWires = Array.ConvertAll(_firstSignals, FirstWireFrom);
        for (byte character = (byte)'!'; character <= '~'; character++)
        {
            ByTwoBytes[(character << 8) | '0'] = EffectOf(character, Change.Low);
            ByTwoBytes[(character << 8) | '1'] = EffectOf(character, Change.High);
        }

        int FirstWireFrom(int signal) => Array.BinarySearch(signals, signal) is var at && at < 0 ? ~at : at;
    }

    public VcdCodes Codes { get; }

    public long MaxTicks { get; }

    /// <inheritdoc cref="VcdHeader.HasEnd"/>
    public bool HeaderHasEnd { get; }

    /// <summary>
    /// What a change such as <c>1!</c> does, by its two bytes as a little-endian number. The entry is 0 for any other bytes, and
    /// where the code is a vector's or was never declared.
    /// </summary>
    public int[] ByTwoBytes { get; } = new int[TwoByteValues];

    public (int First, int End) WiresOf(int code) => (_firstWires[code], _firstWires[code + 1]);

    /// <summary>Which digit of a value, counted from the right, belongs to a wire.</summary>
    public int PlaceOf(int code, int wire) => _signals[wire] - _firstSignals[code];

    private int EffectOf(byte character, int level)
    {
        int code = Codes.Find([character]);
        if (code == VcdCodes.Undeclared)
            return 0;
        (int first, int end) = WiresOf(code);
        if (first == end)
            return IsUsual;
        return end == first + 1 && PlaceOf(code, first) == 0
            ? IsUsual | IsWanted | (new Change(0, first, level).Code << CodeShift)
            : 0;
    }
}
