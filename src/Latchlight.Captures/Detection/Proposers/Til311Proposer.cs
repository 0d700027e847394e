using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>Proposes strobes that pulse low while all else is still, with four shared lines or with a bus of nibbles.</summary>
internal sealed class Til311Proposer(Search search) : Proposer(search)
{
    private const int MaxPulses = 300, MaxBusDigits = 15, LinesPerDigit = 4;

    /// <summary>Data and points may pulse too, but for far longer than the strobes between which they change.</summary>
    private const double MaxWidthRatio = 1.5, MaxWidthRatioIfNamed = 10;

    private static readonly string[] Inputs = ["a", "b", "c", "d"];

    public static Part Digit => Part.Parse("TIL311");

    /// <summary>
    /// The wiring guide's pins for the digits that the user named, if their strobes all move. This finds inverted strobes from
    /// fewer writes than <see cref="HighStrobes"/> needs.
    /// </summary>
    public override Reading? Presumed =>
        Search.IsExpected && Search.Advised(Digit, Search.Hints.Count ?? 1) is { } reading
        && reading.WiredPins.All(pin => pin.Kind != PinKind.Strobe || reading[pin].Edges.Length > 2)
            ? reading
            : null;

    public override IEnumerable<Reading> Propose()
    {
        Wire[] strobes = Search.Choices(PinKind.Strobe, ChannelNames.InOrderOfRoles(Strobes(), "strobe"));
        if (strobes.Length > Panel.MaxCount(Digit))
            return [];
        Wire[] rest = [.. Search.Wires.Except(strobes).Where(MayCarryData)];

        // On a bus with no strobe, a line that happens to be low now and then looks like one.
        bool mayHaveNoStrobe = Search.IsExpected && strobes.Length > 0
            && !strobes.Any(wire => Search.Given.Uses(wire) || wire.IsNamed(PinKind.Strobe));
        List<Reading> readings = [.. AsAdvised(strobes), .. OnBus(strobes, rest), .. OnSharedLines(strobes, rest)];
        if (mayHaveNoStrobe)
            readings.AddRange(OnBus([], [.. rest, .. strobes]));
        return readings;
    }

    public override IEnumerable<Reading> Finish(Reading winner)
    {
        Reading reading = winner;
        if (Search.Hints.Part is { } part)
            reading = winner.On(Panel.FromRoles(part, winner.Panel.Count, winner.Pins.Keys));
        if (Search.Given.Pins.Count >= winner.Pins.Count)
            return [reading];
        reading = WithNamedPins(reading);

        // Nothing on the wire says which digit is on the left.
        Wire[] strobes = [.. reading.WiresOfAllChips(PinKind.Strobe)];
        bool isOrderOpen = reading.Pins.ContainsKey("a")
            && strobes.Distinct().Count() > 1
            && !Search.Given.Pins.ContainsKey("strobe1")
            && ChannelNames.ByRole(strobes).GetValueOrDefault("strobe1") != strobes[0];
        return isOrderOpen ? [reading, WithStrobesReversed(reading, strobes)] : [reading];
    }

    /// <summary>The wires that would be strobes if they were inverted: they rest low, and are not data round a strobe.</summary>
    public Wire[] HighStrobes()
    {
        const int MinEdges = 6;
        Wire[] high =
        [
            .. Search.Choices(PinKind.Strobe, Search.Free).Where(wire => wire.Edges.Length >= MinEdges)
                .Where(wire => PulsesLikeAStrobe(wire.Inverted()) && TypicalWidth(wire.Inverted()) < TypicalWidth(wire) / 2),
        ];
        Wire[] low = [.. Strobes().Except(high)];
        long narrowest = high.Select(wire => wire.Inverted()).Concat(low).Select(TypicalWidth).DefaultIfEmpty().Min();
        return Array.FindAll(high, wire => TypicalWidth(wire.Inverted()) <= narrowest * MaxWidthRatio
            && !low.Any(strobe => Overlaps(wire.Inverted(), strobe)));
    }

