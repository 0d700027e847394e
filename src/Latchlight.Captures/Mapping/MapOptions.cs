namespace Latchlight.Captures;

/// <summary>What the user can add to the traffic when a board is worked out.</summary>
public sealed record MapOptions
{
    /// <summary>
    /// What the panel showed last, with its points and colon, such as <c>12.34</c>. It settles the order of digits that do not
    /// count, and tells a point from a lamp.
    /// </summary>
    public string? EndsOn { get; init; }

    /// <summary>
    /// Which of several M5450s to work out, counted from 1. <see cref="EndsOn"/> is then what that chip showed. By default it is
    /// the first with digits, and the text is the whole panel's.
    /// </summary>
    public int? Chip { get; init; }
}
