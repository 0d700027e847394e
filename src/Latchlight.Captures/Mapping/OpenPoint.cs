namespace Latchlight.Captures;

/// <summary>Something about a board that a capture leaves open.</summary>
/// <param name="Message">What is open, what was guessed, and what to record next.</param>
public sealed record OpenPoint(string Message)
{
    /// <summary>The digits that it concerns, counted from 1 at the left.</summary>
    public IReadOnlyList<int> Digits { get; init; } = [];

    /// <summary>The outputs whose use is in doubt, counted from 1.</summary>
    public IReadOnlyList<int> Outputs { get; init; } = [];

    /// <summary>The setting that the message's last sentence advises.</summary>
    public Setting Remedy { get; init; }

    /// <summary>Whether a wrong guess would change how this capture reads, and not only how the board shows other text.</summary>
    public bool AffectsText { get; init; } = true;
}
