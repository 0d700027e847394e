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
        int lastColumn = layout.Packed.Count > 0 ? layout.Packed[^1].Column : layout.Channels[^1].Signal;
        _roles = new int[Math.Max(lastColumn, layout.Time?.Index ?? 0) + 1];
        Array.Fill(_roles, Ignored);
        if (layout.Time is { } time)
            _roles[time.Index] = TimeColumn;
        foreach (PackedLevels packed in layout.Packed)
            _roles[packed.Column] = PackedColumn;
        foreach (Channel channel in layout.Packed.Count == 0 ? layout.Channels : [])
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
        Position = 0;
        Fault = null;
        Rows = 0;
        Ticks = ticks;
        _changes.Count = 0;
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
                {
                    before = line;
                }
                else if (!CsvLine.IsRemark(line))
                {
                    Fault = fault;
                    return;
                }
            }

            Position = Math.Min(Position + line.Length + 1, text.Length);
        }
    }

    private string? ParseRow(ReadOnlySpan<byte> line)
    {
        long ticks = Rows;
        if (!(_isUsualLayout && TryParseUsualRow(line, ref ticks)) && ParseCells(line, ref ticks) is { } fault)
            return fault;
        if (ticks == long.MaxValue)
            return Limits.TimeOverflows;
        if (ticks < Ticks && _layout.Time is not null)
            return CsvFaults.RunsBackwards(line);

        for (int wire = 0; wire < _levels.Length; wire++)
        {
            if (_levels[wire] == _levelsBefore[wire])
                continue;
            _levelsBefore[wire] = _levels[wire];
            _changes.Add(new(ticks, wire, _levels[wire]));
        }

        if (Rows++ == 0)
            FirstTicks = ticks;
        Ticks = ticks;
        return null;
    }

    /// <summary>A short cut for rows as analysers write them, in which every cell after the first is a bare 0 or 1.</summary>
    private bool TryParseUsualRow(ReadOnlySpan<byte> line, ref long ticks)
    {
        int[] roles = _roles, levels = _levels;
        byte separator = _layout.Separator;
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

        return !line[..end].Contains(separator) && ParseCell(line[..end], 0, ref ticks) is null;
    }

    private string? ParseCells(ReadOnlySpan<byte> line, ref long ticks)
    {
        var cells = new CsvCells(line, _layout.Separator);
        for (int column = 0; column < _roles.Length; column++)
        {
            if (!cells.MoveNext())
                return CsvFaults.TooFewCells(line, column, _roles.Length);
            if (ParseCell(cells.Current, column, ref ticks) is { } expected)
                return CsvFaults.WrongCell(column, cells.Current, expected);
        }

        return null;
    }

    /// <summary>Returns what the cell should have been, if it is not that.</summary>
    private string? ParseCell(ReadOnlySpan<byte> cell, int column, ref long ticks)
    {
        int role = _roles[column];
        switch (role)
        {
            case Ignored:
                return null;
            case TimeColumn:
                return _layout.Time!.TryParse(cell, out ticks) ? null : "a time";
            case PackedColumn:
                return ParsePacked(cell, _layout.Packed[_layout.Packed[0].Column == column ? 0 : 1]);
            default:
                int level = CsvNumber.LevelOf(cell);
                if (level == CsvNumber.NoLevel && !cell.IsEmpty && _layout.MayHoldWords.Contains(column))
                    level = Change.Unknown;
                if (role != UnwantedChannel)
                    _levels[role] = level;
                return level == CsvNumber.NoLevel ? "0, 1 or X" : null;
        }
    }

    private string? ParsePacked(ReadOnlySpan<byte> cell, PackedLevels packed)
    {
        if (!packed.TryParse(cell, out ushort levels))
            return $"a number of {packed.Bits} bits";
        for (int wire = 0; wire < _levels.Length; wire++)
        {
            int bit = _signals[wire] - packed.FirstSignal;
            if (bit >= 0 && bit < packed.Bits)
                _levels[wire] = (levels >> bit) & 1;
        }

        return null;
    }
}
