namespace Latchlight.Captures.Voltages;

/// <summary>Gathers samples, in order of time, into the ranges of evenly spaced slices.</summary>
internal ref struct SlicePlot
{
    private readonly long _from;
    private readonly long _to;
    private readonly Span<VoltageRange> _slices;

    // Slice -1 is all the time before the first.
    private int _slice = -1;
    private long _sliceEnd;
    private long _previousTime;
    private float _previousVolts = float.NaN;

    public SlicePlot(long fromPicoseconds, long toPicoseconds, Span<VoltageRange> slices)
    {
        _from = _sliceEnd = fromPicoseconds;
        _to = toPicoseconds;
        _slices = slices;
        slices.Fill(VoltageRange.Empty);
    }

    public readonly bool IsComplete => _slice >= _slices.Length;

    public void Add(long picoseconds, float volts)
    {
        while (picoseconds >= _sliceEnd && !IsComplete)
        {
            // The line from the sample before crosses the border, and belongs to the slices on both sides.
            double share = (double)(_sliceEnd - _previousTime) / Math.Max(1, picoseconds - _previousTime);
            float border = (float)(_previousVolts + ((volts - _previousVolts) * share));
            Include(new(border, border));
            _slice++;
            _sliceEnd = (long)(_from + (((Int128)_to - _from) * (_slice + 1) / Math.Max(1, _slices.Length)));
            Include(new(border, border));
        }

        Include(new(volts, volts));
        _previousTime = picoseconds;
        _previousVolts = volts;
    }

    /// <summary>Adds a block from its summary alone. Returns false if it spans slices, so that its samples are needed.</summary>
    public bool TryAddWhole(BlockSummary block)
    {
        Add(block.FirstPicoseconds, block.FirstVolts);
        if (block.LastPicoseconds >= _sliceEnd && !IsComplete)
            return false;
        Include(block.Range);
        Add(block.LastPicoseconds, block.LastVolts);
        return true;
    }

    private readonly void Include(VoltageRange range)
    {
        if (_slice >= 0 && !IsComplete)
            _slices[_slice] = _slices[_slice].With(range);
    }
}
