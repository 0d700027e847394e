using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// Finds lines that are shorted to ground or to each other. Every line has a weak pull-up, and one at a time is driven low, so no
/// two outputs can ever oppose each other.
/// </summary>
internal sealed class ShortTest
{
    /// <summary>A pull-up of 50 kΩ raises a metre of wire in about 20 µs.</summary>
    private const long RiseNanoseconds = 1_000_000;

    private readonly PinTransport _transport;
    private readonly Wire[] _wires;
    private readonly Wire[] _hostWires;
    private readonly Wire? _dataOut;

    /// <summary>For each line, the others that fell with it and rose again with it.</summary>
    private readonly Dictionary<Wire, Wire[]> _followers;

    /// <summary>Runs the test on lines that are inputs with pull-ups, and leaves them so.</summary>
    public ShortTest(PinTransport transport, Wire[] wires)
    {
        _transport = transport;
        _wires = wires;
        _dataOut = Array.Find(wires, wire => wire.Kind == PinKind.DataOut);
        _hostWires = Array.FindAll(wires, wire => wire != _dataOut);

        // An HCMS's DOUT changes when CE first falls. Pulse every line once first, so that this is not read as a short.
        if (_dataOut is not null)
        {
            foreach (Wire wire in _hostWires)
                PulseLow(wire);
        }

        Wire[] low = ReadLow();
        IsDataOutLow = low.Contains(_dataOut);
        Grounded = [.. low.Intersect(_hostWires)];
        _followers = _hostWires.ToDictionary(wire => wire, PulseLow);
    }

    /// <summary>The host's lines that a pull-up cannot raise.</summary>
    public Wire[] Grounded { get; }

    public bool IsDataOutLow { get; }

    /// <summary>The lines that must not be driven.</summary>
    public IEnumerable<Wire> Faulty => Grounded.Concat(ShortedGroups.SelectMany(group => group));

    /// <summary>A line that DOUT follows. It is shorted to DOUT, unless the display passes it on.</summary>
    public Wire? FollowedByDataOut => Array.Find(_hostWires, wire => _followers[wire].Contains(_dataOut));

    public IEnumerable<Finding> Findings => GroundedFindings().Concat(ShortedGroups.Select(Shorted));

    /// <summary>A short works both ways. A line that follows another one way only is driven by the display.</summary>
    private IEnumerable<Wire[]> ShortedGroups => _hostWires
        .Select(wire => Array.FindAll(_hostWires, other =>
            other == wire || (_followers[wire].Contains(other) && _followers[other].Contains(wire))))
        .Where(group => group.Length > 1).DistinctBy(group => group[0]);

    public static Finding Shorted(Wire[] group) => Wire.Error(FindingCodes.PinsShorted, group,
        $"{Wire.List(group)} are connected to each other: pulling one low pulls the rest low too. "
        + "Look for a solder bridge, or for two wires in one row of a breadboard.");

    private IEnumerable<Finding> GroundedFindings()
    {
        if (Grounded.Length == _hostWires.Length)
        {
            return [Wire.Error(FindingCodes.PinStuck, Grounded,
                "Every line stays low against its pull-up, which points to one cause. Check that the display has its supply, the "
                + "right way round. Resistor dividers on the lines read the same, and this test cannot see through them.")];
        }

        string orDataOut = IsDataOutLow ? $", or to {_dataOut}, which is low too" : "";
        return Grounded.Select(wire => Wire.Error(FindingCodes.PinStuck, [wire],
            $"{wire} stays low against its pull-up. Look for a short to ground{orDataOut}. A pull-down resistor or an LED on "
            + "the line, such as that on an Arduino's D13, reads the same: take it off for this test, or use another pin."));
    }

    /// <returns>The other lines that fell and rose with this one.</returns>
    private Wire[] PulseLow(Wire wire)
    {
        Wire[] lowBefore = ReadLow();
        if (lowBefore.Contains(wire))
            return [];
        _transport.OpenOutput(wire.Line, level: false);
        Wire[] lowMeanwhile = ReadLow(except: wire);
        _transport.OpenInput(wire.Line, isPulledUp: true);
        return [.. lowMeanwhile.Except(lowBefore).Except(ReadLow())];
    }

    private Wire[] ReadLow(Wire? except = null)
    {
        _transport.Flush();
        _transport.Clock.SleepUntil(_transport.Clock.Nanoseconds + RiseNanoseconds, CancellationToken.None);
        Wire[] inputs = Array.FindAll(_wires, wire => wire != except);
        bool[] levels = _transport.Read([.. inputs.Select(wire => wire.Line)]);
        return [.. inputs.Where((_, index) => !levels[index])];
    }
}
