using UnitsNet;

namespace Latchlight.Power;

/// <summary>The currents of a whole display, and the heat of its hottest IC.</summary>
public sealed class PowerFigures
{
    private readonly ChipDraw _total;
    private readonly double? _junction;
    private readonly double _supplyWatts;

    internal PowerFigures(PowerModel model, DisplayDraw draw)
    {
        _total = draw.Total;
        HottestChip = draw.HottestChip;
        HottestWatts = draw.HottestWatts;
        _junction = model.Limits.JunctionAt(HottestWatts);
        _supplyWatts = (_total.Average * model.LedSupply) + (_total.Logic * model.LogicSupply);
    }

    /// <summary>The hottest IC, counted from 0 at the left.</summary>
    public int HottestChip { get; }

    /// <summary>What the hottest IC dissipates. For an HCMS or a TIL311 that includes its LEDs.</summary>
    public UnitsNet.Power Dissipation => UnitsNet.Power.FromWatts(HottestWatts);

    /// <summary>The hottest IC's junction temperature. Null where the datasheet gives no thermal resistance.</summary>
    public Temperature? Junction => _junction is { } celsius ? Temperature.FromDegreesCelsius(celsius) : null;

    /// <summary>The current that the LED supply must deliver at any instant.</summary>
    public ElectricCurrent PeakCurrent => ElectricCurrent.FromAmperes(_total.Peak);

    /// <summary>The average current from the LED supply.</summary>
    public ElectricCurrent AverageCurrent => ElectricCurrent.FromAmperes(_total.Average);

    /// <summary>The current from the logic supply.</summary>
    public ElectricCurrent LogicCurrent => ElectricCurrent.FromAmperes(_total.Logic);

    /// <summary>The average current from both supplies.</summary>
    public ElectricCurrent TotalCurrent => ElectricCurrent.FromAmperes(_total.Average + _total.Logic);

    /// <summary>The average power from both supplies.</summary>
    public UnitsNet.Power TotalPower => UnitsNet.Power.FromWatts(_supplyWatts);

    internal double HottestWatts { get; }
}
