using Latchlight.Parts;

namespace Latchlight.Captures.Mapping;

/// <summary>
/// Tells the points, the colon and the lamps apart. On the wire, a point that is always lit is the same as a lamp that is, so a
/// mark is sure only where two of these agree: its place among the outputs, how it behaves, and the text that the user saw.
/// </summary>
internal sealed class MarkFinder
{
    private const ulong ZeroToFive = 0b111111;

    private readonly Timeline _timeline;
    private readonly FoundDigit[] _digits;
    private readonly Cell[]? _cells;
    private readonly int?[] _slots;
    private readonly Mark[] _marks;
    private readonly Activity _activity;

    private MarkFinder(Timeline timeline, OrderedDigits order, ulong usable)
    {
        _timeline = timeline;
        _digits = order.Digits;
        _cells = order.Cells;
        _slots = PointSlots.Of(_digits, usable);
        _activity = new(timeline, _digits);
        _marks = [.. Mark.FindAll(timeline, _digits, _slots, _activity)];
    }

    private IEnumerable<int> Places => Enumerable.Range(0, _digits.Length);

    private IEnumerable<Mark> Unassigned => _marks.Where(mark => mark.Role == Segments.None);

    /// <summary>The unassigned marks that the user's text does not rule out as a point or a colon.</summary>
    private IEnumerable<Mark> NotRuledOut => Unassigned.Where(mark => _cells is null || !mark.IsLitAtEnd);

    public static Mark[] Find(Timeline timeline, OrderedDigits order, ulong usable)
    {
        var finder = new MarkFinder(timeline, order, usable);
        if (order.Digits.Length == 0)
            return finder._marks;
        finder.FindColons();
        finder.FindPoints();
        finder.ConfirmLamps();
        return finder._marks;
    }

    /// <summary>Whether the digit after a place is a clock's tens of minutes or of seconds.</summary>
    private bool IsClockAt(int place)
    {
        int digitsAfter = _digits.Length - 1 - place;
        return digitsAfter is 2 or 4 && (_digits[place + 1].Fit.Numerals & ~ZeroToFive) == 0;
    }

    private bool CanFollow(Mark mark, int place) =>
        mark.IsInEveryBank || (mark.Bank == _digits[place].Bank && !_digits[place].IsInEveryBank);

    private bool IsInSlot(Mark mark, int place) => _slots[place] == mark.Bit && CanFollow(mark, place);

    private int Distance(Mark mark, int place) => _digits[place].Wiring.Mask.ToBits().Min(bit => Math.Abs(bit - mark.Bit));

    private void FindColons()
    {
        int[] seen = [.. Places.Where(place => _cells?[place].HasColon == true)];
        int[] places = seen.Length > 0 ? seen : [.. Places.Where(IsClockAt)];
        foreach ((int index, int place) in places.Index())
        {
            bool hasCounted = seen.Length > 0 || _digits[place + 1].Fit.Numerals == ZeroToFive;
            IEnumerable<Mark> possible = seen.Length > 0
                ? Unassigned.Where(mark => mark.Blinks || mark.IsLitAtEnd)
                : NotRuledOut.Where(mark => mark.Blinks || (mark.IsSteady && hasCounted));
            Mark[] candidates =
            [
                .. from mark in possible
                   where CanFollow(mark, place)
                   let fitsText = seen.Length > 0 && (mark.Blinks ? mark.IsLitAtEnd || HasTwin(mark) : IsSteadyAndNoPoint(mark))
                   orderby fitsText descending, mark.Blinks descending, mark.IsSteady descending, HasTwin(mark) descending,
                       Distance(mark, place)
                   select mark,
            ];
            if (candidates.Length == 0)
                continue;

            // Each further colon needs a dot too.
            int colonsLeft = places.Length - index;
            Mark[] twins = [.. candidates.Where(candidates[0].MovesWith)];
            Mark[] dots = [.. twins.Take(twins.Length >= 2 * colonsLeft ? 2 : 1).OrderBy(dot => dot.Bit)];
            bool isBlinkingPair = dots is [{ Blinks: true }, _];
            bool isOnlyChoice = places.Length == 1 && !candidates.Except(dots).Any(IsRival);
            bool isSure = isOnlyChoice && hasCounted && (isBlinkingPair || (seen.Length > 0 && dots.Length == 1));
            dots[0].Assign(Segments.UpperColon, place, isSure);
            dots.ElementAtOrDefault(1)?.Assign(Segments.LowerColon, place, isSure);

            // A flashing colon beside a steady lamp gives the same traffic as a steady colon beside a flashing lamp.
            bool IsRival(Mark other) =>
                other.Blinks == dots[0].Blinks || (!isBlinkingPair && (other.Blinks || IsSteadyAndNoPoint(other)));
        }

        bool IsSteadyAndNoPoint(Mark mark) =>
            mark.IsSteady && !Places.Any(place => _cells?[place].HasPoint == true && IsInSlot(mark, place));

        bool HasTwin(Mark mark) => Unassigned.Any(other => other != mark && other.MovesWith(mark));
    }

