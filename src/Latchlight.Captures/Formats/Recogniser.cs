using System.Text;
using Latchlight.Captures.Formats.Archives;
using Latchlight.Captures.Formats.Csv;
using Latchlight.Captures.Formats.Input;
using Latchlight.Captures.Formats.Saleae;
using Latchlight.Captures.Formats.Vcd;

namespace Latchlight.Captures.Formats;

/// <summary>Chooses a file's reader by its content.</summary>
internal static class Recogniser
{
    // More than any title that a person or a program puts above a VCD.
    private const int MostTitleLines = 50;

    private static readonly string[] VcdOpenings =
        ["$date", "$version", "$comment", "$timescale", "$scope", "$var", "$enddefinitions"];

    /// <summary>The files to open: those that were named, or the export inside a folder.</summary>
    public static IEnumerable<string> FilesOf(IReadOnlyList<string> paths)
    {
        IReadOnlyList<string> files = paths is [var folder] && Directory.Exists(folder)
            ? SaleaeBinaryReader.FilesIn(folder)
            : paths;
        return files.Count <= Limits.AnalyserChannels ? files : throw new InputException(paths[0], null, Limits.TooManyChannels);
    }

    public static CaptureReader Open(IReadOnlyList<ByteSource> sources, CaptureOptions options, CancellationToken cancellation)
    {
        ByteSource source = sources[0];
        Span<byte> start = stackalloc byte[SaleaeFile.Magic.Length];
        start = start[..source.Fill(0, start, cancellation)];
        if (sources.Count > 1 || start.SequenceEqual(SaleaeFile.Magic))
            return new SaleaeBinaryReader(sources, options, cancellation);
        if (start is [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..])
            return OpenArchive(ZipDirectory.Read(source, cancellation), options, cancellation);

        var text = new TextSource(source, options.BlockBytes, cancellation);
        return IsVcd(text, cancellation)
            ? new VcdReader(text, options, cancellation)
            : new CsvReader(text, options, cancellation);
    }

    private static CaptureReader OpenArchive(ZipDirectory archive, CaptureOptions options, CancellationToken cancellation)
    {
        if (archive.Find("metadata") is { } metadata)
            return new SigrokReader(archive, metadata, options, cancellation);
        if (archive.Find("header") is { } header)
            return new DSViewReader(archive, header, options, cancellation);
        throw new InputException(archive.Name, null,
            archive.Find("meta.json") is not null ? Advice.SaleaeSession
            : archive.Find("[Content_Types].xml") is not null || archive.Find("content.xml") is not null ? Advice.Workbook
            : Advice.OtherArchive);
    }

    /// <summary>Reads no further than it must, since a live pipe may have nothing more to give yet.</summary>
    private static bool IsVcd(TextSource text, CancellationToken cancellation)
    {
        using var cursor = new TextCursor(text, TextBreak.Token, cancellation);
        long lastLine = 0;
        int lines = 0;
        while (lines < MostTitleLines && cursor.Next(Limits.MetadataBytes) is { IsEmpty: false } token)
        {
            if (cursor.Line == lastLine)
                continue;
            if (token[0] == '$' && VcdOpenings.Contains(Encoding.Latin1.GetString(token)))
                return true;
            if (lines > 0 && token.TrimStart("\"-"u8) is [(>= (byte)'0' and <= (byte)'9') or (byte)';', ..])
                return false;
            if (lines == 0 && text.IsGzipped && (token.SequenceEqual("PK"u8) || token.StartsWith(SaleaeFile.Magic)))
                throw new InputException(text.Name, null, Advice.GzippedBinary);
            lastLine = cursor.Line;
            lines++;
        }

        if (lines == 0)
            throw new InputException(text.Name, null, cursor.Offset > Limits.MetadataBytes ? Advice.NoCapture : Advice.Empty);
        return false;
    }
}
