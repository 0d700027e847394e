using System.Text;
using Latchlight.Chips;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Scores the writes that one HCMS chain took.</summary>
internal static class HcmsJudge
{
    public const int BitsPerChip = 160;

    private const double LengthPoints = 4, ControlPoints = 4, OversizedControlPoints = -6;
    private const double PointsPerCharacter = 1.2, MaxCharacters = 5, LegiblePoints = 1, SpareBitPoints = 2, GraphicsPoints = 2;
    private const int MaxColumnsRead = 1500;

    /// <summary>A scroll waits between its writes, where a memory or another display takes its bytes at once.</summary>
    private const long MinScrollStep = 5 * Picoseconds.PerMillisecond;

    public static Fit? Score(Replay replay, int chain)
    {
        // A write that the sample cuts is of use only if it happens to be of a full length.
        ChipWrite[] writes =
            [.. replay.Writes.Where(write => write.Chip == chain && (write.Start is not null || write.Bits % BitsPerChip == 0))];
        if (writes.Length == 0)
            return null;
        ChipWrite[] dots = Array.FindAll(writes, write => write.Kind == WriteKind.Dots);
        ChipWrite[] control = Array.FindAll(writes, write => write.Kind == WriteKind.Control);

        // Bit 7 of a column has no LED. Where it is bit 0 that is never used, the bytes were sent in reverse.
        byte[][] columns = [.. FirstColumns(dots)];
        byte[] lit = [.. columns.SelectMany(write => write).Where(column => column != 0)];
        bool isReversed = lit.Share(column => (column & 1) == 0) > lit.Share(column => column < 0x80);
        if (isReversed)
            columns = [.. columns.Select(write => Array.ConvertAll(write, Reverse))];

        double lengths =
            dots.Select((write, index) => LengthFit(write, index > 0 ? dots[index - 1] : null)).DefaultIfEmpty().Average();
        bool hasPicture = dots.Sum(write => write.Bits) >= BitsPerChip / 2 || dots.Length > control.Length;
        double framing =
            (LengthPoints * lengths) + ControlFit(control, replay.Reading.Panel, isReversed, hasPicture ? lengths : 0);
        double content = TextPoints(columns) + PicturePoints(columns, mayBeGraphics: control.Length == 0);
        double clocks = replay.Reading.WireOf(PinKind.Clock)!.Rises.Length;
        double explained = Math.Min(2, 2 * replay.Writes.Sum(write => write.Bits) / clocks);
        string weakness = lengths < 0.5
            ? "its writes are not the 160 bits that each IC holds"
            : "its writes hold neither characters nor control words";
        return new(framing, content, explained, weakness);
    }

    private static double LengthFit(ChipWrite write, ChipWrite? before)
    {
        long excess = (write.Bits + 8) % BitsPerChip;
        bool isPaced = before is null || (write.End - before.End).Picoseconds > MinScrollStep;
        return write.Bits switch
        {
            _ when write.Bits % BitsPerChip == 0 => 1,
            > BitsPerChip / 2 when excess <= 16 => 0.75,
            _ when write.Bits % (8 * Glyph.Width) == 0 => 0.6,
            _ when write.Bits % 8 == 0 && (isPaced || write.Bits > BitsPerChip * 3 / 4) => 0.45,
            _ => 0,
        };
    }

    /// <summary>Short writes of valid words count for a lot, provided that the other writes look like dots.</summary>
    private static double ControlFit(ChipWrite[] writes, Panel panel, bool mayBeReversed, double dotLengths)
    {
        const byte FirstReservedWord = 0x84;
        const double MinShareValid = 0.9, LengthFitForFullPoints = 0.6;
        double valid = writes.Share(IsValid);
        bool setsAnything = writes.Any(write => write.Bytes.Span.ContainsAnyExcept((byte)0));
        double points = OversizedControlPoints * writes.Share(IsOversized);
        if (valid >= MinShareValid && setsAnything)
            points += ControlPoints * valid * Math.Min(1, dotLengths / LengthFitForFullPoints);
        return points;

        bool IsOversized(ChipWrite write) => write.Bits > 8 * (panel.Chips + 4);

        bool IsValid(ChipWrite write)
        {
            if (IsOversized(write) || write.Bits % 8 != 0)
                return false;
            byte[] words = write.Bytes.ToArray();
            bool hasFewWords = words.Length <= 4 || words.Distinct().Count() <= 2;
            return hasFewWords && words.All(IsDefined);
        }

        bool IsDefined(byte word) => word < FirstReservedWord || (mayBeReversed && Reverse(word) < FirstReservedWord);
    }

