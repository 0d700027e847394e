using Latchlight.Cli.Output;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Cli.Commands;

/// <summary>Plays a script on a stage, and draws it unless standard output is taken by JSON.</summary>
internal sealed class ShowPlayer(ShowScript script, ShowStage stage, Terminal terminal, bool draws) : IDisposable
{
    private static readonly TimeSpan TimerCheckInterval = TimeSpan.FromSeconds(1);

    private readonly PictureView _view = new(terminal);
    private string? _step;

    /// <summary>Whether a line of input was refused.</summary>
    public bool HasRefused { get; private set; }

    /// <summary>Opens the display, plays the script and lets the display go.</summary>
    /// <param name="keepsRealTime">Whether a simulation takes as long as the real thing.</param>
    /// <exception cref="OperationCanceledException">Ctrl-C cut short a simulation that had an end of its own.</exception>
    public IReadOnlyList<Finding> Play(bool keepsRealTime)
    {
        var clock = new WatchedClock(stage.Clock, keepsRealTime && !stage.IsReal, Draw);
        using DisplayDriver display = stage.Open(clock);

        // However the run ends, its record ends here, before the driver darkens a duplexed board.
        using (stage)
        {
            Play(display, clock);
            return stage.Finish();
        }
    }

    public void Dispose() => _view.Dispose();

    private void Play(DisplayDriver display, DriverClock watchedClock)
    {
        Dim(display);
        if (script.IsTest)
            Test(display, watchedClock);
        if (script.ReadsInput)
            ShowInput(display);
        else if (script.Text is { } text && !terminal.Interrupted.IsCancellationRequested)
            ShowText(display, text, stay: TimeSpan.Zero);

        // Ctrl-C is how an endless run ends, and what a real display was sent is worth keeping however it ended.
        if (!stage.IsReal && !script.ReadsInput && script.Scroll is not { Loops: null })
            terminal.Interrupted.ThrowIfCancellationRequested();
        if (stage.IsReal && !terminal.Interrupted.IsCancellationRequested && WhyStay(display) is { } reason)
        {
            terminal.Note($"{reason}, so it goes on until Ctrl-C.");
            Stay(display);
        }

        if (script.ClearsAtEnd || script.Text is null)
        {
            display.Clear();
            Settle(display, TimeSpan.Zero);
        }
    }

    private void Draw()
    {
        if (!draws)
            return;
        if (_step is not null)
            _view.DrawUnread(stage.Face, _step);
        else
            _view.Draw(stage.Face, $"{stage.Model.Panel}, {(stage.IsReal ? "as sent" : "simulated")}");
    }

    private string? WhyStay(DisplayDriver display) => script switch
    {
        { Text: null } => null,
        { ClearsAtEnd: true } =>
            script.ReadsInput || script.Scroll is not null ? null : "the text is cleared when this program ends",
        { HasDimmer: true } => "the PWM output stops when this program ends",
        _ => display.IsRefreshing ? "this program's timer keeps the picture going" : null,
    };

    private void Stay(DisplayDriver display)
    {
        while (!terminal.Interrupted.WaitHandle.WaitOne(TimerCheckInterval))
        {
            // A write that fails in the driver's timer is only thrown by the next call.
            if (display.IsRefreshing)
                display.Refresh();
        }
    }

    private void Dim(DisplayDriver display)
    {
        try
        {
            if (script.Percent is { } percent)
                display.SetBrightness(percent / 100);
        }
        catch (NotSupportedException refusal) when (display.Panel.Part.Family == Family.M5450)
        {
            terminal.Note($"--brightness is ignored. {refusal.Message}");
        }
    }

    private void Test(DisplayDriver display, DriverClock watchedClock)
    {
        foreach ((int index, string step) in WiringTest.Steps(display).Index())
        {
            _step = $"Step {index + 1}. {step}";
            if (!draws)
                terminal.Error.WriteLine(_step);
            watchedClock.SleepUntil(watchedClock.Nanoseconds + (long)script.Interval.TotalNanoseconds, terminal.Interrupted);
            if (terminal.Interrupted.IsCancellationRequested)
                break;
        }

        _step = null;
        display.Clear();
    }

    /// <summary>One bad line must not end a status display that has run for weeks.</summary>
    private void ShowInput(DisplayDriver display)
    {
        var lines = new InputLines(terminal);
        try
        {
            foreach (string line in lines.Read())
            {
                try
                {
                    ShowText(display, line, stay: stage.IsReal ? TimeSpan.Zero : script.Interval);
                }
                catch (ArgumentException refusal)
                {
                    Refuse(new(InputLines.Name, $"line {lines.Number}", refusal.Message));
                }
            }
        }
        catch (InputException refusal)
        {
            Refuse(refusal);
        }
    }

    private void Refuse(InputException refusal)
    {
        HasRefused = true;
        _view.Keep();
        terminal.Error.WriteLine($"latchlight: {refusal.Message}");
    }

    private void ShowText(DisplayDriver display, string text, TimeSpan stay)
    {
        script.Put(display, text, terminal.Interrupted);
        Settle(display, stay);
    }

    private void Settle(DisplayDriver display, TimeSpan stay)
    {
        long nanoseconds = Math.Max((long)stay.TotalNanoseconds, display.IsRefreshing ? WatchedClock.SettlingNanoseconds : 0);
        stage.Clock.SleepUntil(stage.Clock.Nanoseconds + nanoseconds, CancellationToken.None);
        Draw();
    }
}
