namespace Latchlight.Tests.Voltages;

/// <summary>Display traffic, written from the datasheets as a 0 or 1 for each wire and each slot of time.</summary>
internal static class ScopeTraffic
{
    /// <summary>The 35 data bits of an M5450's frame. The last has no output.</summary>
    public const string M5450Bits = "01100000110110101111001001100110100";

    /// <summary>A quarter of the M5450's clock period, at 250 kHz.</summary>
    public const double M5450SlotNanoseconds = 1000;

    public static string M5450Clock { get; } = Padded(string.Concat(Enumerable.Repeat("0110", 36)));

    public static string M5450Data { get; } = Padded(string.Concat($"1{M5450Bits}".Select(bit => new string(bit, 4))));

    public static int EdgesIn(string levels) => levels.Zip(levels.Skip(1)).Count(pair => pair.First != pair.Second);

    /// <summary>One frame, with the clock on the first channel and the data on the second.</summary>
    public static ScopeScreen M5450(ProbedWire clock, ProbedWire? data = null, double sampleNanoseconds = 50) =>
        ScopeScreen.Of(M5450SlotNanoseconds, sampleNanoseconds, (M5450Clock, clock), (M5450Data, data ?? clock));

    /// <summary>
    /// Writes the dots of a four-character HCMS at 500 kHz, and wakes it. The channels are DIN, CLK, CE and RS.
    /// </summary>
    public static ScopeScreen Hcms(ProbedWire wire, byte[] columns)
    {
        string[] wires = ["", "", "", ""];
        Send(columns, '0');
        Send([0b0100_1111], '1');
        return ScopeScreen.Of(500, 100, [.. wires.Select(levels => (levels, wire))]);

        void Send(byte[] bytes, char register)
        {
            Add($"001{register}", $"001{register}", $"000{register}");
            foreach (char bit in bytes.SelectMany(value => $"{value:B8}"))
                Add($"{bit}00{register}", $"{bit}10{register}", $"{bit}10{register}", $"{bit}00{register}");
            Add($"000{register}", $"001{register}", $"001{register}");
        }

        void Add(params string[] slots)
        {
            for (int i = 0; i < wires.Length; i++)
                wires[i] += string.Concat(slots.Select(slot => slot[i]));
        }
    }

    private static string Padded(string levels) => $"0000000000{levels}0000000000";
}
