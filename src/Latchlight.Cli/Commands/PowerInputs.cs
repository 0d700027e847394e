using Latchlight.Parts;
using Latchlight.Power;

namespace Latchlight.Cli.Commands;

/// <summary>Turns named strings, from a command line or a form, into a design.</summary>
internal static class PowerInputs
{
    /// <param name="panel">The display.</param>
    /// <param name="valueOf">The text given for a setting, or null.</param>
    /// <exception cref="PowerSettingException">A text is no possible value of its setting.</exception>
    public static PowerDesign Read(Panel panel, Func<PowerSetting, string?> valueOf) => PowerSetting.All.Aggregate(
        new PowerDesign(panel), (design, setting) => valueOf(setting) is { } text ? design.With(setting, text) : design);

    public static string OptionOf(PowerSetting setting) => $"--{setting.Name}";
}