    /// <summary>A pin that the firmware never touches carries nothing, where an output may simply rest low.</summary>
    private bool MayCarryData(Wire wire) => ChannelNames.KindOf(wire.Channel.Name) is null or PinKind.Data
        && (wire.Moves || Search.Given.Uses(wire) || Search.Hints.IsOutput?.Invoke(wire.Channel) != false);

    private static Reading WithStrobesReversed(Reading reading, Wire[] strobes) =>
        reading.Change((_, wire) => strobes.Contains(wire) ? strobes[^(Array.IndexOf(strobes, wire) + 1)] : wire);

    /// <summary>The wires that rest high, and whose low pulses are alike and hold no other wire's clocking.</summary>
    private Wire[] Strobes()
    {
        Wire[] pulsed = Array.FindAll(Search.Free, PulsesLikeAStrobe);
        long narrowest = pulsed.Select(TypicalWidth).DefaultIfEmpty().Min();

        // Data that is set while a strobe is low pulses as briefly. But it overlaps the strobes, and pulses less often.
        List<Wire> strobes = [];
        foreach (Wire wire in pulsed.Where(IsNarrow).OrderBy(wire => (-wire.Edges.Length, TypicalWidth(wire))))
        {
            if (wire.IsNamed(PinKind.Strobe) || !strobes.Exists(strobe => Overlaps(wire, strobe)))
                strobes.Add(wire);
        }

        return [.. strobes];

        bool IsNarrow(Wire wire) =>
            TypicalWidth(wire) <= narrowest * (wire.IsNamed(PinKind.Strobe) ? MaxWidthRatioIfNamed : MaxWidthRatio);
    }

    private static bool Overlaps(Wire wire, Wire strobe) => LowPulses(wire).Share(low => strobe.EdgesWithin(low) > 0) > 0.5;

    private bool PulsesLikeAStrobe(Wire wire)
    {
        const double MaxShareOfTimeLow = 0.2, MinShareAlike = 0.8;
        const int MaxStretch = 3, MaxOtherEdges = 2;
        Pulse[] pulses = [.. LowPulses(wire)];
        if (pulses.Length == 0)
            return false;
        long width = TypicalWidth(wire);

        // The time after the last pulse is left out, or any wire would seem to rest high. With one pulse, it is all there is.
        long end = pulses.Length == 1 && Search.IsExpected ? wire.Span.End : pulses[^1].End;
        bool restsHigh = width * pulses.Length < MaxShareOfTimeLow * (end - wire.Span.Start);
        if (!restsHigh && !wire.IsNamed(PinKind.Strobe))
            return false;
        return pulses.Share(low => low.Length <= MaxStretch * width && IsQuiet(low)) >= MinShareAlike;

        bool IsQuiet(Pulse low) => Search.Wires.All(other => other.EdgesWithin(low) <= MaxOtherEdges);
    }

    private static IEnumerable<Pulse> LowPulses(Wire wire) => wire.Lows.Where(low => low.IsWhole).Take(MaxPulses);

    /// <summary>The median width of the low pulses. Of two pulses, it is the shorter.</summary>
    private static long TypicalWidth(Wire wire) => LowPulses(wire).Select(low => low.Length).Percentile(0.49);

    /// <summary>The wiring guide's own pins, which one write is too little to find.</summary>
    private IEnumerable<Reading> AsAdvised(Wire[] strobes)
    {
        if (strobes.Length == 0 || Search.Advised(Digit, strobes.Length) is not { } reading)
            return [];
        Wire[] inOrder = LeftToRight(strobes, [.. reading.WiresOf(PinKind.Data, 0)]);
        return inOrder.SequenceEqual(reading.Chips.Select(digit => reading.WireOf(PinKind.Strobe, digit))) ? [reading] : [];
    }

