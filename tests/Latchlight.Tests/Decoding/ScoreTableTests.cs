using System.Text;
using Latchlight.Captures;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Tests.Decoding;

/// <summary>
/// Every single wiring fault of every healthy recording, and those recordings cut. The shares are the table in docs/decoding.md,
/// so a change of any threshold shows there. A failure prints the new table and the faults that were missed.
/// </summary>
public sealed class ScoreTableTests
{
    /// <summary>Enough for several pictures of the longest recorded chain.</summary>
    private const int MaxSteps = 7000;

    private static readonly string[] Kinds = ["stuck low", "stuck high", "inverted", "swapped", "shorted"];

    [Fact]
    public void Wiring_faults_are_named_as_often_as_the_manual_says()
    {
        Outcome[] outcomes = [.. RecordingTests.CleanNames.SelectMany(Outcomes)];
        var table = new StringBuilder();
        foreach (IGrouping<Family, Outcome> family in outcomes.GroupBy(outcome => outcome.Family).OrderBy(family => family.Key))
        {
            string Cell(Func<Outcome, bool> counts, Func<Outcome, bool> isNamed) =>
                $"{family.Where(counts).Count(isNamed)} of {family.Count(counts)}";
            string[] cells =
            [
                .. Kinds.GroupBy(kind => kind.Split(' ')[0])
                    .Select(kinds =>
                        Cell(outcome => outcome.IsRequired && kinds.Contains(outcome.Kind), outcome => outcome.IsNamed)),
                Cell(outcome => outcome.IsRequired, outcome => outcome.IsNamedWithoutPowerUp),
                Cell(outcome => outcome.IsRequired, outcome => outcome.IsNamedByChannelNames),
                Cell(outcome => !outcome.IsRequired, outcome => outcome.IsNamed),
            ];
            table.Append(System.Globalization.CultureInfo.InvariantCulture,
                $"| {family.Key.ToString().ToUpperInvariant()} | {string.Join(" | ", cells)} |\n");
        }

        string report =
            $"{table}\n{string.Join("\n", outcomes.Where(outcome => outcome.Miss is not null).Select(outcome => outcome.Miss))}";
        Assert.True(outcomes.Count(outcome => outcome is { IsRequired: true, IsNamed: true }) >= 0.95 * outcomes.Count(
            outcome => outcome.IsRequired), report);
        Assert.True(File.ReadAllText(Repository.File("docs/decoding.md")).ReplaceLineEndings("\n")
            .Contains(table.ToString(), StringComparison.Ordinal), report);
    }

    [Theory]
    [MemberData(nameof(RecordingTests.Clean), MemberType = typeof(RecordingTests))]
    public void A_healthy_recording_gets_no_wiring_fault_wherever_it_is_cut(string name)
    {
        (Trace trace, DecodeOptions options) = Trace.OfRecording(name, MaxSteps);
        var dice = new Random(311);
        int count = trace.Steps.Length;

        // Firmware rests before these steps, so a cut there holds whole writes and nothing after them.
        int[] afterRests = [.. Enumerable.Range(2, count - 2)
            .Where(index => trace.Steps[index].Picoseconds - trace.Steps[index - 1].Picoseconds > 50_000_000).Take(12)];
        IEnumerable<(int From, int To)> cuts =
            afterRests.SelectMany(index => new[] { (0, index), (0, index + 1), (index - 1, count) })
            .Concat(Enumerable.Range(0, 40).Select(round => round % 4 == 0 ? 0 : dice.Next(count - 2))
                .Select(from => (from, Math.Min(count, from + 2 + (int)Math.Pow(count, dice.NextDouble())))));

        Assert.Empty(
            from cut in cuts
            from fault in trace.Cut(cut.From..cut.To).Decode(options with { PowerUp = cut.From == 0 }).WiringFaults
            select $"{cut}: {fault}");
    }

    private static IEnumerable<Outcome> Outcomes(string name)
    {
        (Trace trace, DecodeOptions options) = Trace.OfRecording(name, MaxSteps);
        options = options with { PowerUp = true, MinDuration = new(500_000_000) };
        Trace.Decoded healthy = trace.Decode(options);
        Panel panel = healthy.Decoder.Setup!.Panel;

        // Any four bits are a legal digit, and any level is legal on a point.
        PanelPin[] pins = [.. trace.Names.Select(role => panel.FindPin(role)!)
            .Where(pin => pin.Kind is not (PinKind.LeftPoint or PinKind.RightPoint)
                && !(pin.Kind == PinKind.Data && panel.Part.Family == Family.Til311))];
        IEnumerable<(string Kind, PanelPin[] Pins)> faults =
            Kinds[..3].SelectMany(kind => pins.Select(pin => (kind, new[] { pin })))
            .Concat(from kind in Kinds[3..]
                    from first in pins
                    from second in pins
                    where first.Bit < second.Bit
                    select (kind, new[] { first, second }));
        foreach ((string kind, PanelPin[] faulty) in faults)
        {
            string[] roles = [.. faulty.Select(pin => pin.Role).Order(StringComparer.Ordinal)];
            Trace broken = trace.Broken(kind, roles);
            Trace.Decoded given = broken.Decode(options);
            if (!IsSpoilt(healthy.Faces, given.Faces))
                continue;
            string wanted = $"{(roles.Length == 1 ? "pin" : "pins")}-{kind.Split(' ')[0]} {string.Join(" ", roles)}";
            bool isRequired = faulty.All(pin => pin.IsRequired);
            bool IsNamed(Trace.Decoded decoded) => decoded.WiringFaults.SequenceEqual([wanted])
                || (decoded.WiringFaults.Length == 0 && decoded.Findings.Any(
                    finding => finding.Code is "blanked" or "reset-held" && finding.Pins.SequenceEqual(roles)));

            Trace.Decoded? unaided = isRequired ? broken.Decode(new() { PowerUp = true }) : null;
            Trace.Decoded? late = isRequired ? broken.Decode(options with { PowerUp = false }) : null;
            (string How, Trace.Decoded? Run)[] runs = [("pins given", given), ("no power-up", late), ("by names", unaided)];
            string? miss = runs.Where(run => run.Run is not null && !IsNamed(run.Run))
                .Select(run =>
                    $"{name}, {kind} {string.Join(" ", roles)}, {run.How}: "
                        + $"{string.Join(", ", run.Run!.WiringFaults.Concat(run.Run.Codes))}").FirstOrDefault();
            yield return new(panel.Part.Family, kind, isRequired, IsNamed(given), late is not null && IsNamed(late),
                unaided is not null && IsNamed(unaided), miss);
        }
    }

    /// <summary>Whether a picture of the healthy recording is missing, or the display ends on another.</summary>
    private static bool IsSpoilt(List<Face> healthy, List<Face> broken)
    {
        int place = 0;
        return !healthy[^1].LooksLike(broken[^1])
            || healthy.Skip(1).Any(face => (place = broken.FindIndex(place, face.LooksLike)) < 0);
    }

    private sealed record Outcome(
        Family Family, string Kind, bool IsRequired, bool IsNamed, bool IsNamedWithoutPowerUp, bool IsNamedByChannelNames,
        string? Miss);
}
