namespace Latchlight.Captures.Formats.Input;

/// <summary>A chunk of text, and the changes that a worker finds in it.</summary>
/// <param name="chunker">Gives the chunks.</param>
/// <param name="maxChangesAtOnce">The most changes that one token or row can hold.</param>
internal abstract class TextJob(TextChunker chunker, int maxChangesAtOnce) : IJob
{
    // An analyser's VCD takes about twelve. A denser chunk fills the buffer, and is finished in rounds as it is delivered.
    private const int BytesPerChange = 6;

    public TextChunk Chunk { get; } = new();

    public ChangeBuffer Changes { get; } = new((chunker.BlockBytes / BytesPerChange) + maxChangesAtOnce);

    public int Lines { get; private set; }

    public bool Fill(CancellationToken cancellation) => chunker.Read(Chunk, cancellation);

    public void Process(CancellationToken cancellation)
    {
        Lines = TextChunk.CountLines(Chunk.Text);
        Parse();
    }

    public void Dispose()
    {
        Chunk.Dispose();
        Changes.Dispose();
    }

    /// <summary>Parses the chunk, knowing nothing of those before it.</summary>
    protected abstract void Parse();
}
