namespace Latchlight.Captures;

/// <summary>Settings for reading a capture. Most files need none.</summary>
public sealed record CaptureOptions
{
    /// <summary>The analyser's sample rate, from 0.001 Hz to 1 THz. It overrides what the file states or implies.</summary>
    public double? SampleRateHertz
    {
        get;
        init => field = value is null || Formats.SampleRate.IsPlausible(value.Value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(SampleRateHertz), value, "Give a sample rate from 0.001 Hz to 1 THz.");
    }

    /// <summary>Told how much has been read, from 0 to 1, where the length is known. A preview reports nothing.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>How many bytes are read at once. Tests shrink it to put a boundary at every byte.</summary>
    internal int BlockBytes { get; init; } = 256 << 10;
}
