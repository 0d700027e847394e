namespace Latchlight.Captures;

/// <summary>How often each channel of a capture changes.</summary>
/// <param name="Span">The stretch of time that the capture covers.</param>
/// <param name="Edges">
/// The changes between 0 and 1 of each of <see cref="Capture.Channels"/>. Unknown levels are skipped, and only the last
/// value at one time counts.
/// </param>
public sealed record EdgeCounts(CaptureSpan Span, IReadOnlyList<long> Edges);
