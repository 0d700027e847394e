using System.Globalization;
using System.Text.Json;
using Latchlight.Power;

namespace Latchlight.Cli.Output;

/// <summary>A design's report, or a run's, as the members of a JSON object. Top-level figures are the typical ones.</summary>
internal static class PowerJson
{
    public static void WritePower(this Utf8JsonWriter json, PowerReport report)
    {
        json.WriteString("part", report.Design.Panel.Part.Name);
        json.WriteNumber("count", report.Design.Panel.Count);
        json.WriteCorners(report.Typical, report.WorstCase);
        json.WriteFigure("dissipation_limit_w", (double?)report.DissipationLimit?.Watts);
        json.WriteFigure("junction_limit_c", report.JunctionLimit?.DegreesCelsius);
        json.WriteFindings(report.Findings);
        json.WriteObjects("remedies", report.Remedies, remedy =>
        {
            json.WriteString("text", remedy.Text);
            json.WriteStartObject("options");
            foreach ((PowerSetting setting, string? value) in remedy.Changes)
                json.WriteString(setting.Name, value);
            json.WriteEndObject();
        });
        json.WriteObjects("details", report.Details, detail =>
        {
            json.WriteString("key", detail.Key);
            json.WriteString("label", detail.Label);
            json.WriteFigure("value", detail.Value);
            json.WriteString("text", detail.Text);
        });
        json.WriteAssumptions(report.Assumptions);
    }

    /// <summary>Writes the member <c>power</c>, if a run was metered. Its findings go with the run's others.</summary>
    public static void WritePower(this Utf8JsonWriter json, PowerRun? run)
    {
        if (run is null)
            return;
        json.WriteStartObject("power");
        json.WriteCorners(run.Typical, run.WorstCase);
        json.WriteNumber("start_ns", run.Start.Nanoseconds);
        json.WriteNumber("hottest_time_ns", run.HottestTime.Nanoseconds);
        json.WriteAssumptions(run.Assumptions);
        json.WriteEndObject();
    }

    private static void WriteCorners(this Utf8JsonWriter json, PowerFigures typical, PowerFigures worstCase)
    {
        json.WriteFigures(typical);
        json.WriteStartObject("worst_case");
        json.WriteFigures(worstCase);
        json.WriteEndObject();
    }

    private static void WriteFigures(this Utf8JsonWriter json, PowerFigures figures)
    {
        json.WriteFigure("dissipation_w", (double)figures.Dissipation.Watts);
        json.WriteFigure("junction_c", figures.Junction?.DegreesCelsius);
        json.WriteFigure("peak_a", figures.PeakCurrent.Amperes);
        json.WriteFigure("average_a", figures.AverageCurrent.Amperes);
        json.WriteFigure("logic_a", figures.LogicCurrent.Amperes);
        json.WriteFigure("total_a", figures.TotalCurrent.Amperes);
        json.WriteFigure("total_w", (double)figures.TotalPower.Watts);
        json.WriteNumber("hottest_ic", figures.HottestChip + 1);
    }

    private static void WriteAssumptions(this Utf8JsonWriter json, IEnumerable<PowerAssumption> assumptions) =>
        json.WriteObjects("assumptions", assumptions, assumed =>
        {
            json.WriteString("option", assumed.Setting.Name);
            json.WriteString("value", assumed.Value);
            json.WriteString("reason", assumed.Reason);
        });

    /// <summary>Ten figures are more than any datasheet has, and spare a reader 0.5450000000000001.</summary>
    private static void WriteFigure(this Utf8JsonWriter json, string name, double? value)
    {
        string? rounded = value?.ToString("G10", CultureInfo.InvariantCulture);
        json.WriteNumberOrNull(name, rounded is null ? null : double.Parse(rounded, CultureInfo.InvariantCulture));
    }
}
