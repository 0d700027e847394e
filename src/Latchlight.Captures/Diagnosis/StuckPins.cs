using Latchlight.Captures.Detection;
using Latchlight.Chips;
using Latchlight.Parts;

namespace Latchlight.Captures.Diagnosis;

/// <summary>
/// Tells a pin that is stuck from one that is merely idle. Each method is one rule, and gives what the other pins did that no
/// working display allows, or null if the capture cannot tell.
/// </summary>
internal sealed class StuckPins(Replay replay, bool powerUp)
{
    /// <summary>Data changes at most twice between two clocks, so this many changes with no clock are a write.</summary>
    private const int MinDataEdges = 8;

    /// <summary>Firmware that has been silent this long has finished its write.</summary>
    private const long MinRest = 10 * Picoseconds.PerMillisecond;

    /// <summary>This many writes' worth of clocks is evidence even if no rest follows.</summary>
    private const int ManyWrites = 8;

    private readonly Reading _reading = replay.Reading;

    /// <summary>The stuck pins of a replay, each with what shows it.</summary>
    public static IEnumerable<(PanelPin Pin, string Evidence)> In(Replay replay, bool powerUp, Func<Channel, bool> hasMoved) =>
        from pin in replay.Reading.WiredPins
        where !hasMoved(replay.Reading[pin].Channel)
        let evidence = new StuckPins(replay, powerUp).EvidenceAgainst(pin)
        where evidence is not null
        select (pin, evidence);

    /// <summary>What shows that a pin which never moved is stuck, as the end of a sentence that begins "while".</summary>
    private string? EvidenceAgainst(PanelPin pin)
    {
        int chip = pin.Chip ?? 0;
        bool isHigh = _reading[pin].StartsHigh;
        return (_reading.Panel.Part.Family, pin.Kind) switch
        {
            (_, PinKind.Clock) => DataWithoutClock(pin, chip),
            (Family.Hcms, PinKind.Select) => isHigh ? WritesWithoutSelect() : SelectNeverEnds(),
            (Family.Hcms, PinKind.RegisterSelect) => isHigh ? DotsSentAsControl() : ControlSentAsDots(),
            (Family.Hcms, PinKind.Data) => WritesWithoutData(isHigh),
            (Family.M5450, PinKind.Data) => FramesWithoutData(pin, chip, isHigh),
            (_, PinKind.Select or PinKind.Strobe) when !isHigh => OpenDuringOthersWrites(pin),
            (_, PinKind.Strobe) => DigitNeverLatched(pin, chip),
            _ => null,
        };
    }

    /// <summary>The number of events in each burst that a rest followed.</summary>
    private static List<int> FinishedBursts(long[] times, Pulse span, long minRest = MinRest)
    {
        const int RestInGaps = 20, FewEvents = 8;
        long typicalGap = times.Length > FewEvents ? times.Gaps().Percentile(0.5) : 0;
        long rest = Math.Max(minRest, RestInGaps * Math.Min(typicalGap, long.MaxValue / RestInGaps));
        List<int> bursts = [];
        int first = 0;
        for (int index = 0; index < times.Length; index++)
        {
            long next = index + 1 < times.Length ? times[index + 1] : span.End;
            if (next - times[index] < rest)
                continue;
            bursts.Add(index + 1 - first);
            first = index + 1;
        }

        return bursts;
    }

    private string? DataWithoutClock(PanelPin clock, int chip)
    {
        // With a clock of its own, a chip may simply be left out while the shared DATA serves the others.
        if (clock.Chip is not null && _reading.Panel.PinsOf(PinKind.Data, chip).Single().Chip is null && !powerUp)
            return null;
        Wire data = _reading.WireOf(PinKind.Data, chip)!;
        Wire? select = _reading.WireOf(PinKind.Select, chip);
        int edges = select is null ? data.Edges.Length : select.Lows.Select(data.EdgesWithin).DefaultIfEmpty().Max();
        bool wasSelected = powerUp && select?.Lows.Count(low => low.IsWhole) >= 2;
        return edges >= MinDataEdges || wasSelected ? "the other pins went through a write" : null;
    }

