namespace Latchlight.Captures.Formats;

/// <summary>One reading of a capture: which signals are wanted, where their changes go, and how far it has got.</summary>
internal sealed class ReadPass(int[] signals, IChangeSink sink, IProgress<double>? progress, CancellationToken cancellation)
{
    /// <summary>How long a live pipe must be silent before its last moment is taken as complete.</summary>
    public static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(150);

    private const double ProgressStep = 0.002;

    private double _reported;

    /// <summary>The wanted signals in rising order. A change names its signal by an index into this, its wire.</summary>
    public int[] Signals => signals;

    public CancellationToken Cancellation => cancellation;

    /// <summary>Whether a pause in a pipe delivers the latest step. Later changes at that time make a second step.</summary>
    public bool FlushesOnPause { get; init; }

    public bool HasBegun { get; private set; }

    public bool IsStopped => sink.IsStopped;

    public long Start { get; private set; }

    public long Reached { get; set; }

    /// <summary>Sets the capture's first moment. Later calls change nothing.</summary>
    public void Begin(long ticks)
    {
        if (HasBegun)
            return;
        HasBegun = true;
        Start = Reached = ticks;
        sink.Begin(ticks);
    }

    /// <summary>
    /// Passes the changes on and empties the buffer. No later change may come before <paramref name="reached"/>.
    /// </summary>
    public void Deliver(ChangeBuffer changes, long reached)
    {
        cancellation.ThrowIfCancellationRequested();
        sink.Apply(changes.Written);
        sink.Reach(reached);
        changes.Count = 0;
        Reached = reached;
    }

    /// <summary>Delivers the latest step, because a live source has paused or the file has ended.</summary>
    public void Flush()
    {
        if (HasBegun)
            sink.Reach(long.MaxValue);
    }

    public void Report(double? fraction)
    {
        if (fraction >= _reported + ProgressStep)
            progress?.Report(_reported = Math.Min(fraction.Value, 1));
    }

    public void Finish()
    {
        Begin(0);
        Flush();
        if (!IsStopped && _reported is > 0 and < 1)
            progress?.Report(1);
    }
}