    /// <summary>
    /// Each order of the four busiest lines. Bit order cannot be measured, so the judge picks the order that counts.
    /// </summary>
    private IEnumerable<Reading> OnSharedLines(Wire[] strobes, Wire[] rest)
    {
        Wire[] lines = LikeliestDataLines(strobes, rest);
        if (lines.Length < LinesPerDigit || (strobes.Length == 0 && !Search.IsExpected))
            return [];

        (string, Wire?)[] digits = [.. LeftToRight(strobes, lines).Select((wire, digit) => ($"strobe{digit + 1}", (Wire?)wire))];
        return Permutations(lines)
            .OrderByDescending(order => order.SequenceEqual(lines) || order.SequenceEqual(lines.Reverse()))
            .Select(order => Search.Read(Digit, Math.Max(1, strobes.Length), [.. Inputs.Zip<string, Wire?>(order), .. digits]));
    }

    private Wire[] LikeliestDataLines(Wire[] strobes, Wire[] rest)
    {
        long[] latches = FirstLatches(strobes);
        Wire[] unlikely = [.. rest.UnrelatedTo(latches), .. rest.Where(wire => IsLikeBlank(wire, latches))];
        IEnumerable<Wire> likeliest = rest
            .Where(CouldBeData)
            .OrderByDescending(wire => (Search.Given.Uses(wire), !unlikely.Contains(wire), wire.Edges.Length, !wire.EndsHigh))
            .Take(LinesPerDigit);
        return ChannelNames.InNaturalOrder(likeliest);

        bool CouldBeData(Wire wire) => latches.Length == 0 || wire.Edges.CountBefore(latches[^1]) <= (2 * latches.Length) + 2;
    }

    private static long[] FirstLatches(Wire[] strobes) => [.. strobes.SelectMany(wire => wire.Rises).Order().Take(MaxPulses)];

    /// <summary>Blanking is high during every write, or only until the first is done. It falls afterwards.</summary>
    private static bool IsLikeBlank(Wire wire, long[] latches)
    {
        if (latches.Length == 0 || wire.EndsHigh || !wire.IsHighBefore(latches[0]))
            return false;
        return latches.All(wire.IsHighBefore) || (wire.Edges.Length <= 2 && !latches.IsLedBy(wire.Edges[^1]));
    }

    /// <summary>In a count, each digit changes more often than the digit to its left. Otherwise the order is kept.</summary>
    private static Wire[] LeftToRight(Wire[] strobes, Wire[] lines)
    {
        const int MinRatio = 4;
        Wire[] byChanges = [.. strobes.OrderBy(Changes)];
        bool isCount = byChanges.Zip(byChanges.Skip(1)).All(pair => Changes(pair.First) * MinRatio <= Changes(pair.Second));
        return isCount ? byChanges : strobes;

        int Changes(Wire strobe) =>
            strobe.Rises.Zip(strobe.Rises.Skip(1)).Take(MaxPulses).Count(pair => Differ(lines, pair.First, pair.Second));
    }

    private static bool Differ(Wire[] lines, long time, long otherTime) =>
        lines.Any(line => line.IsHighBefore(time) != line.IsHighBefore(otherTime));

    private static IEnumerable<Wire[]> Permutations(Wire[] wires)
    {
        if (wires.Length == 0)
            yield return [];
        foreach (Wire first in wires)
        {
            foreach (Wire[] others in Permutations([.. wires.Except([first])]))
                yield return [first, .. others];
        }
    }

    /// <summary>
    /// Numbered channels as digits, most significant on the left, with one strobe for all or one for each group.
    /// </summary>
    private IEnumerable<Reading> OnBus(Wire[] strobes, Wire[] rest)
    {
        long[] latches = FirstLatches(strobes);
        Wire[][] nibbles = [.. NumberedRuns(rest).Where(run => !IsOnlyBlanking(run)).SelectMany(Nibbles)];
        if (!MayBeBus(strobes, nibbles))
            yield break;
        (Wire[] Lines, Wire? Strobe)[] digits = BusDigits(strobes, nibbles);
        if (digits.Length > MaxBusDigits)
            yield break;

        List<(string Role, Wire? Wire)> pins = [];
        for (int number = 1; number <= digits.Length; number++)
        {
            (Wire[] lines, Wire? strobe) = digits[number - 1];
            for (int bit = 0; bit < LinesPerDigit; bit++)
                pins.Add(($"{Inputs[bit]}{number}", lines[bit]));
            pins.Add((strobes.Length == 1 ? "strobe" : $"strobe{number}", strobe));
        }

        yield return Search.Read(Digit, digits.Length, pins);

        bool IsOnlyBlanking(Wire[] run) => run.All(wire => !wire.Moves || IsLikeBlank(wire, latches));
    }

