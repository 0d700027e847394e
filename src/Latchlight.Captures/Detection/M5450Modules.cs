using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Tells which module is on an M5450. The wire cannot say, so the wiring that gives the most legible characters wins.</summary>
internal static class M5450Modules
{
    private const double Legible = 0.7;

    /// <summary>The modules that make sense of the frames, likeliest first, and then the bare chip.</summary>
    public static Reading[] Rank(Sample sample, Dictionary<string, Wire> pins, int count, DecodeOptions options)
    {
        Reading As(string part) => new(GivenSetup.PanelOf(options, Part.Parse(part), count), pins);
        if (options.Part is not null || options.Board is not null)
            return [As("M5450")];

        string[] modules = ["LTM-8530", "LTM-8522", "TSM5055", "LTM-8529"];
        IEnumerable<Reading> legible = modules.Select(As).Select(reading => (reading, Score: Legibility(sample.Show(reading).Faces)))
            .Where(module => module.Score >= Legible).OrderByDescending(module => module.Score).Select(module => module.reading);

        // Only an M5451 has a use for bit 35, and it has no ENABLE. A short frame puts the next start bit there.
        bool usesLastBit = pins.Count == 2 && options.Count is null or 1
            && sample.Show(As("M5451")) is var (faces, findings) && faces.Exists(face => ((SegmentFace)face).Outputs[^1] == '1')
            && findings.All(finding => finding.Code != FindingCodes.FrameShort);
        return [.. legible, As(usesLastBit ? "M5451" : "M5450"), .. usesLastBit ? [As("M5450")] : Array.Empty<Reading>()];
    }

    /// <summary>The share of lit digits that are characters, with numerals worth most, less a little for lit outputs that are no digit's.</summary>
    private static double Legibility(List<Face> faces)
    {
        SegmentFace[] known = [.. faces.Cast<SegmentFace>().Where(face => face.Outputs.Contains('1')).DistinctBy(face => face.Outputs)];
        double[] worth =
        [
            .. known.SelectMany(face => Enumerable.Range(0, face.Panel.Characters).Any(digit => face.Digit(digit) is null) ? "" : face.Text!)
                .Where(character => character is not (' ' or '.' or ':'))
                .Select(character => character == Face.Unreadable ? 0 : char.IsAsciiDigit(character) || character is '-' or '+' ? 1 : char.IsLetter(character) ? 0.8 : 0.3),
        ];
        if (worth.Length == 0)
            return 0;

        Panel panel = known[0].Panel;
        int wired = panel.Board!.Digits.Sum(digit => digit.Outputs.Count);
        double lit = known.Sum(face => face.Outputs.Count(output => output == '1'));
        double spare = known.Sum(face => face.Outputs.Where((output, index) => output == '1' && index % panel.Part.Outputs >= wired).Count());
        return worth.Average() - (0.9 * spare / lit);
    }
}
