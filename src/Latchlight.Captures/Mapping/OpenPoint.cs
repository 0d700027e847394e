namespace Latchlight.Captures;

/// <summary>Something about a board that a capture leaves open.</summary>
public sealed class OpenPoint
{
    internal OpenPoint(string message) => Message = message;

    /// <summary>What is open, what was guessed, and what to record next.</summary>
    public string Message { get; }

    /// <summary>The digits that it concerns, counted from 1 at the left.</summary>
    public IReadOnlyList<int> Digits { get; internal init; } = [];

    /// <summary>The outputs whose use is in doubt, counted from 1.</summary>
    public IReadOnlyList<int> Outputs { get; internal init; } = [];

    /// <summary>The setting that the message's last sentence advises.</summary>
    public Setting Remedy { get; internal init; }

    /// <summary>Whether a wrong guess would change how this capture reads, and not only how the board shows other text.</summary>
    internal bool AffectsText { get; init; } = true;
}
