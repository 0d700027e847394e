using System.Runtime.ExceptionServices;

namespace Latchlight.Captures.Formats;

/// <summary>
/// A piece of a file on its way through a <see cref="Pipeline{TJob}"/>. The same object is used for piece after piece.
/// </summary>
internal interface IJob : IDisposable
{
    /// <summary>Takes the next piece, or returns false at the end. Only one job at a time does this.</summary>
    bool Fill(CancellationToken cancellation);

    /// <summary>Does the work that needs no other piece, while other jobs do the same.</summary>
    void Process(CancellationToken cancellation);
}

/// <summary>When a pipeline hands its pieces to other threads.</summary>
internal enum Workers
{
    /// <summary>For a pipe: filling may wait for ever, which the caller's thread must not.</summary>
    AtOnce,

    /// <summary>After the first few pieces. A short file is done before threads would have started.</summary>
    IfLong,

    /// <summary>For pieces that are done sooner than they could be handed over.</summary>
    Never,
}

/// <summary>
/// Works on a file's pieces on several cores, and yields them in order. A fixed ring of jobs bounds the memory.
/// </summary>
internal sealed class Pipeline<TJob> : IDisposable
    where TJob : class, IJob
{
    private const int PiecesBeforeWorkers = 5;

    // Beyond this the one thread that takes the results is the limit, and more would only cost memory.
    private static readonly int Cores = Math.Min(Environment.ProcessorCount, 4);

    private readonly Func<TJob> _create;
    private readonly Workers _workers;
    private readonly SemaphoreSlim _free = new(2 * Cores);
    private readonly CancellationTokenSource _stop;
    private readonly Slot[] _ring = [.. Enumerable.Range(0, 2 * Cores).Select(_ => new Slot())];
    private readonly List<Thread> _threads = [];
    private readonly Lock _filling = new();
    private long _filled;
    private bool _isExhausted;
    private long _taken;
    private Slot? _current;

    /// <param name="create">Makes a job.</param>
    /// <param name="workers">When to start them.</param>
    /// <param name="cancellation">Stops the work and every wait.</param>
    public Pipeline(Func<TJob> create, Workers workers, CancellationToken cancellation)
    {
        _create = create;
        _workers = workers;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    }

    private Slot Upcoming => _ring[_taken % _ring.Length];

    /// <summary>Whether the next piece, or the end, arrives within the time.</summary>
    public bool Wait(TimeSpan timeout)
    {
        if (_threads.Count == 0 && (_workers == Workers.AtOnce || (_workers == Workers.IfLong && _taken >= PiecesBeforeWorkers)))
            StartWorkers();

        // The caller works rather than waits, so there are no more threads than cores.
        while (_workers != Workers.AtOnce && !Upcoming.Done.IsSet && DoPiece(mayWait: false))
        {
        }

        return Upcoming.Done.Wait(timeout, _stop.Token);
    }

    /// <summary>The next piece, valid until the next call, or null at the end.</summary>
    public TJob? Next()
    {
        if (_current is not null)
        {
            _current.Done.Reset();
            _current = null;
            _free.Release();
        }

        Wait(Timeout.InfiniteTimeSpan);
        Slot slot = Upcoming;
        slot.Failure?.Throw();
        if (slot.IsEnd)
            return null;
        _taken++;
        _current = slot;
        return slot.Job;
    }

    public void Dispose()
    {
        _stop.Cancel();
        _threads.ForEach(thread => thread.Join());
        _free.Dispose();
        _stop.Dispose();
        foreach (Slot slot in _ring)
            slot.Dispose();
    }

    private void StartWorkers()
    {
        for (int i = _workers == Workers.AtOnce ? 0 : 1; i < Cores; i++)
        {
            var worker = new Thread(Work) { IsBackground = true, Name = "Capture reader" };
            worker.Start();
            _threads.Add(worker);
        }
    }

    private void Work()
    {
        try
        {
            while (DoPiece(mayWait: true))
            {
            }
        }
        catch (OperationCanceledException)
        {
            // The caller's own wait ends on the same token.
        }
    }

    /// <summary>Fills and processes one job. Returns false at the end, or if it may not wait and the ring is full.</summary>
    private bool DoPiece(bool mayWait)
    {
        if (!_free.Wait(mayWait ? Timeout.Infinite : 0, _stop.Token))
            return false;

        Slot slot;
        lock (_filling)
        {
            if (_isExhausted)
                return false;
            slot = _ring[_filled++ % _ring.Length];
            Attempt(() => slot.IsEnd = !(slot.Job ??= _create()).Fill(_stop.Token));
            _isExhausted = slot.IsEnd || slot.Failure is not null;
        }

        if (!slot.IsEnd && slot.Failure is null)
            Attempt(() => slot.Job!.Process(_stop.Token));
        slot.Done.Set();
        return true;

        // A failure waits its turn, so that the caller first gets every piece before it.
        void Attempt(Action work)
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                slot.Failure = ExceptionDispatchInfo.Capture(error);
            }
        }
    }

    private sealed class Slot : IDisposable
    {
        public ManualResetEventSlim Done { get; } = new(initialState: false, spinCount: 0);

        public TJob? Job { get; set; }

        public bool IsEnd { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }

        public void Dispose()
        {
            Done.Dispose();
            Job?.Dispose();
        }
    }
}
