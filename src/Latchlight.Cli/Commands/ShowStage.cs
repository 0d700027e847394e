using Latchlight.Chips;
using Latchlight.Drivers;
using Latchlight.Faces;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Cli.Commands;

/// <summary>Where <c>show</c> plays: on a bench, or on a real display that a monitor follows.</summary>
internal abstract class ShowStage : IDisposable
{
    public event Action<PinStep>? PinsChanged;

    public event Action<DisplayState>? StateChanged;

    /// <summary>Each wired role, and what drives it.</summary>
    public abstract IEnumerable<(string Role, string Source)> Pins { get; }

    public abstract bool IsReal { get; }

    public abstract ChipModel Model { get; }

    public abstract Face Face { get; }

    public abstract DriverClock Clock { get; }

    public abstract DisplayDriver Open(DriverClock clock);

    /// <summary>Raises the last states, and gives the findings.</summary>
    public abstract IReadOnlyList<Finding> Finish();

    /// <summary>No event is raised once this returns.</summary>
    public virtual void Dispose() => (PinsChanged, StateChanged) = (null, null);

    protected void Raise(PinStep step) => PinsChanged?.Invoke(step);

    protected void Raise(DisplayState state) => StateChanged?.Invoke(state);
}

internal sealed class BenchStage(Panel panel, DriverOptions options) : ShowStage
{
    private readonly Bench _bench =
        new(panel, new() { KeepStates = false, Font = options.Font, LogicSupply = options.LogicSupply });

    public override IEnumerable<(string Role, string Source)> Pins => _bench.Pins.Lines.Keys.Select(role => (role, role));

    public override bool IsReal => false;

    public override ChipModel Model => _bench.Model;

    public override Face Face => _bench.Face;

    public override DriverClock Clock => _bench.Clock;

    public override DisplayDriver Open(DriverClock clock)
    {
        _bench.PinsChanged += Raise;
        Model.StateChanged += Raise;
        return _bench.CreateDriver(options with { Clock = clock });
    }

    public override IReadOnlyList<Finding> Finish()
    {
        IReadOnlyList<Finding> findings = _bench.Findings;
        Model.Flush();
        return findings;
    }
}

internal sealed class RealStage(
    Panel panel, DriverOptions options, Connection connection, Func<DriverOptions, DisplayDriver> open)
    : ShowStage
{
    private readonly WireMonitor _monitor = new(
        panel, new() { Roles = [.. connection.Sources(panel).Keys], Font = options.Font, LogicSupply = options.LogicSupply });

    public override IEnumerable<(string Role, string Source)> Pins =>
        connection.Sources(panel).Select(pair => (pair.Key, pair.Value));

    public override bool IsReal => true;

    public override ChipModel Model => _monitor.Model;

    public override Face Face => _monitor.Face;

    public override DriverClock Clock => DriverClock.Real;

    public override DisplayDriver Open(DriverClock clock)
    {
        _monitor.PinsChanged += Raise;
        Model.StateChanged += Raise;
        return open(options with { Clock = clock, Monitor = _monitor });
    }

    public override IReadOnlyList<Finding> Finish()
    {
        _monitor.Stop();
        return _monitor.Findings;
    }

    public override void Dispose()
    {
        _monitor.Dispose();
        base.Dispose();
    }
}
