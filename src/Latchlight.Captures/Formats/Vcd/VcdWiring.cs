namespace Latchlight.Captures.Formats.Vcd;

/// <summary>For one pass, the wanted wires behind each identifier code.</summary>
internal sealed class VcdWiring
{
    /// <summary>In <see cref="ByCharacter"/>: nothing behind the code is wanted.</summary>
    public const int Unwanted = -1;

    /// <summary>In <see cref="ByCharacter"/>: the code is a vector's, or was never declared.</summary>
    public const int Unusual = -2;

    private readonly int[] _firstSignals;
    private readonly int[] _firstWires;
    private readonly int[] _signals;

    public VcdWiring(VcdHeader header, int[] signals)
    {
        Codes = header.Codes;
        MaxTicks = header.Clock.Scale.MaxTicks;
        _signals = signals;
        _firstSignals = header.FirstSignals;
        _firstWires = Array.ConvertAll(_firstSignals, FirstWireFrom);
        for (int character = 0; character < ByCharacter.Length; character++)
        {
            int code = Codes.Find([(byte)character]);
            ByCharacter[character] = code == VcdCodes.Undeclared ? Unusual : WiresOf(code) switch
            {
                (int first, int end) when first == end => Unwanted,
                (int first, int end) when end == first + 1 && PlaceOf(code, first) == 0 => new Change(0, first, Change.Low).Code,
                _ => Unusual,
            };
        }

        int FirstWireFrom(int signal) => Array.BinarySearch(signals, signal) is var at && at < 0 ? ~at : at;
    }

    public VcdCodes Codes { get; }

    public long MaxTicks { get; }

    /// <summary>For each code of one character, the <see cref="Change.Code"/> of its wire going low.</summary>
    public int[] ByCharacter { get; } = new int[256];

    public (int First, int End) WiresOf(int code) => (_firstWires[code], _firstWires[code + 1]);

    /// <summary>Which digit of a value, counted from the right, belongs to a wire.</summary>
    public int PlaceOf(int code, int wire) => _signals[wire] - _firstSignals[code];
}
