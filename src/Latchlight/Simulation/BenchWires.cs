using Latchlight.Chips;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Simulation;

/// <summary>The levels on a bench's wires, and the model that they lead to.</summary>
internal sealed class BenchWires
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, int> _roleOfLine = [];
    private readonly long _writeTime;
    private UInt128 _levels;
    private bool _isPowered;

    public BenchWires(Panel panel, PinMap pins, BenchOptions options)
    {
        int?[] lines = pins.Resolve(panel);
        var roles = new List<string>();
        for (int role = 0; role < lines.Length; role++)
        {
            if (lines[role] is { } line)
                _roleOfLine[line] = role;

            // SPI drives the pins that a wiring made for it leaves out.
            if (lines[role] is not null || PinRoles.Required(panel).Contains(role))
                roles.Add(panel.Roles[role]);
        }

        Model = ChipModel.Create(
            panel, new() { PowerUp = true, Roles = roles, LogicSupply = options.LogicSupply, Font = options.Font });
        (_levels, _writeTime, Clock) = (PinRoles.Idle(panel), options.WriteTime.Picoseconds, new(this));
    }

    public event Action<PinStep>? Changed;

    public ChipModel Model { get; }

    public BenchClock Clock { get; }

    public long Picoseconds { get; private set; }

    public int LineCount => _roleOfLine.Keys.DefaultIfEmpty(-1).Max() + 1;

    public bool LevelOf(int role) => Read(() =>
        Model is HcmsModel hcms && role == HcmsPin.DataOut ? hcms.DataOut == true : ((_levels >> role) & 1) != 0);

    /// <summary>The role on a line, or null if the line leads nowhere.</summary>
    public int? RoleOf(int line) => _roleOfLine.TryGetValue(line, out int role) ? role : null;

    /// <summary>Takes the time of one write, and then changes the pins of the mask together.</summary>
    public void Write(UInt128 mask, UInt128 levels) => Write(mask, levels, _writeTime);

    public void Write(UInt128 mask, UInt128 levels, long afterPicoseconds)
    {
        lock (_lock)
        {
            PowerUp();
            Picoseconds += afterPicoseconds;
            if (((_levels ^ levels) & mask) == 0)
                return;
            _levels = (_levels & ~mask) | (levels & mask);
            Apply();
        }
    }

    public void AdvanceTo(long picoseconds)
    {
        lock (_lock)
        {
            PowerUp();
            Picoseconds = Math.Max(Picoseconds, picoseconds);
            Model.AdvanceTo(new(Picoseconds));
        }
    }

    /// <summary>Reads from the model once it has caught up, and while no other thread moves a pin.</summary>
    public T Read<T>(Func<T> read)
    {
        lock (_lock)
        {
            AdvanceTo(Picoseconds);
            return read();
        }
    }

    /// <summary>Left until first use, so that whoever subscribes after making the bench still sees time zero.</summary>
    private void PowerUp()
    {
        if (_isPowered)
            return;
        _isPowered = true;
        Apply();
    }

    private void Apply()
    {
        var step = new PinStep(Picoseconds, _levels);
        Changed?.Invoke(step);
        Model.Feed([step]);
    }
}
