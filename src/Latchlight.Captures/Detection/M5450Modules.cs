using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Tells which module is on an M5450. The wire cannot say, so the wiring that reads most legibly wins.</summary>
internal static class M5450Modules
{
    private const double Legible = 0.7;

    /// <summary>Where two read equally well, the one with no digit to spare is listed first.</summary>
    private static readonly string[] Modules = ["LTM-8530", "LTM-8522", "TSM5055", "LTM-8529"];

    /// <summary>The modules that make sense of the frames, likeliest first, and then the bare chip.</summary>
    public static Reading[] Rank(Sample sample, Dictionary<string, Wire> pins, int count, DecodeOptions options)
    {
        Reading As(string part) => new(GivenSetup.PanelOf(options, Part.Parse(part), count), pins);
        if (options.Part is not null || options.Board is not null)
            return [As("M5450")];

        IEnumerable<Reading> legible =
            from module in Modules.Select(As)
            let legibility = Legibility(sample.Show(module).Faces)
            where legibility >= Legible
            orderby legibility descending
            select module;
        bool mayBeM5451 = pins.Count == 2 && options.Count is null or 1;
        return mayBeM5451 && UsesLastBit(sample, As("M5451"))
            ? [.. legible, As("M5451"), As("M5450")]
            : [.. legible, As("M5450")];
    }

    /// <summary>Only an M5451 has a use for bit 35, though a short frame puts the next start bit there too.</summary>
    private static bool UsesLastBit(Sample sample, Reading reading)
    {
        (List<Face> faces, IReadOnlyList<Finding> findings) = sample.Show(reading);
        return faces.Cast<SegmentFace>().Any(face => face.Outputs[^1] == '1')
            && findings.All(finding => finding.Code is not (FindingCodes.FrameShort or FindingCodes.FrameLength));
    }

    /// <summary>The worth of the lit digits, less the share of lit outputs that belong to no digit.</summary>
    private static double Legibility(List<Face> faces)
    {
        SegmentFace[] lit =
            [.. faces.Cast<SegmentFace>().Where(face => face.Outputs.Contains('1')).DistinctBy(face => face.Outputs)];
        char[] characters =
        [
            .. lit.Where(face => !face.Outputs.Contains('?')).SelectMany(face => face.Text!)
                .Where(character => character is not (' ' or '.' or ':')),
        ];
        if (characters.Length == 0)
            return 0;

        Panel panel = lit[0].Panel;
        int wired = panel.Board!.Digits.Sum(digit => digit.Outputs.Count);
        double spare = lit.SelectMany(face => face.Outputs.Index()).Where(output => output.Item == '1')
            .Share(output => output.Index % panel.Part.Outputs >= wired);
        return characters.Average(Worth) - (1.5 * spare);
    }

    private static double Worth(char character) => character switch
    {
        Face.Unreadable => 0,
        (>= '0' and <= '9') or '-' or '+' => 1,
        _ => char.IsLetter(character) ? 0.8 : 0.3,
    };
}
