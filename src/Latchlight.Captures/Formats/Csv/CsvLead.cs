using System.Buffers;
using Latchlight.Captures.Formats.Input;

namespace Latchlight.Captures.Formats.Csv;

/// <summary>A line near the top of a table.</summary>
/// <param name="Bytes">Its text, without the line ending.</param>
/// <param name="Number">Its number, from 1.</param>
/// <param name="Offset">Where it begins, in bytes of text.</param>
internal sealed record CsvLine(byte[] Bytes, long Number, long Offset)
{
    private static readonly SearchValues<byte> Filler = SearchValues.Create(",;|\" \t\0\u001A"u8);

    /// <summary>Whether a line is no row: a comment, a status line of sigrok's, a Markdown fence, or only separators.</summary>
    public static bool IsRemark(ReadOnlySpan<byte> line) =>
        !line.ContainsAnyExcept(Filler)
        || line.TrimStart("\" "u8) is [(byte)';' or (byte)'#', (byte)' ' or > 127, > (byte)'9', ..]
        || line.TrimStart((byte)'"').StartsWith("META "u8) || line.StartsWith("FRAME-"u8) || line.StartsWith("```"u8)
        || SigrokReading.Begins(line);

    public List<byte[]> Cells(byte separator)
    {
        List<byte[]> cells = [];
        foreach (ReadOnlySpan<byte> cell in new CsvCells(Bytes, separator))
        {
            if (cells.Count > CsvLead.MostColumns)
                break;
            cells.Add(cell.ToArray());
        }

        return cells;
    }
}

/// <summary>The first lines of a text file, from which the shape of its table is worked out.</summary>
internal sealed class CsvLead
{
    /// <summary>The channels, and room for a time and some remarks.</summary>
    public const int MostColumns = Limits.AnalyserChannels + 16;

    private const int LinesToJudgeSeparator = 64;

    // How long to gather rows from a live pipe before making do with those that came.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly List<CsvLine> _lines = [];

    public CsvLead(TextSource source, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var cursor = new TextCursor(source, TextBreak.Line, patience.Token);
        try
        {
            Gather(source, cursor, source.IsLive ? patience : null);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The rows that have come must do.
        }

        Separator = "\t;|,"u8.ToArray().MaxBy(separator => _lines.TakeLast(LinesToJudgeSeparator)
            .Sum(line => line.Cells(separator).Count(cell => CsvNumber.LevelOf(cell) != CsvNumber.NoLevel || IsTime(cell))));
    }

    /// <summary>The lines that are no remarks: titles, headings and rows.</summary>
    public IReadOnlyList<CsvLine> Lines => _lines;

    public CsvRemarks Remarks { get; } = new();

    /// <summary>The one that finds the most numbers. The comma comes late among equals, since it may be a decimal mark.</summary>
    public byte Separator { get; }

    public static bool IsTime(ReadOnlySpan<byte> cell) =>
        CsvNumber.TryParse(cell, 0, isWhole: false, out _) || IsoTime.TryParse(cell, out _);

    private void Gather(TextSource source, TextCursor cursor, CancellationTokenSource? patience)
    {
        while (_lines.Count < RateInference.Lead && cursor.Next(Limits.MetadataBytes) is { IsEmpty: false } line)
        {
            if (cursor.IsOverlong)
                throw source.Fault(cursor.Line, $"{CsvReader.OverlongRow} Is this a logic capture?");
            if (CsvLine.IsRemark(line))
            {
                Remarks.Read(TextFile.Decode(line));
                continue;
            }

            _lines.Add(new(line.ToArray(), cursor.Line, cursor.Offset - line.Length));
            if (_lines.Count > 1 && patience is not null && char.IsAsciiDigit((char)line[^1]))
            {
                patience.CancelAfter(Patience);
                patience = null;
            }
        }
    }
}
