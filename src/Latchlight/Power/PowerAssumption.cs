namespace Latchlight.Power;

/// <summary>A value taken for a setting that was not given.</summary>
public sealed record PowerAssumption
{
    internal PowerAssumption(PowerSetting setting, string value, string reason)
    {
        Setting = setting;
        Value = value;
        Reason = reason;
    }

    /// <summary>The setting that overrides it.</summary>
    public PowerSetting Setting { get; }

    /// <summary>The value, with its unit.</summary>
    public string Value { get; }

    /// <summary>Where it comes from.</summary>
    public string Reason { get; }
}
