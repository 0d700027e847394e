using Latchlight.Faces;

namespace Latchlight.Cli.Output;

/// <summary>
/// Hands states to a writer on another thread, in order and in batches. Reading dots as text and writing them out is a fifth of
/// a decoding's work, and the thread that runs the chip model is the one that limits its speed.
/// </summary>
internal sealed class StateRelay(Action<DisplayState> write) : IDisposable
{
    private const int BatchStates = 256;

    private List<DisplayState> _batch = [];
    private Task _writing = Task.CompletedTask;

    /// <summary>Adds a state. Throws what the writer threw for an earlier one.</summary>
    public void Add(DisplayState state)
    {
        _batch.Add(state);
        if (_batch.Count < BatchStates)
            return;
        _writing.GetAwaiter().GetResult();
        List<DisplayState> full = _batch;
        _batch = new(BatchStates);
        _writing = Task.Run(() => full.ForEach(write));
    }

    /// <summary>Writes every state that is still waiting.</summary>
    public void Flush()
    {
        _writing.GetAwaiter().GetResult();
        _batch.ForEach(write);
        _batch.Clear();
    }

    /// <summary>Waits until the writer is no longer in use.</summary>
    public void Dispose() => _writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
}
