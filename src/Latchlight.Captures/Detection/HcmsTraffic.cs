using System.Text;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>The writes that a clock and a select would make to an HCMS, and how much they look like real ones.</summary>
internal sealed class HcmsTraffic
{
    private const int BitsPerChip = 160, MostBytesRead = 1500;

    private readonly long[] _clocks;
    private readonly Write[] _writes;

    public HcmsTraffic(Wire clock, Wire select)
    {
        _clocks = clock.Rises;
        _writes =
        [
            .. select.Lows.Select(low =>
            {
                int first = Wire.CountBefore(_clocks, low.Start);
                return new Write(low, first, Wire.CountBefore(_clocks, low.End + 1) - first);
            })

            // A write that the sample cuts is of use only if it happens to be of a full length.
            .Where(write => write.Bits > 0 && (write.Time.IsWhole || (write.Bits % BitsPerChip == 0 && select.Edges.Length > 0))),
        ];
    }

    /// <summary>When each write begins and ends.</summary>
    public IEnumerable<Pulse> Times => _writes.Select(write => write.Time);

    /// <summary>Whether the writes are long enough, and regular enough, to be worth reading.</summary>
    public bool IsPlausible =>
        _writes.Sum(write => write.Bits) >= BitsPerChip / 2 && _writes.Count(write => write.Bits % 8 == 0 || write.Bits > BitsPerChip / 2) * 2 >= _writes.Length;

    /// <summary>The share of writes that are whole bytes, and of clocks that fall in a write.</summary>
    public double Regularity => Fraction(_writes, write => write.Bits % 8 == 0) + ((double)_writes.Sum(write => write.Bits) / _clocks.Length);

    /// <summary>A wire's level in each write. Wires with the same signature would be the same as RS.</summary>
    public string Signature(Wire wire) => string.Concat(_writes.Select(write => IsControl(write, wire) ? '1' : '0'));

    /// <summary>The chain that the longest dot write fills, or failing that, the one that the control writes reach.</summary>
    public Panel PanelFor(Wire registerSelect, DecodeOptions options)
    {
        int Longest(bool isControl) => _writes.Where(write => IsControl(write, registerSelect) == isControl).Select(write => write.Bits).Append(0).Max();
        int dots = Longest(isControl: false), chips = dots >= BitsPerChip * 3 / 4 ? (dots + (BitsPerChip / 2)) / BitsPerChip : Math.Max(2, Longest(isControl: true) / 8);
        Part part = Part.Parse(chips % 2 == 0 || options.Count * 2 == chips ? "HCMS-3916" : "HCMS-3906");
        return GivenSetup.PanelOf(options, part, options.Part is null ? Math.Min(chips / part.Chips, Panel.MaxCount(part)) : 1);
    }

    /// <summary>How well these wires explain the writes, and whether that is enough to call them an HCMS's.</summary>
    public (double Score, bool IsConvincing) Judge(Wire data, Wire? registerSelect)
    {
        Write[] dotWrites = [.. _writes.Where(write => !IsControl(write, registerSelect))];
        byte[][] dots = Read(dotWrites, data), words = Read([.. _writes.Where(write => IsControl(write, registerSelect))], data);
        if (dots.Length == 0)
            return (0, false);

        // Bit 7 of a column has no LED. Where it is bit 0 that is never used, the bytes were sent in reverse.
        byte[] lit = [.. dots.SelectMany(write => write).Where(column => column != 0)];
        bool isReversed = Fraction(lit, column => (column & 1) == 0) > Fraction(lit, column => column < 0x80);
        double spareBit = lit.Length == 0 ? 0.9 : Fraction(lit, column => (column & (isReversed ? 1 : 0x80)) == 0);
        (double legible, int characters) = Legibility(isReversed ? [.. dots.Select(write => write.Select(Reverse).ToArray())] : dots);
        double fullLength = Fraction(dotWrites, write => write.Bits % BitsPerChip == 0);
        double control = Fraction(words, word => IsControlWrite(word, isReversed));
        double covered = (double)_writes.Sum(write => write.Bits) / _clocks.Length;

        // Text sent over SPI has a spare bit too, but next to no bytes below a space.
        bool isGraphics = lit.Length >= 20 && lit.Length * 3 >= dots.Skip(1).Sum(write => write.Length) && Fraction(lit, column => column < ' ') > 0.1 && lit.Distinct().Count() > 4;
        bool hasControl = control >= 0.75 && words.Any(word => word.Any(value => value != 0));
        bool isConvincing = (legible >= 0.7 && (fullLength >= 0.5 || hasControl ? characters >= 2 : characters >= 4 && spareBit >= 0.98))
            || (fullLength >= 0.75 && spareBit >= (lit.Length == 0 ? 0.9 : 0.98) && (hasControl || (isGraphics && words.Length == 0 && dots.Length > 1)))
            || (hasControl && characters >= 1 && legible >= 0.7 && spareBit >= 0.98);
        double score = (2 * legible) + fullLength + spareBit + (hasControl ? 1 : 0) + (words.Length > 0 ? control - 0.9 : 0) + (covered / 2)
            + (Math.Min(lit.Distinct().Count(), 20) / 40.0);
        return (score, isConvincing && Fraction(dotWrites, write => write.Bits is 8 or > BitsPerChip * 3 / 4 || write.Bits % (8 * Glyph.Width) == 0) >= 0.5);
    }

