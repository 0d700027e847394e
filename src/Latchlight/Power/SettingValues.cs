using System.Collections.Immutable;

namespace Latchlight.Power;

/// <summary>The settings that a design was given, as plain numbers in each one's own unit.</summary>
internal sealed record SettingValues(ImmutableDictionary<PowerSetting, double> Given)
{
    public static SettingValues None { get; } = new(ImmutableDictionary<PowerSetting, double>.Empty);

    public double? this[PowerSetting setting] => Given.TryGetValue(setting, out double value) ? value : null;

    public SettingValues With(PowerSetting setting, double? value) =>
        new(value is { } given ? Given.SetItem(setting, given) : Given.Remove(setting));

    public bool Equals(SettingValues? other) =>
        other is not null && PowerSetting.All.All(setting => this[setting] == other[setting]);

    public override int GetHashCode() => Given.Values.Aggregate(0, (hash, value) => hash ^ value.GetHashCode());
}
