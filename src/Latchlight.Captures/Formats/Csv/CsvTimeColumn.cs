namespace Latchlight.Captures.Formats.Csv;

/// <summary>Turns the cells of a time column into ticks: picoseconds, or samples where the table counts those.</summary>
internal sealed class CsvTimeColumn
{
    private readonly bool _isDate;
    private readonly bool _isWhole;
    private readonly int _scale;
    private readonly Int128 _origin;

    // For sigrok's truncated times: the picoseconds that the column gains with each sample.
    private readonly double _step;

    /// <param name="column">The column.</param>
    /// <param name="sigrokHertz">The rate from which sigrok made the column, if it did.</param>
    /// <param name="hertz">The true rate, if it is known.</param>
    /// <param name="isChange">For each of the first rows, whether a level changes in it.</param>
    public CsvTimeColumn(CsvColumn column, double? sigrokHertz, double? hertz, bool[] isChange)
    {
        Index = column.Index;
        _isDate = IsoTime.LooksLike(column.Cells[0]);
        _isWhole = !column.NeverFalls() && column.NeverFalls(isWhole: true);
        int? unit = _isDate ? TimeUnits.Seconds : FindUnit(column, _isWhole, sigrokHertz);
        _scale = unit ?? 0;
        Int128[] times = column.Values(_scale, _isWhole);
        CountsSamples = unit is null || (sigrokHertz is not null && !_isDate);
        if (CountsSamples)
        {
            Clock = CaptureClock.OfSamples(hertz);
            (_origin, _step) = unit is not null && sigrokHertz is { } rate
                ? SigrokSteps(times, rate)
                : (Int128.Min(times[0], 0), 0);
            TicksPerUnit = _isWhole || _origin != 0 || _step > 0 ? null : 1;
            return;
        }

        // A date, or seconds since 1970, count from the first row.
        _origin = _isDate || (double)times[0] is > 1e20 and < 1e22 ? times[0] : 0;
        TicksPerUnit = _isWhole || _origin != 0 ? null : Math.Pow(10, _scale);
        long[] changes = [.. times.Select(time => time - _origin)
            .Where((time, row) => isChange[row] && Int128.Abs(time) <= PinTime.MaxValue.Picoseconds).Select(time => (long)time)];
        Clock = RateInference.ClockOf(changes, hertz);
        IsRoundedOff = changes.Length >= 16 && changes.Distinct().Count() < changes.Length / 3;
    }

    public int Index { get; }

    public CaptureClock Clock { get; }

    public bool CountsSamples { get; }

    /// <summary>What to multiply a plain number by to get its ticks. Null where that alone does not give them.</summary>
    public double? TicksPerUnit { get; }

    /// <summary>Whether most changes share their time with others, as when a spreadsheet has saved too few digits.</summary>
    public bool IsRoundedOff { get; }

    /// <summary>Returns false if the cell is no time. One beyond the limit reads as <see cref="long.MaxValue"/>.</summary>
    public bool TryParse(ReadOnlySpan<byte> cell, out long ticks)
    {
        bool isTime = _isDate ? IsoTime.TryParse(cell, out Int128 time) : CsvNumber.TryParse(cell, _scale, _isWhole, out time);
        time -= _origin;
        if (_step > 0)
            time = (Int128)Math.Ceiling(((double)time / _step) - 0.01);
        ticks = Int128.Abs(time) <= Clock.Scale.MaxTicks ? (long)time : long.MaxValue;
        return isTime;
    }

    /// <summary>The scale of the column's unit, or null if it counts samples.</summary>
    private static int? FindUnit(CsvColumn column, bool isWhole, double? sigrokHertz)
    {
        int? stated = TimeUnits.ScaleIn(column.Heading) ?? TimeUnits.ScaleIn(TextFile.Decode(column.Cells[0]));
        if (stated is not null || TimeUnits.CountsSamples(column.Heading))
            return stated;
        bool hasFractions = column.Values(TimeUnits.Seconds, isWhole).Any(time => time % 1_000_000_000_000 != 0);
        if (hasFractions)
            return TimeUnits.Seconds;
        return sigrokHertz is { } rate ? SigrokScale(rate) : null;
    }

    /// <summary>libsigrok 0.5 starts at one period and adds a truncated one per row. Later ones truncate each time.</summary>
    private static (Int128 Origin, double Step) SigrokSteps(Int128[] times, double hertz)
    {
        double unit = Math.Pow(10, SigrokScale(hertz)), period = 1e12 / hertz;
        long truncated = (long)(Math.Floor((period / unit) + 1e-9) * unit);
        bool isSummed = Array.TrueForAll(times, time => time % truncated == 0);
        return (isSummed && times[0] == truncated ? truncated : Int128.Min(times[0], 0), isSummed ? truncated : period);
    }

    /// <summary>sigrok's unit is the coarsest that is no longer than one sample.</summary>
    private static int SigrokScale(double hertz) =>
        hertz switch { <= 1 => TimeUnits.Seconds, <= 1e3 => 9, <= 1e6 => 6, <= 1e9 => 3, _ => 0 };
}
