using System.Runtime.CompilerServices;
using Latchlight.Captures.Formats;
using Latchlight.Captures.Formats.Csv;

namespace Latchlight.Captures.Voltages;

/// <summary>Turns the rows of one chunk into times and voltages.</summary>
internal sealed class VoltageRowParser
{
    private const int Ignored = -1, TimeColumn = -2;
    private const int MaxExponent = 40, MaxDigits = 18;

    private static readonly double[] PowersOfTen =
        [.. Enumerable.Range(-MaxExponent, (2 * MaxExponent) + 1).Select(exponent => Math.Pow(10, exponent))];

    private readonly CsvTimeColumn? _time;
    private readonly byte _separator;
    private readonly int _channels;

    // For each column: its channel or one of the constants above, and what to multiply its numbers by.
    private readonly int[] _roles;
    private readonly double[] _units;
    private long[] _ticks = [];
    private float[] _volts = [];
    private int _rows;

    public VoltageRowParser(VoltageLayout layout)
    {
        _time = layout.Time;
        _separator = layout.Table.Lead.Separator;
        _channels = layout.Columns.Count;
        _roles = new int[Math.Max(layout.Columns[^1].Index, _time?.Index ?? 0) + 1];
        _units = new double[_roles.Length];
        Array.Fill(_roles, Ignored);
        foreach ((int channel, CsvColumn column) in layout.Columns.Index())
        {
            _roles[column.Index] = channel;
            _units[column.Index] = VoltUnits.SizeOf(column.Unit) ?? 1;
        }

        if (_time is not null)
        {
            _roles[_time.Index] = TimeColumn;
            _units[_time.Index] = _time.TicksPerUnit ?? double.NaN;
        }
    }

    /// <summary>The time of each row, as <see cref="CsvTimeColumn"/> gives it. Zeros where there is no such column.</summary>
    public Span<long> Ticks => _ticks.AsSpan(0, _rows);

    /// <summary>Every channel's voltage, row after row.</summary>
    public ReadOnlySpan<float> Volts => _volts.AsSpan(0, _rows * _channels);

    /// <summary>What is wrong with the row at <see cref="Position"/>. The rows before it were read.</summary>
    public string? Fault { get; private set; }

    public int Position { get; private set; }

    /// <param name="text">Whole rows.</param>
    /// <param name="ticksBefore">The time that the first row may not precede.</param>
    public void Parse(ReadOnlySpan<byte> text, long ticksBefore)
    {
        _rows = 0;
        Fault = null;
        for (Position = 0; Position < text.Length;)
        {
            if (_rows == _ticks.Length)
            {
                Array.Resize(ref _ticks, Math.Max(256, 2 * _rows));
                Array.Resize(ref _volts, _ticks.Length * _channels);
            }

            ReadOnlySpan<byte> rest = text[Position..];
            int length = ParseUsualRow(rest);
            bool isRow = true;
            if (length == 0 || _ticks[_rows] < ticksBefore)
            {
                length = rest.IndexOfAny("\r\n"u8) is >= 0 and int end ? end : rest.Length;
                isRow = !CsvLine.IsRemark(rest[..length]);
                Fault = isRow ? ParseAnyRow(rest[..length], ticksBefore) : null;
                if (Fault is not null)
                    return;
            }

            if (isRow)
                ticksBefore = _ticks[_rows++];
            Position += length + (rest[length..].StartsWith("\r\n"u8) ? 2 : 1);
        }
    }

    /// <summary>Reads digits into a number, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ReadDigits(ReadOnlySpan<byte> text, int at, ref long number)
    {
        for (uint digit; (uint)at < (uint)text.Length && (digit = (uint)(text[at] - '0')) <= 9; at++)
            number = (number * 10) + digit;
        return at;
    }

