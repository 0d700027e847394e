using Latchlight.Faces;

namespace Latchlight.Captures;

/// <summary>What a whole capture came to.</summary>
public sealed class DecodeResult
{
    internal DecodeResult(DisplayState? last, IReadOnlyList<Finding> findings, CaptureSpan span, bool hadContent) =>
        (Last, Findings, Span, Verdict) = (last, findings, span, Captures.Verdict.Of(last?.Face, hadContent, findings));

    /// <summary>The state at the end. Null if the capture holds no level at all.</summary>
    public DisplayState? Last { get; }

    /// <summary>What was wrong with the traffic, gravest first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Where no finding names a fault, a few sentences on what to look at next. Otherwise null.</summary>
    public string? Verdict { get; }

    /// <summary>The time that the capture covers.</summary>
    public CaptureSpan Span { get; }
}
