using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>Tracks the pins whose level is x, z or not yet recorded, and reports those that made a picture unknown.</summary>
internal sealed class UnknownLevels(Panel panel, UInt128 wired, CheckList checks)
{
    /// <summary>
    /// Firmware sets up its pins one by one, so some move while others still float. Fewer edges than one byte takes are no write.
    /// </summary>
    private const int MaxSetUpEdges = 7;

    private readonly Tally _spoiled = checks.Counter(FindingCodes.LevelUnknown, Severity.Warning);
    private readonly UInt128 _wired = wired;
    private int _setUpEdges;

    /// <summary>The wired pins that are unknown now.</summary>
    public UInt128 Pins { get; private set; } = wired;

    /// <summary>The wired pins that have had no level since the start, or since the last gap in the recording.</summary>
    public UInt128 NeverSeen { get; private set; } = wired;

    /// <summary>The pins that had a level, and are unknown now.</summary>
    public UInt128 Lost => Pins & ~NeverSeen;

    /// <summary>Whether an unknown level has ever made a picture unknown.</summary>
    public bool HasSpoiled => _spoiled.Count > 0;

    public void Set(UInt128 pins)
    {
        Pins = pins;
        NeverSeen = pins == _wired ? _wired : NeverSeen & pins;
    }

    /// <summary>Called when a chip needs the levels of some pins. True if it must treat its registers as unknown.</summary>
    public bool Spoil(long time, UInt128 needed)
    {
        if ((Pins & needed) == 0 || ((Lost & needed) == 0 && _setUpEdges++ < MaxSetUpEdges))
            return false;
        if (_spoiled.Add(time))
        {
            string role = panel.Roles[(int)UInt128.TrailingZeroCount(Pins & needed)];
            _spoiled.Pin = role;
            _spoiled.Message = $"The level of {role.ToUpperInvariant()} was unknown (x or z) when the display needed it, so what "
                + "the display showed from then on is unknown too. Drive that pin at all times, or record it again.";
        }

        return true;
    }
}
