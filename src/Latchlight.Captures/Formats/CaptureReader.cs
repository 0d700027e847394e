namespace Latchlight.Captures.Formats;

/// <summary>A capture in one format, whose header has been read.</summary>
internal abstract class CaptureReader : IDisposable
{
    public abstract string Format { get; }

    public abstract IReadOnlyList<Channel> Channels { get; }

    public abstract CaptureClock Clock { get; }

    /// <summary>What the user should know about how the file is read, in whole sentences.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>Whether the reader has taken in the whole file, so that even a pipe can be read many times.</summary>
    public virtual bool KeepsItsSamples => false;

    /// <summary>Delivers the changes of the pass's signals, from the start until the end or until the pass stops.</summary>
    /// <returns>Whether the file is cut off.</returns>
    public abstract bool Read(ReadPass pass);

    public virtual void Dispose()
    {
    }
}
