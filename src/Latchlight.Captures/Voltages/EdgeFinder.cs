namespace Latchlight.Captures.Voltages;

/// <summary>
/// Walks through a channel's edges, as a Schmitt trigger would. An edge counts once the voltage has passed through the whole
/// band round the threshold, so noise and ringing within the band make none.
/// </summary>
internal sealed class EdgeFinder
{
    private readonly SampleStore _samples;
    private readonly int _channel;
    private readonly float _threshold;
    private readonly float _hysteresis;
    private readonly long[] _times;
    private readonly float[] _volts;
    private int _nextBlock;
    private int _rows;
    private int _row;
    private long _previousTime;
    private float _previousVolts;
    private long _bandEntryTime;

    /// <summary>Starts at the first sample.</summary>
    /// <param name="samples">The samples.</param>
    /// <param name="channel">Which of their channels.</param>
    /// <param name="thresholdVolts">The middle of the band.</param>
    /// <param name="hysteresisVolts">Half of the band's height.</param>
    public EdgeFinder(SampleStore samples, int channel, double thresholdVolts, double hysteresisVolts)
    {
        _samples = samples;
        _channel = channel;
        _threshold = (float)thresholdVolts;
        _hysteresis = (float)hysteresisVolts;
        _times = new long[Math.Min(samples.Rows, SampleStore.BlockRows)];
        _volts = new float[_times.Length];
        BlockSummary first = samples.SummaryOf(0, channel);
        Picoseconds = _previousTime = _bandEntryTime = first.FirstPicoseconds;
        _previousVolts = first.FirstVolts;
        IsHigh = _previousVolts > _threshold;
    }

    /// <summary>When the edge last crossed the threshold, interpolated between two samples.</summary>
    public long Picoseconds { get; private set; }

    /// <summary>The level after the edge.</summary>
    public bool IsHigh { get; set; }

    /// <summary>
    /// The time from the edge's first sample in the band to its last. The true crossing took at least this long.
    /// </summary>
    public long PicosecondsInBand { get; private set; }

    /// <summary>Whether the edge crossed the whole band between two samples.</summary>
    public bool HasSkippedBand { get; private set; }

    /// <summary>Goes to the next edge. Returns false at the end.</summary>
    public bool MoveNext(CancellationToken cancellation)
    {
        while (!FindInBlock())
        {
            cancellation.ThrowIfCancellationRequested();
            if (_nextBlock == _samples.Blocks)
                return false;
            _samples.ReadTimes(_nextBlock, _times);
            _rows = _samples.ReadVolts(_nextBlock++, _channel, _volts).Length;
            _row = 0;
        }

        return true;
    }

    private bool FindInBlock()
    {
        // Heights count from the threshold towards the other level, so that one loop serves rising and falling edges.
        float direction = IsHigh ? -1 : 1, threshold = _threshold, hysteresis = _hysteresis;
        float before = direction * (_previousVolts - threshold);
        ReadOnlySpan<float> volts = _volts.AsSpan(0, _rows);
        int row = _row;
        bool isFound = false;
        for (; row < volts.Length && !isFound; row++)
        {
            float height = direction * (volts[row] - threshold);
            if (height > -hysteresis)
                isFound = FollowThroughBand(row, before, height);
            before = height;
        }

        _row = row;
        if (row > 0)
        {
            _previousTime = _times[row - 1];
            _previousVolts = volts[row - 1];
        }

        return isFound;
    }

    /// <summary>Takes a sample that has left its level. Returns whether it completes an edge.</summary>
    private bool FollowThroughBand(int row, float before, float height)
    {
        long time = _times[row], timeBefore = row > 0 ? _times[row - 1] : _previousTime;
        if (before <= -_hysteresis)
            _bandEntryTime = time;
        if (before <= 0 && height > 0)
        {
            double share = before / ((double)before - height);
            Picoseconds = Math.Min(time, timeBefore + (long)Math.Round((time - timeBefore) * share));
        }

        if (height <= _hysteresis)
            return false;

        PicosecondsInBand = Math.Max(0, timeBefore - _bandEntryTime);
        HasSkippedBand = before <= -_hysteresis;
        IsHigh = !IsHigh;
        return true;
    }
}