    private string? WritesWithoutSelect()
    {
        Wire clock = _reading.WireOf(PinKind.Clock)!;
        int writes = FinishedBursts(clock.Rises, clock.Span).Count(clocks => clocks >= HcmsJudge.BitsPerChip / 2);
        bool isLong = clock.Rises.Length > 2 * RecordLength.ClocksPerWrite(_reading) * _reading.Chips.Count();

        // Without power-up, the traffic may be another device's on the same bus.
        return powerUp && (writes > 0 || isLong) ? $"{clock.Rises.Length} clocks were sent" : null;
    }

    private string? SelectNeverEnds()
    {
        const int EdgesPerByte = 16;
        Wire clock = _reading.WireOf(PinKind.Clock)!;
        Wire registerSelect = _reading.WireOf(PinKind.RegisterSelect)!;
        Wire busy = clock.Moves ? clock : _reading.WireOf(PinKind.Data)!;
        bool isSure = registerSelect.Edges.Any(IsBetweenBytes)
            || FinishedBursts(busy.Edges, busy.Span).Exists(edges => edges >= EdgesPerByte)
            || clock.Rises.Length >= ManyWrites * RecordLength.ClocksPerWrite(_reading);
        return isSure ? "whole writes were sent, and nothing is latched until it rises" : null;

        bool IsBetweenBytes(long time)
        {
            int before = busy.Edges.CountBefore(time);
            return before >= EdgesPerByte && busy.Edges.Length - before >= EdgesPerByte;
        }
    }

    private string? DotsSentAsControl()
    {
        int minBits = Math.Max(HcmsJudge.BitsPerChip, 16 * _reading.Panel.Chips);

        // RS counts as CE falls, so a write whose start is missing proves nothing.
        return replay.Writes.Find(write => write.Bits >= minBits && (powerUp || write.Start is not null)) is { } dots
            ? $"a write of {dots.Bits} bits, which can only be dots, went to the control register"
            : null;
    }

    /// <summary>A scroll writes single columns too, but at a steady pace and never with bit 7 set.</summary>
    private string? ControlSentAsDots()
    {
        const byte FirstAwakeWord0 = 0x40, FirstWord1 = 0x80, FirstReservedWord = 0x84;
        const int MaxSetUpWords = 4;
        bool hasData = _reading.WireOf(PinKind.Data)!.Moves;
        ChipWrite[] fullWrites = [.. replay.Writes.Where(write => write.Bits >= HcmsJudge.BitsPerChip)];
        ChipWrite[] words = [.. replay.Writes.Where(HasShapeOfControlWrite)];
        bool isSetUp = powerUp && words.Length <= MaxSetUpWords;
        return Array.Find(words, IsTelling) is { } telling
            ? $"a write of {telling.Bits} bits that looks like a control word went to the dot register"
            : null;

        bool IsTelling(ChipWrite word) => word.Bytes.Span[0] switch
        {
            >= FirstReservedWord => false,
            >= FirstWord1 => true,
            >= FirstAwakeWord0 => isSetUp || (IsBesideDots(word) && (powerUp || word.Bits > 8)),
            _ => !hasData && IsBesideDots(word),
        };

        bool IsBesideDots(ChipWrite word) => fullWrites.Any(dots => FollowsAtOnce(dots, word) || FollowsAtOnce(word, dots));
    }

    /// <summary>Whether a write is one byte, sent at most once for each IC.</summary>
    private bool HasShapeOfControlWrite(ChipWrite write) => write.Start is not null
        && write.Bits % 8 == 0
        && write.Bits <= 8 * _reading.Panel.Chips
        && write.Bits < HcmsJudge.BitsPerChip
        && write.Bytes.ToArray().Distinct().Count() == 1;

    private static bool FollowsAtOnce(ChipWrite earlier, ChipWrite later)
    {
        const long MaxGap = 2 * Picoseconds.PerMillisecond;
        return (later.Start - earlier.End)?.Picoseconds is >= 0 and < MaxGap;
    }