    private void FindPoints()
    {
        bool areSlotsPoints = false;
        bool isOnlyMark = _cells?.Count(cell => cell.HasPoint || cell.HasColon) == 1;
        foreach (int place in Places.Where(place => _cells?[place].HasPoint ?? ShowsLeadingZero(place)))
        {
            Mark[] candidates =
            [
                .. from mark in Unassigned
                   where CanFollow(mark, place) && (_cells is null ? mark.IsSteady : mark.IsLitAtEnd)
                   orderby IsInSlot(mark, place) descending, ActsAsLamp(mark), mark.IsSteady descending, Distance(mark, place)
                   select mark,
            ];
            if (candidates is not [var point, .. var others])
                continue;
            bool isOnlyChoice = isOnlyMark && (others.Length == 0 || (point.IsSteady && others.All(ActsAsLamp)));
            point.Assign(Segments.Point, place, isSure: IsInSlot(point, place) || isOnlyChoice);
            areSlotsPoints |= IsInSlot(point, place);
        }

        // A number does not end with a point, and a clock has none.
        bool hasColon = _marks.Any(mark => mark.Role == Segments.UpperColon);
        foreach (int place in Places.Where(place => !_marks.Any(mark => mark.Role == Segments.Point && mark.Place == place)))
        {
            if (NotRuledOut.FirstOrDefault(mark => IsInSlot(mark, place)) is not { } point)
                continue;
            if (areSlotsPoints || (!ActsAsLamp(point) && !hasColon && !(point.IsSteady && place == _digits.Length - 1)))
                point.Assign(Segments.Point, place, isSure: areSlotsPoints && !ActsAsLamp(point));
        }
    }

    /// <summary>Whether a digit shows the 0 of "0.5": after a blank, and before more digits.</summary>
    private bool ShowsLeadingZero(int place) =>
        place > 0 && place < _digits.Length - 1 && !IsClockAt(place) && Enumerable.Range(0, _timeline.Count).Any(picture =>
            _timeline.IsNumber(picture) && ValueAt(picture, place) == 0 && ValueAt(picture, place - 1) == Shapes.Blank);

    private void ConfirmLamps()
    {
        // The text rules out a point only if no point or colon of its own is still in doubt.
        bool isTextSettled = _cells is not null
            && _marks.All(mark => mark.Role == Segments.None || mark.IsSure || !mark.IsLitAtEnd);
        bool isClock = Places.Any(IsClockAt);
        Mark[] likeSegments = FindMarksThatChangeLikeSegments();
        foreach (Mark mark in Unassigned.Where(mark => !(mark.Blinks && isClock)))
        {
            bool isInSlot = Places.Any(place => IsInSlot(mark, place));
            mark.IsSure = (isTextSettled && mark.IsLitAtEnd) || (ActsAsLamp(mark) && !isInSlot && !likeSegments.Contains(mark));
        }
    }

    /// <summary>
    /// A last digit that was not recognised changes while the number stays the same, just as lamps do. But several of its outputs
    /// change at once and in both directions, unlike a bar graph's or a selector's.
    /// </summary>
    private Mark[] FindMarksThatChangeLikeSegments()
    {
        const int MinChangingAtOnce = 3, MinSegments = 4;
        IEnumerable<Mark> changing =
            from mark in Unassigned
            from picture in mark.Toggles
            group mark by picture into change
            let comingOn = change.Count(each => _timeline[change.Key, each.Bank].Has(each.Bit))
            where change.Count() >= MinChangingAtOnce && comingOn > 0 && comingOn < change.Count()
            from mark in change
            select mark;
        Mark[] marks = [.. changing.Distinct()];
        return marks.Length >= MinSegments ? marks : [];
    }

    /// <summary>
    /// Whether a mark mostly changes while the number stays about the same. A point moves when the range changes, a sign near
    /// zero, and a further digit at a carry.
    /// </summary>
    private bool ActsAsLamp(Mark mark)
    {
        const double NearZero = 20;
        int togglesAtSteadyNumber = mark.Toggles.Count(picture =>
        {
            double before = NumberAt(picture - 1), after = NumberAt(picture);
            bool isWhole = !_timeline.MayBeHalfUpdated(picture) && !_timeline.MayBeHalfUpdated(picture - 1);
            if (before == after)
                return isWhole || !_activity.MovesWithDigits(mark.Bank, mark.Bit);
            return Math.Min(before, after) > Math.Max(NearZero, 0.8 * Math.Max(before, after));
        });
        return togglesAtSteadyNumber > 0.5 * mark.Toggles.Length;
    }

    private int ValueAt(int picture, int place) => Shapes.ValueOf(_digits[place].ShapeIn(_timeline, picture));

    private double NumberAt(int picture) =>
        Places.Aggregate(0.0, (number, place) => (number * 10) + (ValueAt(picture, place) % 10));
}
