using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>
/// One contest for all families. Each proposes readings; each reading is replayed through the real model and scored on one scale;
/// and the best wins if it has enough points. The table in docs/decoding.md shows what a change of any weight here does.
/// </summary>
internal sealed class Contest
{
    /// <summary>Chips that take turns by their selects are a surer sign of one display than lines of data side by side.</summary>
    private const double PointsForJoining = 1.5, PointsForJoiningSelects = 2.5;

    /// <summary>A reading of one chip may lack this many points, and still be joined with others.</summary>
    private const double JoiningMargin = 3;

    /// <summary>Assuming a fault needs more evidence than assuming none.</summary>
    private const double PointsForInverting = 5, PointsForInvertingStrobes = 2;

    /// <summary>A reading this close to the winner is offered as an alternative.</summary>
    private const double CloseMargin = 1.5;

    /// <summary>This many close rivals are listed before the winner's own variants.</summary>
    private const int LeadingRivals = 2;

    private const int MaxAlternatives = 5, MaxWiresInverted = 6, MaxEdgesInverted = 12_000;

    private readonly Wire[] _wires;
    private readonly Hints _hints;
    private readonly bool _isLastChance;
    private readonly EntryScorer _scorer;

    /// <param name="wires">The sample.</param>
    /// <param name="hints">What the user said.</param>
    /// <param name="isLastChance">
    /// Whether no more traffic will be looked at, so that a dead or cut display is to be settled for.
    /// </param>
    public Contest(Wire[] wires, Hints hints, bool isLastChance)
    {
        _wires = wires;
        _hints = hints;
        _isLastChance = isLastChance;
        _scorer = new(wires, hints, isLastChance);

        Entry[] ranked = RankedEntries();
        Nearest = ranked.FirstOrDefault(entry => entry.Fit.Framing > 0);
        Entry[] winners = [.. ranked.Where(entry => HasWon(entry) && !WouldMislead(entry))];
        if (winners.Length == 0)
            return;

        Entry best = winners[0];
        Reading[] variants = [.. best.Proposer.Finish(best.Reading)];
        Reading[] rivals = [.. CloseRivals(winners, variants[0])];
        Reading[] listed = [variants[0], .. rivals.Take(LeadingRivals), .. variants.Skip(1), .. rivals.Skip(LeadingRivals)];
        Winners = [.. listed.DistinctBy(reading => $"{reading.Panel} {reading}").Take(1 + MaxAlternatives)];
        IsClose = Winners.Skip(1).Any(other => rivals.Contains(other) || IsRearrangement(other, Winners[0]));
    }

    /// <summary>The best reading and then its alternatives. Empty if no reading has enough points.</summary>
    public IReadOnlyList<Reading> Winners { get; } = [];

    /// <summary>Whether a reading with other pins fits nearly as well as the winner.</summary>
    public bool IsClose { get; }

    /// <summary>The reading with the most points, whether or not it could win.</summary>
    public Entry? Nearest { get; }

    private static IEnumerable<Reading> CloseRivals(Entry[] winners, Reading best) => winners
        .Skip(1)
        .Where(rival => rival.Points > winners[0].Points - CloseMargin && !IsPartOf(rival.Reading, best))
        .Take(MaxAlternatives)
        .Select(rival => rival.Proposer.Finish(rival.Reading).First());

    /// <summary>Whether a reading uses only the winner's wires, but with other roles.</summary>
    private static bool IsRearrangement(Reading other, Reading winner) =>
        other.Pins.Values.All(winner.Uses) && other.Pins.Any(pin => winner.Pins.GetValueOrDefault(pin.Key) != pin.Value);

    private static bool IsPartOf(Reading part, Reading whole)
    {
        return part.Panel.Part.Family == whole.Panel.Part.Family
            && part.Pins.Count < whole.Pins.Count
            && part.Chips.Count() <= whole.Chips.Count()
            && part.WiredPins.All(IsInWhole);

        bool IsInWhole(PanelPin pin) =>
            whole.WiredPins.Any(same => same.Kind == pin.Kind && whole[same].Channel == part[pin].Channel);
    }

    private bool HasWon(Entry entry) => entry.Objection is null && (entry.Points >= _scorer.Threshold || entry.IsForced);

    /// <summary>Where the traffic is plainly another display's, a weak reading of the named part would mislead.</summary>
    private bool WouldMislead(Entry entry)
    {
        bool isWeak = entry.Points < EntryScorer.PointsNeeded && !entry.IsForced;
        return isWeak && Nearest is { Objection: not null, Points: >= EntryScorer.PointsNeeded };
    }

