namespace Latchlight;

/// <summary>How grave a finding is.</summary>
public enum Severity
{
    /// <summary>Probably not what was meant, or not certain to be wrong.</summary>
    Warning,

    /// <summary>A limit of the datasheet is broken, or the display cannot work.</summary>
    Error,
}

/// <summary>One kind of fault in observed traffic or in a design.</summary>
/// <param name="Code">One of <see cref="FindingCodes"/>.</param>
/// <param name="Severity">How grave it is.</param>
/// <param name="Message">The measured value, the datasheet's limit and what to change.</param>
public sealed record Finding(string Code, Severity Severity, string Message)
{
    /// <summary>When it first happened. Zero for a finding about a design.</summary>
    public PinTime Time { get; init; }

    /// <summary>How often it happened.</summary>
    public long Count { get; init; } = 1;

    /// <summary>The role of the pin at fault, where one pin is.</summary>
    public string? Pin { get; init; }
}
