using Latchlight.Captures;
using Latchlight.Faces;
using Latchlight.Power;

namespace Latchlight.Cli.Output;

/// <summary>What <c>decode</c> and <c>run</c> print, for a person or for a script.</summary>
internal interface IDecodeReport : IDisposable
{
    /// <summary>Comes before the first state. It never comes for firmware that drives no display.</summary>
    void Begin(FoundDisplay display);

    void Add(DisplayState state);

    /// <summary>Takes the next text that firmware has printed.</summary>
    void AddSerial(string text);

    /// <param name="result">The result, with the findings about power.</param>
    /// <param name="power">The current and heat, if they were asked for.</param>
    /// <param name="sourceNotes">The notes of the file or the firmware, which are already on standard error.</param>
    /// <param name="serial">All that is kept of what firmware printed. Null for a capture.</param>
    void Finish(DecodeResult result, PowerRun? power, IEnumerable<string> sourceNotes, string? serial);
}

/// <summary>How the pins are read.</summary>
/// <param name="Setup">The display, and the wire on each of its pins.</param>
/// <param name="IsDetected">Whether any of that was found from the traffic.</param>
/// <param name="Alternatives">The other readings that fit the traffic.</param>
internal sealed record FoundDisplay(DecodeSetup Setup, bool IsDetected, IReadOnlyList<DecodeSetup> Alternatives)
{
    public void WriteAssumptions(TextWriter text)
    {
        if (IsDetected)
            text.WriteLine($"Assumed: {Setup}");
        foreach (DecodeSetup alternative in Alternatives)
            text.WriteLine($"Or else: {alternative}");
    }
}
