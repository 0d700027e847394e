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
        int? unit = _isDate ? TimeUnits.Seconds : TimeUnits.ScaleIn(column.Heading) ?? TimeUnits.ScaleIn(TextFile.Decode(column.Cells[0]));
        _isWhole = !Rises(Read(column, TimeUnits.Seconds, isWhole: false)) && Rises(Read(column, TimeUnits.Seconds, isWhole: true));
        if (unit is null && !TimeUnits.CountsSamples(column.Heading))
        {
            bool hasFractions = Read(column, TimeUnits.Seconds, _isWhole).Any(time => time % 1_000_000_000_000 != 0);
            unit = hasFractions ? TimeUnits.Seconds : sigrokHertz is { } rate ? SigrokScale(rate) : null;
        }

        _scale = unit ?? 0;
        Int128[] times = Read(column, _scale, _isWhole);
        CountsSamples = unit is null || (sigrokHertz is not null && !_isDate);
        if (!CountsSamples)
        {
            // A date, or seconds since 1970, count from the first row.
            _origin = _isDate || (times[0] > (Int128)1e20 && times[0] < (Int128)1e22) ? times[0] : 0;
            List<long> changes = [.. times.Where((time, row) => isChange[row] && Int128.Abs(time - _origin) <= PinTime.MaxValue.Picoseconds)
                .Select(time => (long)(time - _origin))];
            Clock = RateInference.ClockOf(changes, hertz);
            IsRoundedOff = changes.Count >= 16 && changes.Distinct().Count() < changes.Count / 3;
            return;
        }

        Clock = CaptureClock.OfSamples(hertz);
        _origin = Int128.Min(times[0], 0);
        if (unit is not null && sigrokHertz is { } written)
        {
            // libsigrok 0.5 starts at one period and adds a truncated one per row. Later versions truncate each time alone.
            double size = Math.Pow(10, SigrokScale(written)), period = 1e12 / written;
            long truncated = (long)(Math.Floor((period / size) + 1e-9) * size);
            bool isSummed = Array.TrueForAll(times, time => time % truncated == 0);
            _step = isSummed ? truncated : period;
            _origin = isSummed && times[0] == truncated ? truncated : _origin;
        }
    }

    public int Index { get; }

    public CaptureClock Clock { get; }

    public bool CountsSamples { get; }

    /// <summary>Whether most changes share their time with others, as when a spreadsheet has saved too few digits.</summary>
    public bool IsRoundedOff { get; }

    /// <summary>Returns false if the cell is no time. One beyond the limit reads as <see cref="long.MaxValue"/>.</summary>
    public bool TryParse(ReadOnlySpan<byte> cell, out long ticks)
    {
        bool isTime = TryRead(cell, _scale, _isWhole, out Int128 time);
        time -= _origin;
        if (_step > 0)
            time = (Int128)Math.Ceiling(((double)time / _step) - 0.01);
        ticks = Int128.Abs(time) <= Clock.Scale.MaxTicks ? (long)time : long.MaxValue;
        return isTime;
    }

    /// <summary>sigrok's unit is the coarsest that is no longer than one sample.</summary>
    private static int SigrokScale(double hertz) => hertz switch { <= 1 => TimeUnits.Seconds, <= 1e3 => 9, <= 1e6 => 6, <= 1e9 => 3, _ => 0 };

    private static bool Rises(Int128[] times) => times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);

    private Int128[] Read(CsvColumn column, int scale, bool isWhole) =>
        Array.ConvertAll(column.Cells, cell => TryRead(cell, scale, isWhole, out Int128 time) ? time : 0);

    private bool TryRead(ReadOnlySpan<byte> cell, int scale, bool isWhole, out Int128 time) =>
        _isDate ? IsoTime.TryParse(cell, out time) : CsvNumber.TryParse(cell, scale, isWhole, out time);
}
