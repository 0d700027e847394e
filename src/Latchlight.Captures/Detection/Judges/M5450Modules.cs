using Latchlight.Captures.Mapping;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Tells which module is on an M5450. The wire cannot say, so the module that reads most legibly wins.</summary>
internal static class M5450Modules
{
    private const double MinLegibility = 0.7, SpareOutputCost = 1.5;

    /// <summary>Where two read equally well, the module with no digit to spare is listed first.</summary>
    private static readonly string[] Modules = ["LTM-8530", "LTM-8522", "TSM5055", "LTM-8529"];

    /// <summary>The reading on each module that makes sense of its frames, most legible first.</summary>
    public static IEnumerable<Reading> Legible(Reading reading) =>
        from module in OnEachModule(reading)
        let legibility = Measure(module).Legibility
        where legibility >= MinLegibility
        orderby legibility descending
        select module;

    /// <summary>From 0 to 1: how surely the frames are digits, on the reading's own board or else on any module.</summary>
    public static double BestLegibility(Reading reading) => (reading.Panel.Board is null ? OnEachModule(reading) : [reading])
        .Select(Measure)
        .Max(read => read.Legibility >= MinLegibility ? read.Legibility * Math.Clamp((read.Characters - 1) / 2, 0, 1) : 0);

    /// <summary>Whether a reading is of a module, and lights anything but that module's numerals.</summary>
    public static bool IsInDoubt(Reading reading) =>
        reading.Panel.Board is not null && Measure(reading).Legibility is > 0 and < 1;

    /// <summary>Whether a module is in doubt, and the mapper is sure that its frames spell other numbers.</summary>
    public static bool IsAnotherBoard(Reading module)
    {
        if (module.Panel.Count > 1 || !IsInDoubt(module))
            return false;
        List<DisplayState> states = new Replay(module).States;
        List<Frame> frames = [.. states.Select(state => Frame.Of(state))];
        BoardMap? map = new Inference(Part.Parse("M5450"), frames, null, givesUpEarly: true, CancellationToken.None).ToMap();
        string? asModule = states.Select(state => state.Face.Text).LastOrDefault(text => !string.IsNullOrWhiteSpace(text));
        return map is { IsTextSure: true } && !WithoutMarks(map.LastText).SequenceEqual(WithoutMarks(asModule));
    }

    /// <summary>The characters of a text, without its blanks, points and colons.</summary>
    private static IEnumerable<char> WithoutMarks(string? text) =>
        text?.Where(character => character is not (' ' or '.' or ':')) ?? [];

    private static IEnumerable<Reading> OnEachModule(Reading reading) =>
        Modules.Select(module => reading.On(Panel.FromRoles(Part.Parse(module), reading.Panel.Count, reading.Pins.Keys)));

    /// <summary>
    /// The worth of the lit digits, less the share of lit outputs that belong to no digit; and how many numerals there are.
    /// </summary>
    private static (double Legibility, double Characters) Measure(Reading reading)
    {
        SegmentFace[] lit = [.. new Replay(reading).States.Select(state => (SegmentFace)state.Face)
            .Where(face => face.Outputs.Contains('1') && !face.Outputs.Contains('?')).DistinctBy(face => face.Outputs)];
        char[] characters = [.. lit.SelectMany(face => WithoutMarks(face.Text))];
        if (characters.Length == 0)
            return (0, 0);

        Panel panel = reading.Panel;
        HashSet<int> wired = [.. panel.Board!.Digits.SelectMany(digit => digit.Outputs.Values)];
        double spare = lit.SelectMany(face => face.Outputs.Index()).Where(output => output.Item == '1')
            .Share(output => !wired.Contains((output.Index % panel.Part.Outputs) + 1));
        double legibility = characters.Average(Worth) - (SpareOutputCost * spare);
        return (legibility, characters.Distinct().Sum(WorthAsNumeral));
    }

    private static double WorthAsNumeral(char character) => character switch
    {
        >= '0' and <= '9' => 1,
        _ => char.IsLetter(character) ? 0.3 : 0,
    };

    private static double Worth(char character) => character switch
    {
        Face.Unreadable => 0,
        (>= '0' and <= '9') or '-' or '+' => 1,
        _ => char.IsLetter(character) ? 0.8 : 0.3,
    };
}
