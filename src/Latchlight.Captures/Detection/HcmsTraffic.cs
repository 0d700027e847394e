using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>The writes that a clock and a select would make to an HCMS.</summary>
internal sealed class HcmsTraffic
{
    public const int BitsPerChip = 160;

    private const int MostBytesRead = 1500;

    private readonly long[] _clocks;
    private readonly Write[] _writes;

    public HcmsTraffic(Wire clock, Wire select)
    {
        (Clock, Select, _clocks) = (clock, select, clock.Rises);

        // A write that the sample cuts is of use only if it happens to be of a full length.
        _writes =
        [
            .. select.Lows.Select(low => new Write(low, _clocks.Within(low)))
                .Where(write => write.Bits > 0 && (write.Time.IsWhole || write.Bits % BitsPerChip == 0)),
        ];
    }

    public Wire Clock { get; }

    public Wire Select { get; }

    /// <summary>When each write begins and ends.</summary>
    public Pulse[] Times => field ??= [.. _writes.Select(write => write.Time)];

    /// <summary>Whether the writes are long enough, and regular enough, to be worth reading.</summary>
    public bool IsPlausible => _writes.Sum(write => write.Bits) >= BitsPerChip / 2
        && _writes.Share(write => write.Bits % 8 == 0 || write.Bits > BitsPerChip / 2) >= 0.5;

    /// <summary>The share of the clocks that fall in a write.</summary>
    public double Coverage => (double)_writes.Sum(write => write.Bits) / _clocks.Length;

    public double WholeBytes => _writes.Share(write => write.Bits % 8 == 0);

    /// <summary>A wire's level in each write. Wires with the same signature would be the same as RS.</summary>
    public string Signature(Wire wire) => string.Concat(_writes.Select(write => IsControl(write, wire) ? '1' : '0'));

    /// <summary>The chain that the longest dot write fills, or failing that, the one that the control writes reach.</summary>
    public Panel PanelFor(Wire registerSelect, DecodeOptions options)
    {
        int Longest(bool isControl) => WritesTo(registerSelect, isControl).Select(write => write.Bits).DefaultIfEmpty().Max();

        int chips = Longest(isControl: false) is >= BitsPerChip * 3 / 4 and var dots
            ? (dots + (BitsPerChip / 2)) / BitsPerChip
            : Math.Max(2, Longest(isControl: true) / 8);
        Part part = Part.Parse(chips % 2 == 0 && options.Count != chips ? "HCMS-3916" : "HCMS-3906");
        return GivenSetup.PanelOf(options, part, options.Part is null ? Math.Min(chips / part.Chips, Panel.MaxCount(part)) : 1);
    }

    /// <summary>What the writes would hold with these as DIN and RS. With no RS, all are dots.</summary>
    public HcmsEvidence Read(Wire data, Wire? registerSelect)
    {
        Write[] dots = WritesTo(registerSelect, isControl: false);
        return new(
            [.. dots.Select(write => write.Bits)], Bytes(dots, data), Bytes(WritesTo(registerSelect, isControl: true), data));
    }

    private bool IsControl(Write write, Wire? registerSelect) =>
        registerSelect?.IsHighBefore(_clocks[write.Clocks.Start]) == true;

    private Write[] WritesTo(Wire? registerSelect, bool isControl) =>
        Array.FindAll(_writes, write => IsControl(write, registerSelect) == isControl);

    private byte[][] Bytes(Write[] writes, Wire data)
    {
        var read = new List<byte[]>();
        for (int index = 0, left = MostBytesRead; index < writes.Length && left > 0; index++)
        {
            ReadOnlySpan<long> clocks = _clocks.AsSpan(writes[index].Clocks);
            byte[] bytes = new byte[Math.Min(clocks.Length / 8, MostBytesRead)];
            for (int bit = 0; bit < bytes.Length * 8; bit++)
                bytes[bit / 8] |= (byte)(data.IsHighBefore(clocks[bit] + 1) ? 0x80 >> (bit % 8) : 0);

            // Start-up clears a long chain, which says nothing and must not use up what is read.
            left -= bytes.AsSpan().ContainsAnyExcept((byte)0) ? bytes.Length : 1 + (bytes.Length / 8);
            read.Add(bytes);
        }

        return [.. read];
    }

    private readonly record struct Write(Pulse Time, Range Clocks)
    {
        public int Bits => Clocks.End.Value - Clocks.Start.Value;
    }
}
