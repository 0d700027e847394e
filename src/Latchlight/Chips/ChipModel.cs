using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Chips;

/// <summary>A display at the level of its pins: it takes timed levels, and gives what is lit and what was done wrong.</summary>
/// <remarks>A model is not thread-safe.</remarks>
public abstract class ChipModel
{
    /// <summary>The time of an edge that has not happened: long enough ago to pass every check, without overflowing.</summary>
    private protected const long Never = -(1L << 62);

    private readonly UInt128 _tiedHigh;
    private UInt128 _unseen;

    private protected ChipModel(Panel panel, ModelOptions options, UInt128 tiedHigh)
    {
        (Panel, Options, _tiedHigh) = (panel, options, tiedHigh);
        foreach (string role in options.Roles ?? panel.Roles)
            Wired |= UInt128.One << panel.IndexOf(role);
        _unseen = Wired;
        Checks = new(options.SamplePeriod.Picoseconds);
    }

    /// <summary>Raised for each change in what is lit or in a control word, in order of time.</summary>
    /// <remarks>While it is unclear whether BLANK is being pulsed, or where frames begin, states are held back.</remarks>
    public event Action<DisplayState>? StateChanged;

    /// <summary>The display.</summary>
    public Panel Panel { get; }

    /// <summary>The latest time that the model has reached.</summary>
    public PinTime Time { get; private set; }

    /// <summary>What is lit now.</summary>
    public abstract Face Face { get; }

    /// <summary>What is wrong with the traffic if it ends now, gravest first.</summary>
    public IReadOnlyList<Finding> Findings
    {
        get
        {
            IEnumerable<Finding> cut = IsCutOff
                ? [Fault.Warning(FindingCodes.Truncated, Time.Picoseconds, "The file was cut off. It is decoded up to the cut.")]
                : [];
            return
            [
                .. Checks.Findings().Concat(Diagnose()).Concat(cut)
                    .OrderByDescending(finding => finding.Severity).ThenBy(finding => finding.Time.Picoseconds)
                    .GroupBy(finding => (finding.Code, finding.Pin))
                    .Select(same => same.First() with { Count = same.Sum(finding => finding.Count) }),
            ];
        }
    }

    private protected ModelOptions Options { get; }

    private protected CheckList Checks { get; }

    private protected UInt128 Wired { get; }

    /// <summary>The wired pins whose level is not known in the steps being taken.</summary>
    private protected UInt128 Unknown { get; private set; }

    /// <summary>The pins whose bit of a step counts.</summary>
    private protected UInt128 Supplied => Wired & ~_unseen;

    /// <summary>The pins that are taken as high whatever a step says.</summary>
    private protected UInt128 ForcedHigh => _tiedHigh & ~Supplied;

    private protected bool IsCutOff { get; private set; }

    private protected bool HasStarted { get; private set; }

    /// <summary>Makes the model for a display.</summary>
    /// <exception cref="ArgumentException">The options name a role that the display lacks.</exception>
    public static ChipModel Create(Panel panel, ModelOptions? options = null) => panel.Part.Family switch
    {
        Family.Hcms => new HcmsModel(panel, options ?? new()),
        Family.M5450 => new M5450Model(panel, options ?? new()),
        _ => new Til311Model(panel, options ?? new()),
    };

    /// <summary>Applies levels, in order of time. A pin's first known level is not an edge.</summary>
    /// <param name="steps">The levels. Bit <c>i</c> is role <c>i</c> of <see cref="Panel.Roles"/>.</param>
    /// <param name="unknown">The pins whose level is not known during these steps.</param>
    /// <exception cref="ArgumentException">The steps begin before <see cref="Time"/>.</exception>
    public void Feed(ReadOnlySpan<PinStep> steps, UInt128 unknown = default)
    {
        if (steps.IsEmpty)
            return;
        long first = steps[0].Picoseconds;
        if (HasStarted && first < Time.Picoseconds)
        {
            throw new ArgumentException(
                $"A step at {new PinTime(first)} comes after one at {Time}. Give steps in order of time.");
        }

        Unknown = unknown & Wired;
        if (Unknown == Wired && _unseen != Wired)
        {
            // A gap in the recording: anything may have been sent during it.
            _unseen = Wired;
            Forget(first);
        }

        UInt128 appearing = _unseen & ~Unknown;
        _unseen &= Unknown;
        if (!HasStarted || appearing != 0)
            Adopt(first, (steps[0].Levels & Supplied) | ForcedHigh, HasStarted ? appearing : UInt128.MaxValue);
        HasStarted = true;
        if (_unseen != Wired)
            Take(steps);
        AdvanceTo(new(steps[^1].Picoseconds));
    }

    /// <summary>Lets time pass with no change of level.</summary>
    public void AdvanceTo(PinTime time)
    {
        if (HasStarted)
            Elapse(time.Picoseconds);
        if (time > Time || Time == default)
            Time = time;
    }

    /// <summary>Raises the states that were held back, as the traffic is over for now. More may still follow.</summary>
    /// <param name="isCutOff">Whether the recording broke off, rather than being stopped.</param>
    public void Flush(bool isCutOff = false)
    {
        IsCutOff = isCutOff;
        if (HasStarted)
            Release(Time.Picoseconds);
    }

    private protected void Raise(DisplayState state) => StateChanged?.Invoke(state);

    /// <summary>Takes the levels of some pins as they are, with no edge and no timing check.</summary>
    private protected abstract void Adopt(long time, UInt128 levels, UInt128 pins);

    private protected abstract void Take(ReadOnlySpan<PinStep> steps);

    private protected abstract void Elapse(long time);

    private protected abstract void Release(long time);

    /// <summary>Makes every register unknown.</summary>
    private protected abstract void Forget(long time);

    /// <summary>The findings that only the whole of the traffic shows.</summary>
    private protected abstract IEnumerable<Finding> Diagnose();
}
