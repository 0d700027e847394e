using Latchlight.Chips;
using Latchlight.Parts;

namespace Latchlight.Tests.Arduino;

internal enum Drive
{
    None,
    PullUp,
    Low,
    High,
}

/// <summary>A display on a host's lines, with the faults of a real breadboard. The host says how it drives each line.</summary>
internal sealed class Breadboard
{
    private readonly Dictionary<int, Drive> _drives = [];
    private readonly (PanelPin Pin, int Line)[] _wires;
    private readonly int? _dataOutLine;
    private UInt128? _levels;

    /// <param name="panel">The display that is really there.</param>
    /// <param name="lines">The line that each pin is really on. A pin that is left out is tied as it should be.</param>
    public Breadboard(Panel panel, IReadOnlyDictionary<string, int> lines)
    {
        panel = panel.WiredAs(lines.Keys);
        _wires = [.. lines.Where(pair => pair.Key != "dout").Select(pair => (panel.FindPin(pair.Key)!, pair.Value))];
        _dataOutLine = lines.TryGetValue("dout", out int line) ? line : null;
        Model = ChipModel.Create(panel, new() { PowerUp = true, Roles = [.. _wires.Select(wire => wire.Pin.Role)] });
    }

    public ChipModel Model { get; }

    /// <summary>Groups of lines that are connected to each other.</summary>
    public int[][] Shorts { get; init; } = [];

    public int[] Grounded { get; init; } = [];

    /// <summary>The display's pins whose wire is broken, and the level at which each of them rests.</summary>
    public Dictionary<string, bool> Broken { get; init; } = [];

    /// <summary>The lines that the host drove against ground, against another of its outputs, or against DOUT.</summary>
    public HashSet<int> Fights { get; } = [];

    public IEnumerable<int> TouchedLines => _drives.Keys;

    /// <summary>The errors in the traffic, and any uneven clock.</summary>
    public string[] Faults =>
        [.. Model.Findings.Where(found => found.Severity == Severity.Error || found.Code == "clock-duty")
            .Select(found => found.Code)];

    public Drive DriveOf(int line) => _drives.GetValueOrDefault(line);

    /// <summary>Changes how some lines are driven, all at one moment.</summary>
    public void Set(long picoseconds, params IEnumerable<(int Line, Drive Drive)> changes)
    {
        foreach ((int line, Drive drive) in changes)
            _drives[line] = drive;
        UInt128 levels = 0;
        foreach ((PanelPin pin, int line) in _wires)
            levels |= (Broken.TryGetValue(pin.Role, out bool resting) ? resting : Read(line)) ? UInt128.One << pin.Bit : 0;
        if (levels != _levels)
            Model.Feed([new(picoseconds, levels)]);
        Model.AdvanceTo(new(picoseconds));
        _levels = levels;
        Fights.UnionWith(_drives.Keys.Where(line => DrivesOn(line).Contains(Drive.Low) && DrivesOn(line).Contains(Drive.High)));
    }

    /// <summary>A low output wins over a high one. A line that nothing drives or pulls is low.</summary>
    public bool Read(int line) =>
        DrivesOn(line) is var drives && !drives.Contains(Drive.Low) && drives.Any(drive => drive != Drive.None);

    private Drive[] DrivesOn(int line)
    {
        int[] net = Array.Find(Shorts, group => group.Contains(line)) ?? [line];
        List<Drive> drives = [.. net.Select(DriveOf)];
        if (net.Intersect(Grounded).Any())
            drives.Add(Drive.Low);
        if (_dataOutLine is { } dataOut && net.Contains(dataOut) && !Broken.ContainsKey("dout"))
            drives.Add(Model is HcmsModel { DataOut: true } ? Drive.High : Drive.Low);
        return [.. drives];
    }
}
