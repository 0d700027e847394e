using Latchlight.Captures.Waveforms;

namespace Latchlight.Captures;

/// <summary>
/// What some channels did during one slice of time. Bit <c>i</c> stands for <see cref="Waveform.Channels"/>[i].
/// </summary>
/// <param name="High">The channels that are high as the slice ends.</param>
/// <param name="Unknown">The channels whose level is not known as the slice ends.</param>
/// <param name="Changed">The channels that change within the slice, however briefly.</param>
public readonly record struct WaveformSlice(ulong High, ulong Unknown, ulong Changed);

/// <summary>
/// A capture's levels, indexed so that any stretch can be drawn at any zoom without reading the capture again. The edges go to
/// a temporary file at a few bytes each, and only the index stays in memory.
/// </summary>
/// <remarks>Any number of threads may summarise at once, but not while <see cref="Add"/> runs.</remarks>
public sealed class Waveform : IDisposable
{
    /// <summary>The most channels in one waveform.</summary>
    public const int MaxChannels = 64;

    private readonly StepStore _steps = new();

    /// <summary>Begins an empty waveform at time zero, for pin changes that are still to come.</summary>
    /// <param name="names">The name of each bit of the steps, bit 0 first.</param>
    public Waveform(IEnumerable<string> names)
        : this([.. names.Select((name, bit) => new Channel(bit, bit, name))])
    {
    }

    private Waveform(Channel[] channels)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(channels.Length, MaxChannels);
        Channels = channels;
    }

    /// <summary>The channels that were recorded.</summary>
    public IReadOnlyList<Channel> Channels { get; }

    /// <summary>The time that the capture covers.</summary>
    public CaptureSpan Span { get; private set; }

    /// <summary>Reads a capture from start to end.</summary>
    /// <exception cref="InputException">The capture is damaged, or has more than 500 million steps.</exception>
    /// <exception cref="IOException">The temporary file cannot be written.</exception>
    public static Waveform Record(Capture capture, IReadOnlyList<Channel> channels, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(capture);
        ArgumentNullException.ThrowIfNull(channels);
        var waveform = new Waveform(channels.ToArray());
        try
        {
            waveform.Span = capture.Read(channels, Store, cancellation);
            waveform._steps.Flush();
            return waveform;
        }
        catch
        {
            waveform.Dispose();
            throw;
        }

        bool Store(ReadOnlySpan<PinStep> steps, UInt128 unknown)
        {
            if (waveform._steps.IsFull)
                throw new InputException(capture.Name, null, "it has too many edges to draw. Export a shorter stretch.");
            waveform._steps.Add(steps, (ulong)unknown);
            return true;
        }
    }

    /// <summary>Adds the next pin changes, of which there may be none.</summary>
    /// <param name="steps">The changes, in order of time, and no earlier than those added before.</param>
    /// <param name="until">The time up to which the pins are now known.</param>
    /// <exception cref="IOException">The temporary file cannot be written.</exception>
    public void Add(ReadOnlySpan<PinStep> steps, PinTime until)
    {
        _steps.Add(steps, unknown: 0);
        _steps.Flush();
        Span = Span with { End = until };
    }

    /// <summary>
    /// Divides a stretch of time evenly, such as into the columns of a screen. No pulse is too short to appear.
    /// </summary>
    /// <param name="from">Where the first slice begins. A change at this moment is in it.</param>
    /// <param name="to">Where the last slice ends. A change at this moment is not in it.</param>
    /// <param name="slices">Receives the slices. Outside the capture, every channel is unknown.</param>
    public void Summarise(PinTime from, PinTime to, Span<WaveformSlice> slices)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(to.Picoseconds, from.Picoseconds, nameof(to));
        ulong all = Channels.Count == MaxChannels ? ulong.MaxValue : (1UL << Channels.Count) - 1;
        StepStore.Cursor cursor = _steps.Start();
        cursor.AdvanceTo(from.Picoseconds);
        long start = from.Picoseconds;
        for (int index = 0; index < slices.Length; index++)
        {
            long end = (long)(from.Picoseconds + (((Int128)to.Picoseconds - from.Picoseconds) * (index + 1) / slices.Length));
            ulong changed = cursor.AdvanceTo(end), unknown = start > Span.End.Picoseconds ? all : cursor.Unknown & all;
            slices[index] = new(cursor.High & ~unknown, unknown, changed & all);
            start = end;
        }
    }

    /// <summary>Deletes the temporary file.</summary>
    public void Dispose() => _steps.Dispose();
}
