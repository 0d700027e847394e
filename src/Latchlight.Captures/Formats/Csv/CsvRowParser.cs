namespace Latchlight.Captures.Formats.Csv;

/// <summary>Turns the rows of one chunk into changes. Where each row is a sample, ticks count from the chunk's first.</summary>
internal sealed class CsvRowParser
{
    private const int Ignored = -1, TimeColumn = -2, PackedColumn = -3, UnwantedChannel = -4;

    private readonly CsvLayout _layout;
    private readonly int[] _signals;
    private readonly ChangeBuffer _changes;

    // For each column, its wire or one of the constants above.
    private readonly int[] _roles;
    private readonly bool _isUsualLayout;
    private readonly int[] _levels;
    private readonly int[] _levelsBefore;

    public CsvRowParser(CsvLayout layout, int[] signals, ChangeBuffer changes)
    {
        _layout = layout;
        _signals = signals;
        _changes = changes;
        _levels = new int[signals.Length];
        _levelsBefore = new int[signals.Length];
        _roles = new int[Math.Max(layout.Packed?.Column ?? layout.Channels[^1].Signal, layout.Time?.Index ?? 0) + 1];
        Array.Fill(_roles, Ignored);
        if (layout.Time is { } time)
            _roles[time.Index] = TimeColumn;
        if (layout.Packed is { } packed)
            _roles[packed.Column] = PackedColumn;
        foreach (Channel channel in layout.Packed is null ? layout.Channels : [])
            _roles[channel.Signal] = Array.BinarySearch(signals, channel.Signal) is >= 0 and int wire ? wire : UnwantedChannel;
        _isUsualLayout = _roles[0] != Ignored && _roles.Skip(1).All(role => role is >= 0 or UnwantedChannel);
    }

    /// <summary>The start of the next row, or of the faulty one.</summary>
    public int Position { get; private set; }

    public string? Fault { get; private set; }

    public long Rows { get; private set; }

    public long FirstTicks { get; private set; }

    /// <summary>The time of the latest row.</summary>
    public long Ticks { get; private set; }

    /// <param name="ticks">The time that the first row may not precede.</param>
    public void Begin(long ticks)
    {
        (Position, Fault, Rows, Ticks, _changes.Count) = (0, null, 0, ticks, 0);
        Array.Fill(_levelsBefore, CsvNumber.NoLevel);
    }

    /// <summary>Reads on until the end of the text, a fault, or too little room for another row.</summary>
    public void Parse(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> before = [];
        while (Position < text.Length && _changes.Room >= _levels.Length)
        {
            ReadOnlySpan<byte> line = text[Position..];
            line = line.IndexOfAny("\r\n"u8) is >= 0 and int length ? line[..length] : line;
            if (!line.IsEmpty && _layout.Time is null && line.SequenceEqual(before))
            {
                Ticks = Rows++;
            }
            else if (!line.IsEmpty)
            {
                string? fault = ParseRow(line);
                if (fault is null)
                    before = line;
                else if ((Fault = CsvLine.IsRemark(line) ? null : fault) is not null)
                    return;
            }

            Position = Math.Min(Position + line.Length + 1, text.Length);
        }
    }

    private static string Quote(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty ? "an empty cell" : Printable.Quote(TextFile.Decode(cell));

    private static string RunsBackwards(ReadOnlySpan<byte> line) =>
        $"time runs backwards at the row {Quote(line)}. If the rows were sorted or joined, use the original export.";

    private string? ParseRow(ReadOnlySpan<byte> line)
    {
        long ticks = Rows;
        if (!(_isUsualLayout && TryParseUsualRow(line, ref ticks)) && ParseCells(line, ref ticks) is { } fault)
            return fault;
        if (ticks == long.MaxValue)
            return Limits.TimeOverflows;
        if (ticks < Ticks && _layout.Time is not null)
            return RunsBackwards(line);

        for (int wire = 0; wire < _levels.Length; wire++)
        {
            if (_levels[wire] != _levelsBefore[wire])
                _changes.Add(new(ticks, wire, _levelsBefore[wire] = _levels[wire]));
        }

        FirstTicks = Rows++ == 0 ? ticks : FirstTicks;
        Ticks = ticks;
        return null;
    }

    /// <summary>A short cut for rows as analysers write them, in which every cell after the first is a bare 0 or 1.</summary>
    private bool TryParseUsualRow(ReadOnlySpan<byte> line, ref long ticks)
    {
        (int[] roles, int[] levels, byte separator) = (_roles, _levels, _layout.Separator);
        int end = line.Length;
        for (int column = roles.Length - 1; column > 0; column--)
        {
            if (end < 3)
                return false;
            uint level = (uint)(line[end - 1] - '0');
            end -= line[end - 2] == ' ' ? 3 : 2;
            if (level > Change.High || line[end] != separator)
                return false;
            if (roles[column] >= 0)
                levels[roles[column]] = (int)level;
        }

        return !line[..end].Contains(separator) && ParseCell(line[..end], roles[0], ref ticks) is null;
    }

    private string? ParseCells(ReadOnlySpan<byte> line, ref long ticks)
    {
        var cells = new CsvCells(line, _layout.Separator);
        for (int column = 0; column < _roles.Length; column++)
        {
            if (!cells.MoveNext())
                return $"the row {Quote(line)} has {column} of its {_roles.Length} columns.";
            if (ParseCell(cells.Current, _roles[column], ref ticks) is { } expected)
                return $"column {column + 1} holds {Quote(cells.Current)}, where {expected} should be.";
        }

        return null;
    }

    /// <summary>Returns what the cell should have been, if it is not that.</summary>
    private string? ParseCell(ReadOnlySpan<byte> cell, int role, ref long ticks)
    {
        switch (role)
        {
            case Ignored:
                return null;
            case TimeColumn:
                return _layout.Time!.TryParse(cell, out ticks) ? null : "a time";
            case PackedColumn:
                bool isNumber = PackedLevels.TryParse(cell, _layout.Packed!.Value.Style, out ushort levels);
                for (int wire = 0; wire < _levels.Length; wire++)
                    _levels[wire] = (levels >> _signals[wire]) & 1;
                return isNumber ? null : "a number of 16 bits";
            default:
                int level = CsvNumber.LevelOf(cell);
                if (role != UnwantedChannel)
                    _levels[role] = level;
                return level == CsvNumber.NoLevel ? "0, 1 or X" : null;
        }
    }
}
