using Latchlight.Avr;
using Latchlight.Captures.Diagnosis;
using Latchlight.Parts;

namespace Latchlight.Captures;

/// <summary>The findings that need a view of the chip, which a capture of its pins cannot give.</summary>
internal static class FirmwareFindings
{
    public static IEnumerable<string> Notes(Atmega328P chip) => chip.Notices
        .Where(notice => notice.Kind == NoticeKind.Note)
        .Select(notice => notice.Source is null ? notice.Message : $"{Printable.Of(notice.Source)}: {notice.Message}");

    public static IEnumerable<Finding> Faults(DrivenChip board) =>
        from notice in board.Chip.Notices
        where notice.Kind != NoticeKind.Note
        let kind = Classify(notice.Kind)
        select new Finding(kind.Code, kind.Severity, notice.Message)
        {
            Time = new(board.PicosecondsAt(notice.Cycle)),
            Count = notice.Count,
            Source = notice.Source,
        };

    /// <summary>
    /// A write to an input only switches its pull-up. That moves the simulated pin, but not a real one with a load.
    /// </summary>
    public static IEnumerable<Finding> PinsNotOutputs(DrivenChip board, PinRecorder pins, DecodeSetup? setup) =>
        from role in setup?.Pins.DistinctBy(role => role.Value) ?? []
        let pin = role.Value.Index
        where ((pins.WrittenInputs >> pin) & 1) != 0
        select new Finding(FindingCodes.PinNotOutput, Severity.Error,
            $"The firmware writes to {role.Value.Name}, but never makes it an output. That only switches a weak pull-up, "
            + $"and nothing pulls the wire low. {AddPinMode(role.Value)}")
        {
            Time = new(board.PicosecondsAt(pins.Tally.FirstFallCycleOf(pin))),
            Count = pins.Tally.EdgesOf(pin) / 2,
            Pin = role.Key,
        };

    /// <summary>
    /// A pin that is never set reads low here, but floats on a real board. A decimal point that is left open is simply off.
    /// </summary>
    /// <param name="pins">The chip's pins.</param>
    /// <param name="setup">The display.</param>
    /// <param name="known">The findings so far. A pin that one of them blames gets no second finding.</param>
    public static IEnumerable<Finding> PinsLeftOpen(PinRecorder pins, DecodeSetup? setup, IReadOnlyList<Finding> known) =>
        from role in setup?.Pins.DistinctBy(role => role.Value) ?? []
        where pins.IsNamedAndOpen(role.Value) && setup!.Pins.Values.Any(pins.IsOutput)
        where setup!.Panel.FindPin(role.Key)!.Kind is not (PinKind.DataOut or PinKind.Oscillator)
            and not (PinKind.LeftPoint or PinKind.RightPoint)
        where !known.Any(finding => finding.Pins.Contains(role.Key))
        select new Finding(FindingCodes.PinNotOutput, Severity.Error,
            $"The firmware never makes {role.Value.Name} an output, so {role.Key.ToUpperInvariant()} is left open. It counts as "
            + $"low here, but a real display may read it as high. {AddPinMode(role.Value)}")
        { Pin = role.Key };

    /// <summary>Whether the firmware sent nothing to a display that the user has named.</summary>
    public static bool IsSilent(PinTally tally, DecodeSetup setup, DecodeResult result) =>
        setup.Pins.Values.All(pin => ((tally.FallenPins >> pin.Index) & 1) == 0)
        && (result.Last is not { } last || !Verdict.IsLit(last.Face));

    /// <summary>Says what the pins did instead, where the firmware is, and what to try.</summary>
    public static Finding NoDisplay(DrivenChip board, PinTally tally, string? nearestMiss)
    {
        Atmega328P chip = board.Chip;
        string facts = $"No display traffic came in {board.Time}. {tally.Describe(chip)} {chip.DescribeActivity()}";

        // A fault that was found in the firmware explains the silence better than any guess.
        if (Faults(board).Any())
            return FindingWith(facts, Setting.None);
        if (nearestMiss is not null)
            return FindingWith($"{facts} {nearestMiss} If that is your display, name its part and its pins.", Setting.Channels);
        if (Enumerable.Range(0, ArduinoPins.Count).Any(pin => chip.UseOf(pin) == PinUse.InputPullUp))
            return FindingWith($"{facts} If it is waiting for a button, set that pin low.", Setting.FirmwareInputs);
        return FindingWith($"{facts} If it writes to the display only later, run it for longer.", Setting.FirmwareDuration);

        Finding FindingWith(string message, Setting remedy) => new(FindingCodes.NoDisplay, Severity.Error, message)
        {
            Time = board.Time,
            Source = chip.HasCrashed ? null : chip.FindSource(),
            Remedy = remedy,
        };
    }

    /// <summary>The result of a run in which no display was found, as yet without findings.</summary>
    public static DecodeResult EmptyResult(PinTime end, PinRecorder pins)
    {
        Channel[] moving =
        [
            .. FirmwareRun.PinNames.Select((name, pin) => new Channel(pin, pin, name))
                .Where(channel => ((pins.DisplayPins >> channel.Index) & 1) != 0 && pins.Tally.EdgesOf(channel.Index) > 0),
        ];
        var verdict = new Verdict(null, WasLit: false, DarkReason: null, IdlePins: [], moving.Length, TiedPins: []);
        return new(last: null, findings: [], new(default, end, IsCutOff: false), verdict, moving, notes: []);
    }

    private static string AddPinMode(Channel pin) => $"Add pinMode({pin.Name.TrimStart('D')}, OUTPUT) to setup().";

    private static (string Code, Severity Severity) Classify(NoticeKind kind) => kind switch
    {
        NoticeKind.Hazard => (FindingCodes.FirmwareHazard, Severity.Warning),
        NoticeKind.Restart => (FindingCodes.FirmwareRestart, Severity.Warning),
        NoticeKind.StackOverflow => (FindingCodes.StackOverflow, Severity.Error),
        _ => (FindingCodes.FirmwareCrash, Severity.Error),
    };
}
