using Latchlight.Captures.Detection;
using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>
/// What the reader of a decoding should know that is no fault. Each method gives null if there is nothing to say.
/// </summary>
internal static class Notes
{
    public const string CloseReading =
        "Another reading fits the traffic nearly as well as the one that was assumed. Check the pins.";

    public static string? IdlePins(IReadOnlyList<string> pins) => pins.Count == 0
        ? null
        : $"{Words.And(pins)} never moved. That may be no fault: a pin can simply be idle.";

    public static string? UnusedChannels(IReadOnlyList<Channel> channels) => channels.Count == 0
        ? null
        : $"{Words.And(channels.Select(channel => Printable.Quote(channel.Name)))} moved, and "
            + $"{(channels.Count > 1 ? "were" : "was")} given no role.";

    /// <summary>An optional pin that was assumed, and that a finding blames, may be no pin of the display at all.</summary>
    public static string? BlamedGuess(IEnumerable<(PanelPin Pin, Channel Channel)> detected, IReadOnlyList<Finding> findings)
    {
        string[] guesses =
        [
            .. from guess in detected
               where guess.Pin.Kind is PinKind.Blank or PinKind.Reset && ChannelNames.KindOf(guess.Channel.Name) is null
               where findings.Any(finding => finding.Pins.Contains(guess.Pin.Role))
               select Words.Pin(guess.Pin, guess.Channel),
        ];
        return guesses.Length == 0 ? null : $"{Words.And(guesses)} was only assumed. If it is wired otherwise, give the pins.";
    }

    /// <summary>A bare M5450 has no digits, and a module that was only guessed may be another board.</summary>
    public static string? NeedsBoard(Face? last, bool isModuleInDoubt) =>
        last is SegmentFace face && (face.Panel.Board is null || isModuleInDoubt) && !Verdict.IsUnknown(face)
            ? "The traffic does not say which LED is on each output. A board file describes that, duplexed banks included, and "
                + "turns the outputs into digits. Latchlight can map the board from a capture of changing numbers."
            : null;
}
