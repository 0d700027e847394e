using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using Latchlight.Chips;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// Follows what a driver sends to a real display, through <see cref="DriverOptions.Monitor"/>, and works out what is lit. The
/// driver only queues its edges: events are raised later, one at a time, on any thread. It records the first 26 days.
/// </summary>
public sealed class WireMonitor : IDisposable
{
    /// <summary>Room for several frames of an ordinary chain, so that the queue need not grow in mid-frame.</summary>
    private const int UsualSteps = 1 << 13;

    private static readonly TimeSpan CatchUpInterval = TimeSpan.FromMilliseconds(50);

    private readonly Lock _queueLock = new(), _modelLock = new();
    private readonly Timer _timer;
    private List<PinStep> _queued = new(UsualSteps), _taken = new(UsualSteps);
    private DriverClock? _clock;
    private ExceptionDispatchInfo? _failure;
    private UInt128 _levels;
    private long _origin, _last;
    private bool _isStopped;

    /// <summary>Prepares to follow one driver.</summary>
    /// <param name="panel">The display.</param>
    /// <param name="options">The model's font, supply and wired roles.</param>
    public WireMonitor(Panel panel, ModelOptions? options = null)
    {
        // What the chip held before is of no account, as a driver begins by setting all of it.
        Model = ChipModel.Create(panel, (options ?? new()) with { PowerUp = true });
        _timer = new(_ => CatchUp(), null, CatchUpInterval, CatchUpInterval);
    }

    /// <summary>
    /// Raised with the idle levels at time zero, and then for each change. SPI edges stand at the nominal frequency.
    /// </summary>
    public event Action<PinStep>? PinsChanged;

    /// <summary>
    /// The model of the display. Subscribe to it before the driver is made, and read it after <see cref="Stop"/>.
    /// </summary>
    public ChipModel Model { get; }

    /// <summary>What is lit now, if the display is wired as the driver was told.</summary>
    public Face Face => Read(() => Model.Face);

    /// <summary>
    /// What was sent wrong. What the machine causes and no chip minds is left out: pauses and uneven clocks from preemption, and
    /// a picture that SPI's buffer cuts into several writes.
    /// </summary>
    public IReadOnlyList<Finding> Findings => [.. Read(() => Model.Findings)
        .Where(finding => finding.Code is not (FindingCodes.FrameShort or FindingCodes.ClockDuty or FindingCodes.ChainLength))];

    /// <summary>Ends the recording, and raises all that is left of it. Throws whatever an event's handler threw.</summary>
    public void Stop()
    {
        long end;
        lock (_queueLock)
            (end, _isStopped) = (_isStopped || _clock is null ? _last : _clock.Nanoseconds - _origin, true);
        Read(() =>
        {
            Model.AdvanceTo(PinTime.FromNanoseconds(Math.Min(end, PinTime.MaxValue.Nanoseconds - 1)));
            Model.Flush();
            return end;
        });
    }

    /// <summary>Ends the recording. No event is raised once this returns.</summary>
    public void Dispose()
    {
        _timer.Dispose();
        lock (_modelLock)
        {
            lock (_queueLock)
            {
                _isStopped = true;
                _queued.Clear();
            }
        }
    }

    internal void Begin(DriverClock clock, UInt128 levels)
    {
        lock (_queueLock)
        {
            if (_clock is not null)
                throw new ArgumentException("A monitor follows one driver. Make another.");
            (_clock, _origin, _levels) = (clock, clock.Nanoseconds, levels);
            _queued.Add(new(0, levels));
        }
    }

    /// <summary>Queues a change of one role, at a time of the driver's clock.</summary>
    internal void Add(long nanoseconds, int role, bool level)
    {
        lock (_queueLock)
        {
            UInt128 bit = UInt128.One << role, levels = level ? _levels | bit : _levels & ~bit;
            if (_isStopped || levels == _levels)
                return;

            // A transfer that took less than its nominal time pushes all that follows later, rather than squeezing it.
            _origin = Math.Min(_origin, nanoseconds - _last);
            _isStopped = nanoseconds - _origin >= PinTime.MaxValue.Nanoseconds;
            if (_isStopped)
                return;
            (_levels, _last) = (levels, nanoseconds - _origin);
            _queued.Add(new(PinTime.FromNanoseconds(_last).Picoseconds, levels));
        }
    }

    private T Read<T>(Func<T> read)
    {
        lock (_modelLock)
        {
            CatchUp();
            _failure?.Throw();
            return read();
        }
    }

    private void CatchUp()
    {
        lock (_modelLock)
        {
            _taken.Clear();
            lock (_queueLock)
                (_queued, _taken) = (_taken, _queued);
            if (_failure is not null)
                return;
            try
            {
                foreach (PinStep step in _taken)
                    PinsChanged?.Invoke(step);
                Model.Feed(CollectionsMarshal.AsSpan(_taken));
            }
            catch (Exception failure)
            {
                // Thrown on the timer's thread, a full disk would end the process in mid-frame.
                _failure = ExceptionDispatchInfo.Capture(failure);
            }
        }
    }
}
