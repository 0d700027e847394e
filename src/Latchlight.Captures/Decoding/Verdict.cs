using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures;

/// <summary>What to tell someone whose capture shows no fault.</summary>
internal static class Verdict
{
    public static string? Of(Face? last, bool hadContent, IEnumerable<Finding> findings)
    {
        if (findings.Any(finding =>
            finding.Code is not (FindingCodes.ControlUnseen or FindingCodes.Truncated or FindingCodes.Undersampled)))
        {
            return null;
        }

        if (WhyDark(last) is { } reason)
            return $"The traffic breaks no rule, but the display ends dark: {reason}";
        if (last is null || !hadContent)
            return "Nothing lit was written in this capture. Check the probes and the pins, and capture while the firmware runs.";

        string family = last.Panel.Part.Family switch
        {
            Family.Hcms => "any of BLANK, RESET and SEL that is not among the pins",
            Family.M5450 => "the brightness resistor and its capacitor",
            _ => "an open blanking input, which reads high; the points' resistors",
        };
        return "The traffic is right: no fault was found in it. If the display still misbehaves, check what a capture "
            + $"cannot show: the supplies and their ground; the logic levels; dead LEDs; {family}.";
    }

    /// <summary>Whether any LED is known to be lit.</summary>
    public static bool HasContent(Face face) => face switch
    {
        DotMatrixFace dots => dots.Rows.Any(row => row.Contains('#')),
        HexFace hex => hex.Digits.Any(digit => digit.Value is not null),
        _ => ((SegmentFace)face).Outputs.Contains('1'),
    };

    private static string? WhyDark(Face? face) => face switch
    {
        DotMatrixFace dots when dots.Chips[0].Duty == 0 => "BLANK is high. Drive it low.",
        DotMatrixFace dots when dots.Chips.All(chip => chip.Control0?.IsAwake == false) =>
            "it is asleep. With RESET high, send control word 0 with bit 6 set, such as 0x4D.",
        DotMatrixFace { Brightness: 0 } => "its PWM setting is 0. Set bits 3 to 0 of control word 0.",
        HexFace { Brightness: 0 } => "its blanking input is high. Drive it low.",
        _ => null,
    };
}
