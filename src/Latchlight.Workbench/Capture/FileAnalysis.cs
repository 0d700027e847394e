using Latchlight.Captures;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>One decoding of an uploaded capture.</summary>
internal sealed class FileAnalysis(Upload upload, CaptureSettings settings) : Analysis(upload, settings), IProgress<double>
{
    private const string MappedNote = "The digits were worked out from the traffic. The Board view shows and saves their wiring.";

    private int _passes = 2;
    private int _passesDone;

    public Capture? Capture { get; private set; }

    void IProgress<double>.Report(double value) => Progress = (_passesDone + value) / _passes;

    /// <summary>Reads the header, or the whole of an oscilloscope's record.</summary>
    /// <exception cref="InputException">The files are not a capture.</exception>
    public Capture Open(CancellationToken cancellation) =>
        Capture ??= Capture.Open(Upload.Rewind(), Settings.Reading with { Progress = this }, cancellation);

    public override Analysis Repeat(CaptureSettings corrected)
    {
        var next = new FileAnalysis(Upload, corrected) { Id = Id };
        if (corrected.Reading == Settings.Reading)
        {
            // The edges are the same, so taking the waveform over saves a pass through the file.
            next.Waveform = Waveform;
            Waveform = null;
        }

        return next;
    }

    public override async Task Stop()
    {
        await base.Stop();
        Capture?.Dispose();
    }

    protected override void Work(CancellationToken stop)
    {
        Capture capture = Open(stop);
        Outcome = new([], Notes: capture.Notes);
        Channels = capture.Channels;
        CaptureDecoder? decoder = null;
        Attempt(() => decoder = new(capture, Settings.Decoding, stop));
        Setup = decoder?.Setup;
        IsDetected = decoder?.IsDetected ?? false;
        Alternatives = decoder?.Alternatives ?? [];
        Attempt(() => Draw(capture, stop));
        if (decoder is null)
            return;
        States = new(decoder.Setup.Panel);
        var states = new MappedStates(decoder.Setup.Panel, States.Add);
        try
        {
            Outcome = OutcomeJson.Of(decoder.Run(states.Add, stop), capture.Notes);
        }
        finally
        {
            // The states before the damage in a file are still worth showing.
            if (!stop.IsCancellationRequested)
                states.Flush();
        }

        if (states.Map is { IsTextSure: true })
            Outcome = Outcome with { Notes = [.. Outcome.Notes!, MappedNote] };
    }

    private void Draw(Capture capture, CancellationToken stop)
    {
        // A simulator's dump may have thousands of channels. The display's own come first.
        Channel[] wanted = [.. (Setup?.Pins.Values ?? []).Union(capture.Channels).Take(Waveform.MaxChannels)];
        if (Waveform is { } old && wanted.All(channel => old.Channels.Any(drawn => drawn.Index == channel.Index)))
        {
            _passes = 1;
            return;
        }

        Waveform?.Dispose();
        Waveform = null;
        Waveform = Waveform.Record(capture, wanted, stop);
        _passesDone = 1;
    }
}
