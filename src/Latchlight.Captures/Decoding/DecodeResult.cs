using Latchlight.Faces;

namespace Latchlight.Captures;

/// <summary>What a whole capture came to.</summary>
public sealed class DecodeResult
{
    internal DecodeResult(DisplayState? last, IReadOnlyList<Finding> findings, CaptureSpan span) =>
        (Last, Findings, Span) = (last, findings, span);

    /// <summary>The state at the end. Null if the capture holds no level at all.</summary>
    public DisplayState? Last { get; }

    /// <summary>What was wrong with the traffic, gravest first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>The time that the capture covers.</summary>
    public CaptureSpan Span { get; }
}
