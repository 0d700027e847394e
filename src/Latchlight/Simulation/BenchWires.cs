using Latchlight.Chips;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Simulation;

/// <summary>The levels on a bench's wires, and the model that they lead to.</summary>
internal sealed class BenchWires
{
    private readonly Lock _lock = new();
    private readonly Dictionary<int, UInt128> _pinsOfLine;

    /// <summary>As on a board, a line that leads nowhere keeps what is written to it.</summary>
    private readonly Dictionary<int, bool> _looseLines = [];

    private readonly long _writePicoseconds;
    private UInt128 _levels;
    private bool _isPowered;

    public BenchWires(Wiring wiring, BenchOptions options)
    {
        Panel panel = wiring.Panel;
        Wiring = wiring;
        Clock = new(this);
        _pinsOfLine = wiring.Lines.ToDictionary(wire => wire.Line, wire => wire.Pins.Mask());
        _levels = panel.Pins.Where(pin => pin.IdlesHigh).Mask();
        _writePicoseconds = options.WriteTime.Picoseconds;

        // A required pin that has no line is driven by SPI.
        IEnumerable<PanelPin> driven = wiring.WiredPins.Union(panel.Pins.Where(pin => pin.IsRequired));
        string[] roles = [.. driven.Where(pin => pin.Kind != PinKind.DataOut).Select(pin => pin.Role)];
        Model = ChipModel.Create(
            panel, new() { PowerUp = true, Roles = roles, LogicSupply = options.LogicSupply, Font = options.Font });
    }

    public event Action<PinStep>? Changed;

    public Wiring Wiring { get; }

    public ChipModel Model { get; }

    public BenchClock Clock { get; }

    public long Picoseconds { get; private set; }

    public int LineCount => _pinsOfLine.Keys.DefaultIfEmpty(-1).Max() + 1;

    /// <summary>The level of an HCMS's DOUT. Low for other parts.</summary>
    public bool DataOut => Read(() => Model is HcmsModel { DataOut: true });

    public bool ReadLine(int line)
    {
        if (Wiring.LinesOf(PinKind.DataOut, chip: 0).Contains(line))
            return DataOut;
        return Read(() =>
            _pinsOfLine.TryGetValue(line, out UInt128 pins) ? (_levels & pins) != 0 : _looseLines.GetValueOrDefault(line));
    }

    public void WriteLine(int line, bool level)
    {
        lock (_lock)
        {
            if (!_pinsOfLine.TryGetValue(line, out UInt128 pins))
                _looseLines[line] = level;
            Write(pins, level ? pins : 0);
        }
    }

    /// <summary>Takes the time of one write, and then changes the pins of the mask together.</summary>
    public void Write(UInt128 mask, UInt128 levels) => Write(mask, levels, _writePicoseconds);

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

    /// <summary>Powers up on first use, so that a handler added after the bench is made still sees time zero.</summary>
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
