using System.Text.Json;

namespace Latchlight.Workbench.Documents;

/// <summary>Names each <see cref="Setting"/> as the workbench's requests and the page's fields do.</summary>
internal static class SettingKeys
{
    public static string? Key(this Setting setting) => setting switch
    {
        Setting.None => null,
        Setting.Channels => "pins",
        Setting.LogicSupply => "vdd",
        Setting.ScrollInterval => "interval_ms",
        _ => JsonNamingPolicy.SnakeCaseLower.ConvertName(setting.ToString()),
    };
}
