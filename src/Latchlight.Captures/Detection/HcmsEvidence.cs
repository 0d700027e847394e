using System.Text;
using Latchlight.Faces;

namespace Latchlight.Captures.Detection;

/// <summary>How much some writes look like an HCMS's, even one whose firmware is at fault. Measures run from 0 to 1.</summary>
internal sealed class HcmsEvidence
{
    private const double Legible = 0.7, Always = 0.98;

    private readonly double _spareBitClear, _fullLength, _glyphLength, _validControl, _legibility;
    private readonly int _characters, _distinctColumns;
    private readonly bool _hasControl, _hasControlWrites, _isGraphics;

    /// <param name="dotBits">The length of each dot write.</param>
    /// <param name="dots">The bytes of the first dot writes.</param>
    /// <param name="words">The bytes of the first control writes.</param>
    public HcmsEvidence(int[] dotBits, byte[][] dots, byte[][] words)
    {
        // Bit 7 of a column has no LED. Where it is bit 0 that is never used, the bytes were sent in reverse.
        byte[] lit = [.. dots.SelectMany(write => write).Where(column => column != 0)];
        double highClear = lit.Share(column => column < 0x80), lowClear = lit.Share(column => (column & 1) == 0);
        bool isReversed = lowClear > highClear;
        _spareBitClear = lit.Length == 0 ? Always : Math.Max(highClear, lowClear);
        _distinctColumns = lit.Distinct().Count();
        (_legibility, _characters) = Read(isReversed ? [.. dots.Select(write => Array.ConvertAll(write, Reverse))] : dots);

        _fullLength = dotBits.Share(bits => bits % HcmsTraffic.BitsPerChip == 0);
        _glyphLength = dotBits.Share(bits => bits is 8 or > HcmsTraffic.BitsPerChip * 3 / 4 || bits % (8 * Glyph.Width) == 0);
        _validControl = words.Share(write => IsControlWrite(write, isReversed));
        _hasControlWrites = words.Length > 0;
        _hasControl = _validControl >= 0.75 && words.Any(write => write.Any(word => word != 0));

        // Text sent over SPI has a spare bit too, but next to no bytes below a space. A memory's commands are mostly zeros.
        _isGraphics = dots.Length > 1 && lit.Length >= 20 && _distinctColumns > 4 && lit.Share(column => column < ' ') > 0.1
            && lit.Length * 3 >= dots.Skip(1).Sum(write => write.Length);
    }

    /// <summary>Ranks one choice of wires against another.</summary>
    public double Score => (2 * _legibility) + _fullLength + _spareBitClear + (Math.Min(_distinctColumns, 20) / 40.0)
        + (_hasControl ? 1 : 0) + (_hasControlWrites ? _validControl - 0.9 : 0);

    /// <summary>Whether this is enough to tell an HCMS from anything else on an SPI bus.</summary>
    public bool IsConvincing => _glyphLength >= 0.5 && (ShowsText || FillsWholeChips);

    /// <summary>The more else speaks for an HCMS, the fewer characters it takes.</summary>
    private bool ShowsText => _legibility >= Legible && (_spareBitClear >= Always, _hasControl, _fullLength >= 0.5) switch
    {
        (true, true, _) => _characters >= 1,
        (_, true, _) or (_, _, true) => _characters >= 2,
        (true, _, _) => _characters >= 4,
        _ => false,
    };

    private bool FillsWholeChips =>
        _fullLength >= 0.75 && _spareBitClear >= Always && (_hasControl || (_isGraphics && !_hasControlWrites));

    private static byte Reverse(byte value) => (byte)Enumerable.Range(0, 8).Sum(bit => ((value >> bit) & 1) << (7 - bit));

    /// <summary>A word or one for each IC, with the reserved bits of word 1 clear.</summary>
    private static bool IsControlWrite(byte[] words, bool mayBeReversed) =>
        (words.Length <= 4 || words.Distinct().Count() <= 2)
        && words.All(word => word < 0x84 || (mayBeReversed && Reverse(word) < 0x84));

    /// <summary>The share of lit cells that are characters, and how many different letters and digits there are.</summary>
    private static (double Legibility, int Characters) Read(byte[][] writes)
    {
        // Scrolling by columns may leave the cells at any offset, and a write of the wrong length starts them afresh.
        byte[] stream = [.. writes.SelectMany(write => write)];
        IEnumerable<byte[]> writeByWrite = writes
            .Where(write => write.Length % Glyph.Width == 0 || write.Length > 3 * Glyph.Width)
            .SelectMany(write => write.Chunk(Glyph.Width));
        return Enumerable.Range(0, Glyph.Width).Select(offset => stream.Skip(offset).Chunk(Glyph.Width))
            .Append(writeByWrite).Max(ReadCells);
    }

    private static (double Legibility, int Characters) ReadCells(IEnumerable<byte[]> cells)
    {
        Rune[] read =
        [
            .. cells.Where(cell => cell.Length == Glyph.Width).Select(cell => Glyph.FromColumns(cell))
                .Where(glyph => glyph != default).Distinct().Select(DotFont.Default.Read),
        ];

        // One legible cell counts for a little less than many.
        double legibility = read.Count(character => character.Value != Face.Unreadable) / (read.Length + 0.25);
        return (legibility, read.Distinct().Count(Rune.IsLetterOrDigit));
    }
}
