namespace Latchlight.Captures.Mapping;

/// <summary>The patterns that a group of up to seven outputs showed. Bit <c>i</c> of a pattern is <c>Outputs[i]</c>.</summary>
internal sealed class GroupHistory
{
    private readonly bool[] _isFirm = new bool[Shapes.Count];
    private readonly HashSet<(int From, int To)> _doubtfulMoves = [];

    public GroupHistory(Changes changes, ulong group)
    {
        Outputs = group.ToBits();
        HashSet<(int From, int To)> moves = [];
        double allMoves = 0, jointMoves = 0;
        foreach ((Change change, int count) in changes.Counts)
        {
            int from = PatternOf(change.From), to = PatternOf(change.To);
            _isFirm[from] |= change.IsFirm;
            _isFirm[to] |= change.IsFirm;
            if (from == to)
                continue;
            if (!change.IsFirm)
            {
                _doubtfulMoves.Add((from, to));
                continue;
            }

            Visits[to] += count;
            allMoves += count;
            jointMoves += int.IsPow2(from ^ to) ? 0 : count;
            if (!moves.Add((from, to)))
                continue;
            MovesOf[from]++;
            MovesOf[to]++;
        }

        Moves = [.. moves];
        JointShare = jointMoves / Math.Max(1, allMoves);
        Firm = [.. Enumerable.Range(0, Shapes.Count).Where(pattern => _isFirm[pattern]).OrderByDescending(each => Visits[each])];
        foreach (int pattern in Firm)
            Visits[pattern] = Math.Max(1, Visits[pattern]);
        InWords = [.. changes.InWords.Select(PatternOf).Where(pattern => !_isFirm[pattern]).Distinct()];
        Last = PatternOf(changes.Last);
    }

    /// <summary>The group's outputs, as bit numbers.</summary>
    public int[] Outputs { get; }

    /// <summary>The patterns of whole pictures without words, the most visited first.</summary>
    public int[] Firm { get; }

    /// <summary>The patterns that appeared only beside letters.</summary>
    public int[] InWords { get; }

    /// <summary>The patterns that appeared only in pictures that may be half-updated, each between two firm ones.</summary>
    public (int From, int Between, int To)[] Passages => field ??=
    [
        .. from first in _doubtfulMoves.Where(move => _isFirm[move.From] && !_isFirm[move.To])
           join second in _doubtfulMoves.Where(move => _isFirm[move.To]) on first.To equals second.From
           select (first.From, first.To, second.To),
    ];

    public int Last { get; }

    /// <summary>All of the patterns above.</summary>
    public int[] All => field ??=
        [.. Firm.Concat(InWords).Concat(Passages.Select(passage => passage.Between)).Append(Last).Distinct()];

    /// <summary>For each pattern, how often the group changed to it.</summary>
    public int[] Visits { get; } = new int[Shapes.Count];

    /// <summary>Each different change from one firm pattern to another.</summary>
    public (int From, int To)[] Moves { get; }

    /// <summary>For each pattern, how many of the moves begin or end with it.</summary>
    public int[] MovesOf { get; } = new int[Shapes.Count];

    /// <summary>The share of the changes in which several outputs change at once. Lamps mostly change one by one.</summary>
    public double JointShare { get; }

    /// <summary>The history from every picture, where the search uses a sample.</summary>
    public static GroupHistory Whole(Timeline timeline, int bank, ulong group) =>
        new(new(timeline, bank, group, int.MaxValue), group);

    private int PatternOf(ulong lit)
    {
        int[] outputs = Outputs;
        int pattern = 0;
        for (int index = 0; index < outputs.Length; index++)
            pattern |= (int)((lit >> outputs[index]) & 1) << index;
        return pattern;
    }
}