    private string? WritesWithoutData(bool isHigh)
    {
        Wire clock = _reading.WireOf(PinKind.Clock)!;
        int control = replay.Writes.Count(write => write.Kind == WriteKind.Control);
        int dots = replay.Writes.Count - control;

        // Clearing the dots leaves DIN low, and a lamp test leaves it high. A control word of all ones is never right.
        bool hasDotsFromPowerUp = powerUp && dots > 0;
        bool hasFinishedWrite = control > 1 || FinishedBursts(clock.Rises, clock.Span).Count > 0;
        bool isSure = isHigh
            ? hasDotsFromPowerUp || replay.Found(FindingCodes.ControlReserved)
            : (hasDotsFromPowerUp && hasFinishedWrite) || (control >= 2 && dots >= 2);
        return isSure ? $"{replay.Writes.Count} writes were clocked in" : null;
    }

    private string? FramesWithoutData(PanelPin data, int chip, bool isHigh)
    {
        Wire clock = _reading.WireOf(PinKind.Clock, chip)!;
        long[] clocks = [.. _reading.EnabledClocks(chip)];
        List<int> bursts = FinishedBursts(clocks, clock.Span, Picoseconds.PerMillisecond);
        int frames = bursts.Count(length => length >= M5450Judge.FrameClocks);

        // Firmware may begin with a frame's worth of zeros, and may write one chip of a shared clock while the others idle.
        const int SeveralFrames = 3;
        int minFrames = data.Chip is null ? 1 : SeveralFrames;
        bool hasShortFrames = bursts.Count >= SeveralFrames && replay.Found(FindingCodes.FrameShort);
        bool isSure = isHigh
            ? hasShortFrames || (powerUp && clocks.Length >= M5450Judge.FrameClocks)
            : powerUp && (frames >= minFrames || clocks.Length >= ManyWrites * M5450Judge.FrameClocks);
        return isSure ? $"{clocks.Length} clocks were sent" : null;
    }

    /// <summary>A chip that shares its data and is always selected takes every other chip's writes too.</summary>
    private string? OpenDuringOthersWrites(PanelPin pin)
    {
        IEnumerable<Wire> rivals = OthersOfItsKind(pin)
            .Where(other => pin.IsRequired || DataOf(other) == DataOf(pin))
            .Select(other => _reading[other]).Distinct();
        return rivals.Sum(wire => wire.Lows.Count(IsWrite)) >= 2
            ? "the other chips were written, so that this chip takes their data too"
            : null;

        Channel? DataOf(PanelPin select) => _reading.WireOf(PinKind.Data, select.Chip ?? 0)?.Channel;
    }

    /// <summary>A select may also rest low, with no clock.</summary>
    private bool IsWrite(Pulse low) => low.IsWhole && _reading.WireOf(PinKind.Clock)?.EdgesWithin(low) != 0;

    private string? DigitNeverLatched(PanelPin strobe, int digit)
    {
        const int SeveralRounds = 4;
        if (!powerUp)
            return null;
        Pulse span = _reading[strobe].Span;
        IEnumerable<Pulse> otherPulses = OthersOfItsKind(strobe).SelectMany(pin => _reading[pin].Lows).Where(low => low.IsWhole);
        long[] otherLatches = [.. otherPulses.Select(low => low.End).Order()];
        if (otherLatches.Length > 0)
        {
            bool wasSkipped =
                FinishedBursts(otherLatches, span).Count > 0 || otherLatches.Length >= SeveralRounds * _reading.Panel.Count;
            return wasSkipped ? "the other digits were written" : null;
        }

        // The first burst may be the firmware setting up its pins.
        long[] changes = [.. _reading.WiresOf(PinKind.Data, digit).SelectMany(wire => wire.Edges).Order()];
        bool isSure = FinishedBursts(changes, span).Count >= 2 || changes.Length >= SeveralRounds * MinDataEdges;
        return isSure ? "the data changed again and again" : null;
    }

    private IEnumerable<PanelPin> OthersOfItsKind(PanelPin pin) =>
        _reading.WiredPins.Where(other => other.Kind == pin.Kind && other != pin);
}
