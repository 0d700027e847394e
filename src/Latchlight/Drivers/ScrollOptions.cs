namespace Latchlight.Drivers;

/// <summary>How text scrolls.</summary>
public sealed record ScrollOptions
{
    /// <summary>How many times the text passes, or null to go on until cancelled.</summary>
    public int? Loops { get; init; } = 1;

    /// <summary>The time that the text takes to move by one character.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromMilliseconds(250);

    /// <summary>Whether a dot matrix moves a column at a time, rather than a character.</summary>
    public bool ByColumn { get; init; }
}

/// <summary>A text made ready to scroll.</summary>
/// <param name="Length">The steps that bring the whole text in.</param>
/// <param name="Width">The steps that cross the display.</param>
/// <param name="StepsPerCharacter">The steps that make one character.</param>
/// <param name="Step">Moves to the step with this number, from 0. Past the text's length, darkness follows it.</param>
internal sealed record ScrollPlan(int Length, int Width, int StepsPerCharacter, Action<int> Step);