    /// <summary>Reads a number such as <c>-1.28e+00</c>, or gives NaN. The framework's parser takes five times as long.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ReadNumber(ReadOnlySpan<byte> text, ref int at, byte separator)
    {
        // Half of the samples at 0 V are negative, at random, so the sign is taken without a branch.
        int sign = ByteAt(text, at) == '-' ? -1 : 1;
        int start = at + (IsSign(ByteAt(text, at)) ? 1 : 0);
        long number = 0;
        at = ReadDigits(text, start, ref number);
        int digits = at - start, decimals = 0;
        if (ByteAt(text, at) == '.' || (ByteAt(text, at) == ',' && separator != ','))
        {
            start = at + 1;
            at = ReadDigits(text, start, ref number);
            decimals = at - start;
        }

        long exponent = 0;
        if ((ByteAt(text, at) | 0x20) == 'e')
        {
            int exponentSign = ByteAt(text, at + 1) == '-' ? -1 : 1;
            start = at + (IsSign(ByteAt(text, at + 1)) ? 2 : 1);
            at = ReadDigits(text, start, ref exponent);
            exponent = at - start is >= 1 and <= 3 ? exponent * exponentSign : int.MaxValue;
        }

        long power = exponent - decimals + MaxExponent;
        return digits + decimals is > 0 and <= MaxDigits && (ulong)power < (ulong)PowersOfTen.Length
            ? sign * number * PowersOfTen[power]
            : double.NaN;
    }

    /// <summary>In ASCII, minus is two after plus, so one comparison finds both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSign(byte character) => ((character - '+') & ~2) == 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte ByteAt(ReadOnlySpan<byte> text, int at) => (uint)at < (uint)text.Length ? text[at] : (byte)'\n';

    /// <summary>
    /// A short cut for rows of plain numbers, which gives what <see cref="ParseAnyRow"/> would. Returns the row's length, or 0
    /// for any other row.
    /// </summary>
    private int ParseUsualRow(ReadOnlySpan<byte> text)
    {
        int[] roles = _roles;
        Span<float> volts = _volts.AsSpan(_rows * _channels, _channels);
        byte separator = _separator;
        int at = 0;
        for (int column = 0; column < roles.Length; column++)
        {
            if (column > 0 && ByteAt(text, at++) != separator)
                return 0;
            while (ByteAt(text, at) == ' ')
                at++;

            // NaN fails both comparisons.
            double value = ReadNumber(text, ref at, separator) * _units[column];
            if (roles[column] == TimeColumn && Math.Abs(value) < _time!.Clock.Scale.MaxTicks)
                _ticks[_rows] = double.ConvertToIntegerNative<long>(value + double.CopySign(0.5, value));
            else if (roles[column] == TimeColumn || !(Math.Abs(value) < VoltUnits.OffScreenVolts))
                return 0;
            else if (roles[column] != Ignored)
                volts[roles[column]] = (float)value;
        }

        if (ByteAt(text, at) is not ((byte)'\r' or (byte)'\n') && ByteAt(text, at) != separator)
            return 0;
        while (ByteAt(text, at) is not ((byte)'\r' or (byte)'\n'))
            at++;
        return at;
    }

    /// <summary>Returns what is wrong with the row, if anything is.</summary>
    private string? ParseAnyRow(ReadOnlySpan<byte> line, long ticksBefore)
    {
        var cells = new CsvCells(line, _separator);
        for (int column = 0; column < _roles.Length; column++)
        {
            if (!cells.MoveNext())
                return CsvFaults.TooFewCells(line, column, _roles.Length);
            int role = _roles[column];
            if (role == TimeColumn && !_time!.TryParse(cells.Current, out _ticks[_rows]))
                return CsvFaults.WrongCell(column, cells.Current, "a time");
            if (role >= 0 && !VoltUnits.TryParse(cells.Current, _units[column], out _volts[(_rows * _channels) + role]))
                return CsvFaults.WrongCell(column, cells.Current, "a voltage");
        }

        if (_ticks[_rows] == long.MaxValue)
            return Limits.TimeOverflows;
        return _ticks[_rows] < ticksBefore ? CsvFaults.RunsBackwards(line) : null;
    }
}
