using System.Diagnostics;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Cli.Workbench;

/// <summary>A display at rest between two changes.</summary>
/// <param name="Settings">What it was told.</param>
/// <param name="State">What its chip model shows.</param>
/// <param name="Superseded">
/// Completes at the next change. It leads to no later snapshot, so a slow reader holds only this one.
/// </param>
internal sealed record Snapshot(DisplaySettings Settings, DisplayState State, Task Superseded);

/// <summary>The server's one display. A change is made whole or not at all, and one at a time.</summary>
internal sealed class LiveDisplay : IDisposable
{
    // A monitor rather than a Lock: the scrolling thread gives it up while it rests, and holds it for each step.
    private readonly object _gate = new();
    private readonly RealDisplay? _real;
    private SimulatedDisplay _simulated;
    private CancellationTokenSource? _stopScrolling;
    private TaskCompletionSource _superseded = new();
    private volatile Snapshot? _current;

    /// <summary>Starts with a greeting, or, where a real display is to follow, dark.</summary>
    public LiveDisplay(Panel panel, DriverOptions options, DisplayDriver? hardware = null)
    {
        Initial = new(panel, options);
        _real = hardware is null ? null : new(hardware);
        DisplaySettings first = hardware is null || !Initial.CanBeShown() ? Initial.WithGreeting() : Initial;
        _simulated = new(first, Rest);
        hardware?.Clear();
        Simulate(first);
    }

    /// <summary>The display and the font that the server was started with.</summary>
    public DisplaySettings Initial { get; }

    public Snapshot Current => _current!;

    public bool HasHardware => _real is not null;

    public bool CanDim => _real?.CanDim ?? Current.Settings.Panel.Part.Family != Family.M5450;

    public string? HardwareFailure => _real?.Failure;

    /// <exception cref="ArgumentException">The display cannot show that, and is left as it was.</exception>
    public Snapshot Change(Func<DisplaySettings, DisplaySettings> change)
    {
        lock (_gate)
        {
            DisplaySettings before = Current.Settings, next = change(before);
            if (_real is not null && next.Panel != before.Panel)
                throw new RefusalException(409, $"A real {before.Panel} is connected. Restart the server to use another.");
            if (_real is { CanDim: false })
                next = next with { Brightness = null };

            if (next.OnlyDims(before) && !_simulated.IsOld)
            {
                // The driver sends nothing that the display has, but does repeat a frame that failed.
                if (!next.IsScrolling)
                    _real?.Draw(next);
                _real?.Dim(next);
                next.Dim(_simulated.Driver);
                Publish(next);
                return Current;
            }

            next.Rehearse();
            DrawOnHardware(next, before);
            StopScrolling();
            if (next.Panel != before.Panel || next.Driver != before.Driver || _simulated.IsOld)
                Renew(next);
            Simulate(next);
            return Current;
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            StopScrolling();
            _real?.Dispose();
            _simulated.Dispose();
        }
    }

    private void DrawOnHardware(DisplaySettings next, DisplaySettings before)
    {
        try
        {
            _real?.Draw(next);
            _real?.Dim(next);
        }
        catch (ArgumentException) when (before.IsScrolling)
        {
            _real?.Draw(before);
            throw;
        }
    }

    private void Renew(DisplaySettings settings)
    {
        _simulated.Dispose();
        _simulated = new(settings, Rest);
    }

    private void Simulate(DisplaySettings settings)
    {
        settings.Draw(_simulated.Driver);
        settings.Dim(_simulated.Driver);
        Publish(settings);
        if (!settings.IsScrolling)
            return;
        CancellationToken stop = (_stopScrolling = new()).Token;
        new Thread(() => Scroll(settings, stop)) { IsBackground = true, Name = "Latchlight scroll" }.Start();
    }

    private void Scroll(DisplaySettings settings, CancellationToken stop)
    {
        lock (_gate)
        {
            if (!stop.IsCancellationRequested)
                _simulated.Driver.Scroll(settings.Text, settings.Scroll, stop);
        }
    }

    private void StopScrolling()
    {
        _stopScrolling?.Cancel();
        _stopScrolling?.Dispose();
        _stopScrolling = null;
        Monitor.PulseAll(_gate);
    }

    /// <summary>Shows a step of scrolling for as long in real time as it lasted on the bench.</summary>
    private void Rest(TimeSpan time, CancellationToken stop)
    {
        long start = Stopwatch.GetTimestamp();
        Publish(Current.Settings);
        for (TimeSpan left; !stop.IsCancellationRequested && (left = time - Stopwatch.GetElapsedTime(start)) > TimeSpan.Zero;)
            Monitor.Wait(_gate, (int)Math.Ceiling(left.TotalMilliseconds));
        if (stop.IsCancellationRequested || !_simulated.IsOld)
            return;
        StopScrolling();
        Renew(Current.Settings);
        Simulate(Current.Settings);
    }

    private void Publish(DisplaySettings settings)
    {
        TaskCompletionSource before = _superseded;
        _superseded = new(TaskCreationOptions.RunContinuationsAsynchronously);
        _current = new(settings, _simulated.Settle(), _superseded.Task);
        before.TrySetResult();
    }
}
