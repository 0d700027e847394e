namespace Latchlight.Captures;

/// <summary>How often each channel of a capture changes.</summary>
public sealed record EdgeCounts
{
    internal EdgeCounts(CaptureSpan span, IReadOnlyList<long> edges)
    {
        Span = span;
        Edges = edges;
    }

    /// <summary>The stretch of time that the capture covers.</summary>
    public CaptureSpan Span { get; }

    /// <summary>
    /// The changes between 0 and 1 of each of <see cref="Capture.Channels"/>. Unknown levels are skipped, and only the last
    /// value at one time counts.
    /// </summary>
    public IReadOnlyList<long> Edges { get; }
}