    private bool MayBeBus(Wire[] strobes, Wire[][] nibbles)
    {
        if (Search.IsExpected)
            return nibbles.Length >= 2;
        int movingNibbles = nibbles.Count(nibble => nibble.Any(wire => wire.Moves));
        return movingNibbles >= 2 && strobes.Length > 0 && Search.Wires.Where(wire => wire.Moves).All(IsOnBus);

        bool IsOnBus(Wire wire) => strobes.Contains(wire) || nibbles.Any(nibble => nibble.Contains(wire));
    }

    /// <summary>Ports on one bus each latch all of it. Otherwise each strobe has its own share of the lines.</summary>
    private (Wire[] Lines, Wire? Strobe)[] BusDigits(Wire[] strobes, Wire[][] nibbles)
    {
        bool isShared = strobes.Length > 1
            && (nibbles.Length % strobes.Length != 0 || nibbles.Any(nibble => ChangesBetween(strobes, nibble)));
        if (isShared)
            return [.. strobes.SelectMany(strobe => nibbles.Select(nibble => (nibble, (Wire?)strobe)))];

        (Wire[] Lines, Wire? Strobe)[] digits = [.. nibbles.Select((nibble, digit) => (nibble, StrobeOf(digit)))];
        return Search.Hints.Count is { } count && count < digits.Length ? digits[^count..] : digits;

        Wire? StrobeOf(int digit) => strobes.ElementAtOrDefault(digit * strobes.Length / nibbles.Length);
    }

    /// <summary>Whether some lines change on the way to two different strobes, after the first round of writes.</summary>
    private static bool ChangesBetween(Wire[] strobes, Wire[] lines)
    {
        (long Time, Wire Strobe)[] latches =
            [.. strobes.SelectMany(wire => wire.Rises.Select(time => (time, wire))).OrderBy(latch => latch.time).Take(MaxPulses)];
        return latches.Zip(latches.Skip(1))
            .Where(pair => Differ(lines, pair.First.Time, pair.Second.Time))
            .DistinctBy(pair => pair.Second.Strobe).Count() > 1;
    }

    /// <summary>Each run of consecutively numbered channels that moves as a bus would.</summary>
    private static IEnumerable<Wire[]> NumberedRuns(Wire[] wires) =>
        from wire in wires
        let name = ChannelNames.SplitNumber(wire.Channel.Name)
        where name.Number is not null
        group (Number: name.Number!.Value, Wire: wire) by name.Stem into bus
        let lines = bus.OrderBy(line => line.Number).Index()
        from run in lines.GroupBy(line => line.Item.Number - line.Index, line => line.Item.Wire)
        where run.First().Moves || run.Count(wire => wire.Moves) > 2
        select run.ToArray();

    /// <summary>A run of channels cut into fours, with the most significant first.</summary>
    private static IEnumerable<Wire[]> Nibbles(Wire[] run)
    {
        // An Arduino's or an analyser's unused pins are numbered too, so a run may be longer than its bus.
        int first = Array.FindIndex(run, wire => wire.Moves);
        int width = Array.FindLastIndex(run, wire => wire.Moves) - first + 1;
        int roundedWidth = (width + LinesPerDigit - 1) / LinesPerDigit * LinesPerDigit;
        bool isWholeRun = IsWholeDigits(run.Length) && (IsWholeDigits(first) || !IsWholeDigits(width));
        Wire[] bus = isWholeRun ? run : [.. run.Skip(first).Take(roundedWidth)];
        return IsWholeDigits(bus.Length) ? bus.Chunk(LinesPerDigit).Reverse() : [];

        static bool IsWholeDigits(int lines) => lines % LinesPerDigit == 0;
    }
}
