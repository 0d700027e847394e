using System.Buffers;

namespace Latchlight.Captures.Formats.Input;

/// <summary>Where text may be cut.</summary>
internal enum TextBreak
{
    Line,

    /// <summary>At any white space. As in every text format here, that is all bytes up to the space.</summary>
    Token,
}

/// <summary>Reads a text file from its start, in chunks that split no token or row.</summary>
internal sealed class TextChunker : IDisposable
{
    private readonly TextSource _source;
    private readonly TextBreak _break;
    private readonly SourceStream _raw;
    private readonly Stream _text;
    private readonly ArrayBufferWriter<byte> _tail = new();
    private long _toSkip;
    private long _total;

    /// <param name="source">The file.</param>
    /// <param name="textBreak">Where a chunk may end.</param>
    /// <param name="skip">How many bytes of text to pass over: the header, which was read before.</param>
    public TextChunker(TextSource source, TextBreak textBreak, long skip = 0)
    {
        _source = source;
        _break = textBreak;
        _toSkip = skip;
        _raw = new(source.Bytes);
        _text = source.Decode(_raw);
    }

    public int BlockBytes => _source.BlockBytes;

    /// <summary>Whether the file turned out to be gzip data that stops short.</summary>
    public bool IsCutOff { get; private set; }

    /// <summary>Fills the chunk with what has arrived, waiting only if that holds no break. Returns false at the end.</summary>
    public bool Read(TextChunk chunk, CancellationToken cancellation)
    {
        _raw.Cancellation = cancellation;
        int block = _source.BlockBytes, length = _tail.WrittenCount;
        chunk.Reserve(length + block);
        _tail.WrittenSpan.CopyTo(chunk.Buffer);
        _tail.ResetWrittenCount();
        while (_toSkip > 0 && ReadText(chunk.Buffer.AsSpan(0, (int)Math.Min(_toSkip, block))) is > 0 and int skipped)
            _toSkip -= skipped;

        int cut = 0, searched = 0, count;
        do
        {
            chunk.Reserve(length + block);
            count = ReadText(chunk.Buffer.AsSpan(length, block));
            length += count;
            if (LastBreak(chunk.Buffer.AsSpan(searched..length), isMoreReady: count == block) is >= 0 and int last)
                cut = searched + last + 1;
            searched = Math.Max(0, length - 1);
        }
        while (cut == 0 && count > 0 && length <= Limits.TokenBytes);

        chunk.IsUnterminated = cut == 0 && count == 0 && chunk.Buffer.AsSpan(0, length) is not [.., (byte)'\r'];
        chunk.IsOverlong = cut == 0 && count > 0;
        chunk.Length = cut == 0 ? length : cut;
        chunk.TailLength = length - chunk.Length;
        chunk.Progress = _source.Bytes.Length is > 0 and long size ? (double)_raw.Position / size : null;
        _tail.Write(chunk.Tail);
        return chunk.Length > 0 && !(chunk.IsUnterminated && IsCutOff);
    }

    public void Dispose() => _text.Dispose();

    private int LastBreak(ReadOnlySpan<byte> text, bool isMoreReady)
    {
        // A last CR may be half of a line ending.
        text = text is [.. var before, (byte)'\r'] ? before : text;

        // Ending at a line keeps a value with its code. A pipe that has paused must not wait for one.
        if ((isMoreReady || _break == TextBreak.Line) && text.LastIndexOf((byte)'\n') is >= 0 and int lineFeed)
            return lineFeed;
        return _break == TextBreak.Line ? text.LastIndexOf((byte)'\r') : text.LastIndexOfAnyInRange((byte)0, (byte)' ');
    }

    private int ReadText(Span<byte> buffer)
    {
        try
        {
            int count = _text.Read(buffer);
            _total += count;

            // GZipStream takes a cut for the end. What should be the content's length is then a random, far larger number.
            if (count == 0 && _source.IsGzipped)
                IsCutOff = _raw.LastWord > (_source.WideEncoding is null ? _total : (_total + 1) * sizeof(uint));
            return count;
        }
        catch (InvalidDataException error)
        {
            throw _source.Damaged(error);
        }
    }
}
