using Latchlight.Faces;

namespace Latchlight.Chips;

/// <summary>
/// Merges what a chip's latches hold with the light that its blanking inputs let through, into states in order of time.
/// </summary>
/// <typeparam name="TFace">The chip's face.</typeparam>
internal sealed class BlankedStates<TFace>
    where TFace : Face, IBlankable<TFace>
{
    private readonly Action<DisplayState> _raise;
    private readonly BlankingFilter[] _filters;
    private readonly double[] _duties;
    private readonly Queue<(long Time, TFace Face)> _waiting = [];
    private TFace _latest;
    private TFace _due;
    private TFace? _raised;
    private long _raisedAt = long.MinValue;

    public BlankedStates(TFace unblanked, int inputs, long samplePeriod, Action<DisplayState> raise)
    {
        _latest = _due = unblanked;
        _raise = raise;
        _filters = [.. Enumerable.Range(0, inputs).Select(_ => new BlankingFilter(samplePeriod))];
        _duties = [.. Enumerable.Repeat(1.0, inputs)];
    }

    /// <summary>What would be lit now if nothing were blanked.</summary>
    public TFace Unblanked => _latest;

    public TFace Now => _latest.Dimmed([.. _filters.Select(filter => filter.Duty)]);

    /// <summary>Says what would be lit from now on if nothing were blanked.</summary>
    public void SetContent(long time, TFace unblanked)
    {
        _latest = unblanked;
        _waiting.Enqueue((time, unblanked));
    }

    public void SetBlanked(long time, int input, bool isBlanked) => _filters[input].Set(time, isBlanked);

    /// <summary>Raises the states that nothing still to come can change.</summary>
    public void AdvanceTo(long now)
    {
        long undecided = long.MaxValue;
        foreach (BlankingFilter filter in _filters)
        {
            filter.AdvanceTo(now);
            undecided = Math.Min(undecided, filter.UndecidedFrom);
        }

        RaiseBefore(undecided);
    }

    public void Release()
    {
        foreach (BlankingFilter filter in _filters)
            filter.Release();
        RaiseBefore(long.MaxValue);
    }

    private void RaiseBefore(long limit)
    {
        for (long time; (time = NextChange()) < limit;)
        {
            while (_waiting.TryPeek(out (long Time, TFace Face) content) && content.Time == time)
                _due = _waiting.Dequeue().Face;
            for (int input = 0; input < _filters.Length; input++)
            {
                while (_filters[input].Decided.TryPeek(out (long Time, double Duty) light) && light.Time == time)
                    _duties[input] = _filters[input].Decided.Dequeue().Duty;
            }

            TFace face = _due.Dimmed(_duties);
            if (_raised is not null && face.LooksLike(_raised))
                continue;
            _raised = face;
            _raisedAt = Math.Max(time, _raisedAt);
            _raise(new(new(_raisedAt), face));
        }
    }

    private long NextChange()
    {
        long next = _waiting.TryPeek(out (long Time, TFace Face) content) ? content.Time : long.MaxValue;
        foreach (BlankingFilter filter in _filters)
            next = Math.Min(next, filter.Decided.TryPeek(out (long Time, double Duty) light) ? light.Time : long.MaxValue);
        return next;
    }
}
