using System.Device.Gpio;
using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// A display's GPIO lines, by role. Each change is timed after it is made, and waits count from there, so a thread that is
/// preempted can only lengthen a time, never shorten it.
/// </summary>
internal sealed class PinPort : IDisposable
{
    private readonly GpioController? _gpio;
    private readonly bool _ownsGpio;
    private readonly int?[] _lines;
    private readonly bool[] _levels;
    private readonly long[] _changedAt;
    private readonly List<int> _opened = [];

    /// <summary>Opens the lines at their idle levels.</summary>
    public PinPort(Panel panel, int?[] lines, GpioController? gpio, bool shouldDispose, DriverClock clock, WireMonitor? monitor)
    {
        (_lines, Clock, Monitor, _ownsGpio) = (lines, clock, monitor, shouldDispose || gpio is null);
        _levels = [.. lines.Select((_, role) => ((PinRoles.Idle(panel) >> role) & 1) != 0)];
        _gpio = gpio ?? new GpioChooser(new Machine()).Open(panel, lines);
        try
        {
            monitor?.Begin(clock, PinRoles.Idle(panel));

            // A line may glitch low as it opens. With the selects and strobes high first, the chip ignores the others' glitches.
            foreach (int role in Enumerable.Range(0, lines.Length).Where(Has).OrderByDescending(role => _levels[role]))
            {
                // A TIL311's blanking lines open high, but must not be pulled that way once the picture is left alone.
                if (_gpio is HostController host)
                    host.OpenOutput(lines[role]!.Value, _levels[role], isPulled: !(_levels[role] && IsBlank(panel, role)));
                else
                    _gpio!.OpenPin(lines[role]!.Value, PinMode.Output, _levels[role]);
                _opened.Add(lines[role]!.Value);
            }
        }
        catch
        {
            Dispose();
            throw;
        }

        _changedAt = [.. Enumerable.Repeat(clock.Nanoseconds, lines.Length)];
    }

    public DriverClock Clock { get; }

    public WireMonitor? Monitor { get; }

    public bool Has(int role) => role < _lines.Length && _lines[role] is not null;

    /// <summary>A time at or after the role's last change.</summary>
    public long ChangedAt(int role) => _changedAt[role];

    /// <summary>Sets a role's level, if it is wired and has the other one.</summary>
    public void Write(int role, bool level)
    {
        if (_levels[role] == level || _lines[role] is not { } line)
            return;

        // The span overload allocates nothing. It gets one edge per call, because port expanders merge a span.
        _gpio!.Write([new PinValuePair(line, level)]);
        (_gpio as HostController)?.AwaitWrite(line);
        (_levels[role], _changedAt[role]) = (level, Clock.Nanoseconds);
        Monitor?.Add(_changedAt[role], role, level);
    }

    /// <summary>Waits until a role has kept its level for this long.</summary>
    public void Hold(int role, int nanoseconds) => Clock.WaitUntil(_changedAt[role] + nanoseconds);

    public void Wait(int nanoseconds) => Clock.WaitUntil(Clock.Nanoseconds + nanoseconds);

    public void Dispose()
    {
        if (_ownsGpio)
        {
            _gpio?.Dispose();
            return;
        }

        foreach (int line in _opened.Where(_gpio!.IsPinOpen))
            _gpio.ClosePin(line);
    }

    private static bool IsBlank(Panel panel, int role) => panel.Roles[role].StartsWith("blank", StringComparison.Ordinal);
}