    private static double Fraction<T>(T[] items, Func<T, bool> holds) => items.Length == 0 ? 0 : (double)items.Count(holds) / items.Length;

    private static byte Reverse(byte value) => (byte)Enumerable.Range(0, 8).Sum(bit => ((value >> bit) & 1) << (7 - bit));

    /// <summary>A word or one for each IC, with the reserved bits of word 1 clear.</summary>
    private static bool IsControlWrite(byte[] words, bool mayBeReversed) =>
        (words.Length <= 4 || words.Distinct().Count() <= 2) && words.All(word => word < 0x84 || (mayBeReversed && Reverse(word) < 0x84));

    /// <summary>The share of lit cells that are characters, and how many different ones. Scrolling by columns may leave any offset.</summary>
    private static (double Share, int Characters) Legibility(byte[][] writes)
    {
        byte[] stream = [.. writes.SelectMany(write => write)];
        IEnumerable<IEnumerable<byte[]>> cuts = Enumerable.Range(0, Glyph.Width).Select(offset => stream.Skip(offset).Chunk(Glyph.Width))
            .Append(writes.Where(write => write.Length % Glyph.Width == 0 || write.Length > 3 * Glyph.Width).SelectMany(write => write.Chunk(Glyph.Width)));
        return cuts.Max(cells =>
        {
            Rune[] read =
            [
                .. cells.Where(cell => cell.Length == Glyph.Width).Select(cell => Glyph.FromColumns(cell)).Where(glyph => glyph != default).Distinct()
                    .Select(DotFont.Default.Read),
            ];
            return (Fraction(read, character => character.Value != Face.Unreadable) * read.Length / (read.Length + 0.25), read.Distinct().Count(Rune.IsLetterOrDigit));
        });
    }

    private bool IsControl(Write write, Wire? registerSelect) => registerSelect?.IsHighBefore(_clocks[write.FirstClock]) == true;

    private byte[][] Read(Write[] writes, Wire data)
    {
        var read = new List<byte[]>();
        for (int index = 0, left = MostBytesRead; index < writes.Length && left > 0; index++)
        {
            byte[] bytes = new byte[Math.Min(writes[index].Bits / 8, MostBytesRead)];
            for (int bit = 0; bit < bytes.Length * 8; bit++)
                bytes[bit / 8] |= (byte)(data.IsHighBefore(_clocks[writes[index].FirstClock + bit] + 1) ? 0x80 >> (bit % 8) : 0);

            // Start-up clears a long chain, which says nothing and must not use up what is read.
            left -= bytes.AsSpan().ContainsAnyExcept((byte)0) ? bytes.Length : 1 + (bytes.Length / 8);
            read.Add(bytes);
        }

        return [.. read];
    }

    private readonly record struct Write(Pulse Time, int FirstClock, int Bits);
}
