using Latchlight.Faces;

namespace Latchlight.Captures;

/// <summary>Passes on the states that last long enough, and the last one whatever it lasts.</summary>
internal sealed class LastingStates(PinTime minDuration, Action<DisplayState>? next)
{
    private DisplayState? _waiting;

    public DisplayState? Last { get; private set; }

    public void Add(DisplayState state)
    {
        if (_waiting is { } before && state.Time - before.Time >= minDuration)
            Flush();
        _waiting = state;
        if (minDuration.Picoseconds <= 0)
            Flush();
    }

    public void Flush()
    {
        // Without the glitch between them, two states may be one.
        if (_waiting is { } state && (minDuration.Picoseconds <= 0 || Last is not { } last || !state.Face.LooksLike(last.Face)))
        {
            Last = state;
            next?.Invoke(state);
        }

        _waiting = null;
    }
}
