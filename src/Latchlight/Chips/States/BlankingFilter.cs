namespace Latchlight.Chips;

/// <summary>
/// Turns the edges of a blanking input into the light that an eye sees: on, off, or for a train of pulses at 50 Hz or more, its
/// duty. It takes two cycles to tell a train from a blink, so its results lag behind the edges.
/// </summary>
internal sealed class BlankingFilter(long samplePeriod)
{
    /// <summary>The period at 50 Hz, with a little room for a slow timer.</summary>
    public const long LongestPeriod = 20_200 * Picoseconds.PerMicrosecond;

    private const double DutyTolerance = 0.01;

    // The edges not yet accounted for. They alternate, and the last one left the input at _isBlanked.
    private readonly List<long> _edges = [];
    private bool _isBlanked;
    private Cycle? _train;
    private long? _oddCycleStart;
    private double _trainDuty;

    /// <summary>The changes of light that are decided, oldest first.</summary>
    public Queue<(long Time, double Duty)> Decided { get; } = [];

    /// <summary>The time from which results are still to come.</summary>
    public long UndecidedFrom => _oddCycleStart ?? (_edges.Count > 0 ? _edges[0] : long.MaxValue);

    /// <summary>The best estimate of the light now.</summary>
    public double Duty => _train is not null ? _trainDuty : _isBlanked ? 0 : 1;

    private bool FirstEdgeBlanks => _isBlanked == (_edges.Count % 2 == 1);

    public void Set(long time, bool isBlanked)
    {
        if (isBlanked == _isBlanked)
            return;
        AdvanceTo(time);
        _isBlanked = isBlanked;
        _edges.Add(time);
        AdvanceTo(time);
    }

    public void AdvanceTo(long now)
    {
        while (_edges.Count > 0 && (_train is { } last ? TryContinueTrain(last, now) : TryBeginTrain(now)))
        {
        }
    }

    /// <summary>Decides what is pending. A train that is not overdue is taken to go on.</summary>
    public void Release()
    {
        _oddCycleStart = null;
        while (_train is null && _edges.Count > 0)
            TakeEdgeAsBlink();
    }

    private bool TryBeginTrain(long now)
    {
        Cycle? first = CycleAt(0), second = CycleAt(2);
        bool mayBeTrain = first is { } one
            ? one.Period <= LongestPeriod && (second is { } two ? one.Resembles(two) : now - _edges[2] <= one.Period * 5 / 4)
            : now - _edges[0] <= LongestPeriod;
        if (!mayBeTrain)
        {
            TakeEdgeAsBlink();
            return true;
        }

        if (second is null)
            return false;

        // The first cycle may have begun before the timer did, so the second gives the duty.
        _train = second;
        _trainDuty = second.Value.Duty;
        Decided.Enqueue((_edges[0], _trainDuty));
        _edges.RemoveRange(0, 4);
        return true;
    }

    private bool TryContinueTrain(Cycle last, long now)
    {
        long timeout = Math.Min(LongestPeriod, last.Period * 3);
        if (CycleAt(0) is not { } cycle || cycle.Period > timeout)
        {
            if (_edges.Count < 3 && now - _edges[0] <= timeout)
                return false;

            // The last pulse belongs to the train, though no next one completes its cycle.
            if (_edges.Count > 1 && _edges[1] - _edges[0] <= timeout)
                _edges.RemoveAt(0);
            _train = null;
            _oddCycleStart = null;
            return true;
        }

        // One odd cycle is jitter, or straddles a change. Two in a row are a new brightness.
        if (Math.Abs(cycle.Duty - _trainDuty) <= Math.Max(DutyTolerance, 2.0 * samplePeriod / cycle.Period))
        {
            _oddCycleStart = null;
        }
        else if (_oddCycleStart is { } start)
        {
            _trainDuty = cycle.Duty;
            _oddCycleStart = null;
            Decided.Enqueue((start, _trainDuty));
        }
        else
        {
            _oddCycleStart = _edges[0];
        }

        _train = cycle;
        _edges.RemoveRange(0, 2);
        return true;
    }

    private void TakeEdgeAsBlink()
    {
        Decided.Enqueue((_edges[0], FirstEdgeBlanks ? 0 : 1));
        _edges.RemoveAt(0);
    }

    private Cycle? CycleAt(int edge)
    {
        if (_edges.Count < edge + 3)
            return null;
        long period = Math.Max(1, _edges[edge + 2] - _edges[edge]);
        double firstPart = (double)(_edges[edge + 1] - _edges[edge]) / period;
        return new(period, FirstEdgeBlanks ? 1 - firstPart : firstPart);
    }

    private readonly record struct Cycle(long Period, double Duty)
    {
        public bool Resembles(Cycle next) => Math.Abs(Period - next.Period) <= Period / 4 && Math.Abs(Duty - next.Duty) <= 0.25;
    }
}