    private Entry[] RankedEntries()
    {
        List<Entry> entries = [.. Proposers(_wires).SelectMany(EntriesOf), .. EntriesWithHighStrobes()];
        Wire[] moving = Array.FindAll(_wires, wire => wire.Moves);
        if (_isLastChance && !entries.Exists(HasWon) && moving.Length <= MaxWiresInverted)
            entries.AddRange(moving.SelectMany(EntriesWithInverted));
        return [.. entries.OrderByDescending(entry => entry.Points)];
    }

    private IEnumerable<Proposer> Proposers(Wire[] wires)
    {
        string[] roles = [.. _hints.Pins.Keys];
        if (Hints.PanelWith(HcmsProposer.FourCharacters, roles) is { } hcms)
            yield return new HcmsProposer(new(wires, _hints, hcms));
        if (Hints.PanelWith(M5450Proposer.Chip, roles) is { } m5450)
            yield return new M5450Proposer(new(wires, _hints, m5450));
        if (Hints.PanelWith(Til311Proposer.Digit, roles) is { } til311)
            yield return new Til311Proposer(new(wires, _hints, til311));
    }

    private IEnumerable<Entry> EntriesOf(Proposer proposer)
    {
        Reading given = proposer.Search.Given;
        if (given.Pins.Count > 0 && Objections.MissingPins(given).Length == 0)
        {
            Entry entry = _scorer.Score(proposer, proposer.Size(given));
            return [_isLastChance ? entry with { IsForced = true } : entry];
        }

        List<Entry> entries = [.. proposer.Propose().Select(reading => _scorer.Score(proposer, reading))];
        entries.AddRange(JoinedEntries(proposer, entries));
        if (proposer.Presumed is { } presumed)
            entries.Add(new NamedEntry(presumed, proposer).Score(_scorer, isLastChance: false));
        if (NamedReading.Of(proposer.Search) is not { } reading)
            return entries;

        var named = new NamedEntry(proposer.Size(reading), proposer);
        return [named.Score(_scorer, _isLastChance), .. named.Rivals(entries)];
    }

    /// <summary>The entries that join good readings of one chip each into one display.</summary>
    private Entry[] JoinedEntries(Proposer proposer, List<Entry> entries)
    {
        double minPoints = _scorer.Threshold - JoiningMargin;
        Reading[] good =
        [
            .. entries
                .Where(entry => entry.Fit.Framing >= proposer.MinFramingToJoin(entry.Reading) && entry.Fit.Points >= minPoints)
                .OrderByDescending(entry => entry.Points)
                .Select(entry => entry.Reading),
        ];
        if (good.Length == 0)
            return [];
        return [.. proposer.Join(good).Select(reading => _scorer.Score(proposer, reading).Plus(PointsFor(reading)))];

        static double PointsFor(Reading joined) =>
            joined.WireOf(PinKind.Select) is null ? PointsForJoining : PointsForJoiningSelects;
    }

    /// <summary>The entries of a TIL311 with inverted strobes. Other latches have high strobes, so it must be named.</summary>
    private IEnumerable<Entry> EntriesWithHighStrobes()
    {
        Til311Proposer? asWired = Proposers(_wires).OfType<Til311Proposer>().FirstOrDefault(til311 => til311.Search.IsExpected);
        if (asWired?.HighStrobes() is not [_, ..] strobes)
            return [];
        Wire[] repaired = Array.ConvertAll(_wires, wire => strobes.Contains(wire) ? wire.Inverted() : wire);
        return
            from proposer in Proposers(repaired).OfType<Til311Proposer>()
            from reading in proposer.Propose()
            let readAsWired = OnOriginalWires(reading)
            where !strobes.Except(readAsWired.WiresOfAllChips(PinKind.Strobe)).Any()
            let entry = _scorer.Score(proposer, reading).Plus(-PointsForInvertingStrobes)
            select entry with { Reading = readAsWired, Proposer = asWired };
    }

    /// <summary>The entries that need one unnamed wire to be inverted.</summary>
    private IEnumerable<Entry> EntriesWithInverted(Wire wire)
    {
        // Trying every wire is slow, and an inversion shows in the first writes.
        long end = _wires.Min(EndOfFirstEdges);
        Wire inverted = wire.Until(end).Inverted();
        return
            from proposer in Proposers(Array.ConvertAll(_wires, other => other == wire ? inverted : other.Until(end)))
            where proposer is not Til311Proposer || proposer.Search.IsExpected
            from reading in proposer.Propose()
            where reading.Uses(wire)
            let entry = _scorer.Score(proposer, reading).Plus(-PointsForInverting)
            where entry.Points >= _scorer.Threshold
            select entry with { Reading = OnOriginalWires(reading) };
    }

    private static long EndOfFirstEdges(Wire wire)
    {
        long edge = wire.Edges.ElementAtOrDefault(MaxEdgesInverted);
        return edge != 0 ? edge : wire.Span.End;
    }

    private Reading OnOriginalWires(Reading reading) =>
        reading.Change((_, cut) => _wires.First(original => original.Channel == cut.Channel));
}
