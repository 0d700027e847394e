using Latchlight.Faces;

namespace Latchlight.Power;

/// <summary>Follows the states of a display, in constant memory, to give its currents and its hottest IC over a run.</summary>
/// <remarks>
/// No datasheet says how fast an IC heats, so each state is judged as if it stayed. A capture may begin with unknown content, so
/// the run is counted from the first of the best-known states. What is unknown after that counts as lit, and only warns.
/// </remarks>
public sealed class PowerMeter
{
    private readonly PowerDesign _design;
    private Tally _typical, _worst;
    private Record _hottestKnown, _fullestKnown, _hottestGuess;
    private Offences _errors, _warnings;
    private PowerModel? _model;
    private Guess? _leastGuess;
    private PinTime _start, _last;

    /// <summary>A meter for a display in this circuit.</summary>
    /// <exception cref="PowerSettingException">The design contradicts itself, or says what the states will.</exception>
    public PowerMeter(PowerDesign design)
    {
        ArgumentNullException.ThrowIfNull(design);
        if (PowerSetting.All.FirstOrDefault(setting => setting.IsContent && design[setting] is not null) is { } content)
            throw content.Refusal($"A run has its own {content.Label}. Leave it out.");
        _design = PowerModel.Of(design).Design;
    }

    /// <summary>Takes the next state, in time order. Allocates nothing after the first.</summary>
    /// <exception cref="ArgumentException">The state is of another display, or is earlier than the last.</exception>
    public void Add(DisplayState state)
    {
        _design.RequireOwn(state.Face);
        if (_model is not null && state.Time < _last)
            throw new ArgumentException($"A state at {state.Time} follows one at {_last}. Add them in time order.");

        _model ??= PowerModel.Of(_design with { Face = state.Face });
        (ChipDraw Total, int Chip, double Watts) typical = _model.Sum(state.Face, Corner.Typical);
        (ChipDraw Total, int Chip, double Watts) worst = _model.Sum(state.Face, Corner.Worst);
        if (_leastGuess is null || typical.Total.Guess < _leastGuess)
            Restart(state.Time, typical.Total.Guess);

        double seconds = (state.Time - _last).Seconds, watts = typical.Watts;
        _last = state.Time;
        _typical.Add(typical, state.Time, seconds);
        _worst.Add(worst, state.Time, seconds);
        if (typical.Total.Guess != Guess.None)
        {
            _hottestGuess.Offer(watts, state);
        }
        else
        {
            _hottestKnown.Offer(watts, state);
            _fullestKnown.Offer(typical.Total.Peak, state);
            _errors.Note(_model, watts, state.Time);
        }

        _warnings.Note(_model, worst.Watts, state.Time);
    }

    /// <summary>The results of a run that ends at this time. The meter can go on afterwards.</summary>
    /// <exception cref="InvalidOperationException">No state was added.</exception>
    public PowerRun Read(PinTime end)
    {
        PowerModel model = _model ?? throw new InvalidOperationException("The meter has seen no state. Add one first.");
        double tail = Math.Max(0, (end - _last).Seconds), seconds = (_last - _start).Seconds + tail;
        IEnumerable<Finding> findings = Judge(_hottestKnown)
            .Concat(Judge(_fullestKnown))
            .Concat(Judge(_hottestGuess).Select(Doubt))
            .OrderByDescending(finding => finding.Severity)
            .DistinctBy(finding => (finding.Code, finding.Pin));
        return new(
            _typical.Read(model, tail, seconds),
            _worst.Read(model, tail, seconds),
            _start,
            _typical.HottestTime,
            [.. findings.Select(Place)],
            model.Assumptions);
    }

    private static Finding Doubt(Finding finding) => finding.Code == FindingCodes.OutOfRange ? finding : finding with
    {
        Severity = Severity.Warning,
        Message = $"{finding.Message} This counts what the run leaves unknown as fully lit.",
    };

    private void Restart(PinTime time, Guess guess)
    {
        (_start, _last, _leastGuess) = (time, time, guess);
        (_typical, _worst, _errors, _warnings, _hottestGuess) = (default, default, default, default, default);
    }

    private IReadOnlyList<Finding> Judge(Record record) =>
        record.Face is null ? [] : (_design with { Face = record.Face }).Check().Findings;

    private Finding Place(Finding finding)
    {
        Offences offences = finding.Severity == Severity.Error ? _errors : _warnings;
        (long count, PinTime first) = finding.Code switch
        {
            FindingCodes.DissipationExceeded => offences.OverRating,
            FindingCodes.JunctionTooHot => offences.TooHot,
            _ => (1, _start),
        };
        return finding with { Count = count, Time = first };
    }

    /// <summary>The sums of one corner.</summary>
    private struct Tally
    {
        private double _ledCharge, _logicCharge, _peak, _hottestWatts;
        private int _hottestChip;
        private ChipDraw _now;

        public PinTime HottestTime { get; private set; }

        public void Add((ChipDraw Total, int Chip, double Watts) state, PinTime time, double secondsSinceLast)
        {
            _ledCharge += _now.Average * secondsSinceLast;
            _logicCharge += _now.Logic * secondsSinceLast;
            (_now, _peak) = (state.Total, Math.Max(_peak, state.Total.Peak));
            if (state.Watts > _hottestWatts)
                (_hottestWatts, _hottestChip, HottestTime) = (state.Watts, state.Chip, time);
        }

        public readonly PowerFigures Read(PowerModel model, double tail, double seconds)
        {
            double Mean(double charge, double now) => seconds > 0 ? (charge + (now * tail)) / seconds : now;
            var run = new ChipDraw(0, Mean(_ledCharge, _now.Average), _peak, Mean(_logicCharge, _now.Logic));
            return new(model, run, _hottestChip, _hottestWatts);
        }
    }

    /// <summary>The face that has scored highest.</summary>
    private struct Record
    {
        private double _score;

        public Face? Face { get; private set; }

        public void Offer(double score, DisplayState state)
        {
            if (Face is null || score > _score)
                (_score, Face) = (score, state.Face);
        }
    }

    /// <summary>How many states broke each limit on heat, and when the first did.</summary>
    private struct Offences
    {
        public (long Count, PinTime First) OverRating, TooHot;

        public void Note(PowerModel model, double watts, PinTime time)
        {
            if (model.Limits.IsOverRating(watts) && OverRating.Count++ == 0)
                OverRating.First = time;
            if (model.Limits.IsTooHot(model.Ambient, watts) && TooHot.Count++ == 0)
                TooHot.First = time;
        }
    }
}
