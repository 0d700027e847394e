namespace Latchlight.Captures.Formats;

/// <summary>A capture in one format, whose header has been read.</summary>
internal abstract class CaptureReader
{
    public abstract string Format { get; }

    public abstract IReadOnlyList<Channel> Channels { get; }

    public abstract CaptureClock Clock { get; }

    /// <summary>Delivers the changes of the pass's signals, from the start until the end or until the pass stops.</summary>
    /// <returns>Whether the file is cut off.</returns>
    public abstract bool Read(ReadPass pass);
}