    /// <summary>The bytes of the first writes that light anything, counted from each write's first bit.</summary>
    private static IEnumerable<byte[]> FirstColumns(ChipWrite[] dots)
    {
        int count = 0;
        foreach (ChipWrite write in dots.TakeWhile(_ => count < MaxColumnsRead))
        {
            byte[] bytes = write.Bytes.ToArray();
            if (bytes.Length >= BitsPerChip / 8 && !bytes.AsSpan().ContainsAnyExcept((byte)0))
                continue;
            int spare = (int)(write.Bits % 8);
            count += bytes.Length;
            yield return spare == 0
                ? bytes
                : [.. bytes.Select((value, index) => (byte)(((index > 0 ? bytes[index - 1] << 8 : 0) | value) >> spare))];
        }
    }

    private static double TextPoints(byte[][] writes)
    {
        // Scrolling by columns may leave the cells at any offset, and a write of the wrong length starts them afresh.
        byte[] stream = [.. writes.SelectMany(write => write).Take(MaxColumnsRead)];
        IEnumerable<byte[]> writeByWrite = writes.Where(write => write.Length >= Glyph.Width)
            .SelectMany(write => write.Chunk(Glyph.Width)).Take(MaxColumnsRead / Glyph.Width);
        return Enumerable.Range(0, Glyph.Width).Select(offset => stream.Skip(offset).Chunk(Glyph.Width))
            .Append(writeByWrite).Max(CellPoints);
    }

    private static double CellPoints(IEnumerable<byte[]> cells)
    {
        const int MaxCells = 40;
        const double MinShareLegible = 0.7;
        Rune[] read =
        [
            .. cells.Where(cell => cell.Length == Glyph.Width).Select(cell => Glyph.FromColumns(cell))
                .Where(glyph => glyph != default).Distinct().Take(MaxCells).Select(DotFont.Default.Read),
        ];
        double legible = read.Share(character => character.Value != Face.Unreadable);
        int characters = read.Distinct().Count(Rune.IsLetterOrDigit);
        return legible >= MinShareLegible && characters > 0
            ? legible * (LegiblePoints + (PointsPerCharacter * Math.Min(characters, MaxCharacters)))
            : 0;
    }

    /// <summary>Text sent over SPI leaves bit 7 clear too, but has next to no bytes below a space.</summary>
    private static double PicturePoints(byte[][] writes, bool mayBeGraphics)
    {
        const int MinLitColumns = 10, FewPatterns = 4;
        const double MinShareWithoutBit7 = 0.98, MinShareBelowSpace = 0.2;
        byte[] lit = [.. writes.SelectMany(write => write).Where(column => column != 0)];
        if (lit.Length < MinLitColumns || lit.Share(column => column < 0x80) < MinShareWithoutBit7)
            return 0;
        bool isVaried = writes.Length > 1 && lit.Distinct().Count() > FewPatterns;
        bool isUnlikeText = lit.Share(column => column < ' ') > MinShareBelowSpace;
        bool isOneThirdLit = lit.Length * 3 >= writes.Sum(write => write.Length);
        bool isGraphics = mayBeGraphics && isVaried && isUnlikeText && isOneThirdLit;
        return SpareBitPoints + (isGraphics ? GraphicsPoints : 0);
    }

    private static byte Reverse(byte value) => (byte)Enumerable.Range(0, 8).Sum(bit => ((value >> bit) & 1) << (7 - bit));
}
