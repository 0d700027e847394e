using Latchlight.Parts;

namespace Latchlight.Captures;

/// <summary>The board that explains an M5450's traffic best, and what the traffic leaves open.</summary>
public sealed class BoardMap
{
    private const string Heading = "Worked out from a capture of the board's traffic.";

    internal BoardMap(Board board) => Board = board;

    /// <summary>The board. Where something is open, it holds the likeliest guess.</summary>
    public Board Board { get; }

    /// <summary>Which of the capture's M5450s the board belongs to, counted from 1.</summary>
    public int Chip { get; internal set; } = 1;

    /// <summary>What the capture leaves open. Empty if the board is sure.</summary>
    public IReadOnlyList<OpenPoint> OpenPoints { get; internal set; } = [];

    /// <summary>Remarks that cast no doubt on the board, such as which outputs were never on.</summary>
    public IReadOnlyList<string> Notes { get; internal set; } = [];

    /// <summary>What the board showed last before the capture ended or it went dark. Null if it has no digits.</summary>
    public string? LastText { get; internal init; }

    /// <summary>Whether the board reads this capture in only one way, though some of its wiring may be open.</summary>
    public bool IsTextSure => Board.Digits.Count > 0 && !OpenPoints.Any(point => point.AffectsText);

    /// <summary>The text of a board file, with the open points and the notes as comments.</summary>
    public string ToToml() => Board.ToToml([Heading, .. OpenPoints.Select(point => $"Unsure: {point.Message}"), .. Notes]);
}
