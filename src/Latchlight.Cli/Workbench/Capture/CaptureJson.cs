using System.Text.Json;
using Latchlight.Captures;
using Latchlight.Cli.Output;
using Latchlight.Pictures;

namespace Latchlight.Cli.Workbench;

/// <summary>What the page is told of a capture. Times are nanoseconds, with a fraction where the file is that fine.</summary>
internal static class CaptureJson
{
    /// <summary>A state that is narrower than this many columns has no room for its text.</summary>
    private const int NarrowestLabel = 12;

    private const int MostChannelsListed = 2000;

    public static void WriteCapture(this Utf8JsonWriter json, Analysis? analysis)
    {
        bool isReady = analysis?.Work.IsCompleted ?? false;
        json.WriteString("status", analysis is null ? "empty" : isReady ? "ready" : "loading");
        if (analysis is null)
            return;
        json.WriteString("name", analysis.Upload.Name);
        json.WriteNumber("progress", isReady ? 1 : Math.Round(analysis.Progress, 3));
        if (!isReady)
            return;

        json.WriteString("problem", analysis.Problem ?? analysis.Work.Exception?.GetBaseException().Message);
        json.WriteString("format", analysis.Capture?.Format);
        json.WriteNumberOrNull("sample_rate_hz", analysis.Capture?.SampleRateHertz);
        json.WriteNumber("start_ns", Nanoseconds(analysis.Waveform?.Span.Start ?? default));
        json.WriteNumber("end_ns", Nanoseconds(analysis.Waveform?.Span.End ?? default));
        json.WriteNumber("states", analysis.States?.Seen ?? 0);
        json.WriteNumber("states_kept", analysis.States?.Count ?? 0);
        json.WriteFindings(analysis.Findings);
        IEnumerable<Channel> channels = (analysis.Capture?.Channels ?? []).Take(MostChannelsListed);
        json.WriteObjects("channels", channels.Union(analysis.Decoder?.Setup.Pins.Values ?? []), channel =>
        {
            json.WriteNumber("index", channel.Index);
            json.WriteString("name", channel.Name);
            json.WriteString("path", channel.Path);
        });
        WriteSetup(json, analysis);
    }

    public static ReadOnlyMemory<byte> Waves(Exchange exchange, Analysis analysis)
    {
        (PinTime from, PinTime to) = (Time(exchange, "from"), Time(exchange, "to"));
        var slices = new WaveformSlice[(int)exchange.QueryNumber("columns", 1, Limits.WaveColumns)];
        if (to <= from)
            throw new ArgumentException("'to' must be later than 'from'.");
        analysis.Waveform?.Summarise(from, to, slices);
        return Exchange.Document(json =>
        {
            json.WriteObjects("lanes", (analysis.Waveform?.Channels ?? []).Index(), lane =>
            {
                json.WriteNumber("channel", lane.Item.Index);
                json.WriteString("levels", Array.ConvertAll(slices, slice => Symbol(slice, 1UL << lane.Index)));
            });
            json.WriteObjects("states", Runs(analysis.States, from.Picoseconds, to.Picoseconds, slices.Length), run =>
            {
                json.WriteNumber("column", run.Column);
                json.WriteNumber("width", run.Width);
                if (run.Width >= NarrowestLabel)
                    json.WriteString("text", analysis.States![run.State].Face.Text);
            });
        });
    }

    public static ReadOnlyMemory<byte> State(Exchange exchange, Analysis analysis)
    {
        if (analysis.States is not { Count: > 0 } states)
            throw new RefusalException(409, "The capture shows nothing. Give its part and its pins.");
        int index = exchange.Query("at") is null
            ? (int)exchange.QueryNumber("index", 0, states.Count - 1)
            : Math.Max(0, states.IndexAt(Time(exchange, "at").Picoseconds));
        return Exchange.Document(json =>
        {
            json.WriteState(states[index]);
            json.WriteNumber("index", index);
            json.WriteNumber("from_ns", Nanoseconds(states[index].Time));
            json.WriteNumberOrNull("until_ns", index + 1 < states.Count ? Nanoseconds(states[index + 1].Time) : null);
            json.WriteString("svg", Picture.Svg(states[index].Face));
        });
    }

    private static void WriteSetup(Utf8JsonWriter json, Analysis analysis)
    {
        (DecodeOptions options, CaptureDecoder? decoder) = (analysis.Options, analysis.Decoder);
        json.WriteString("part", (decoder?.Setup.Panel.Part ?? options.Part)?.Name);
        json.WriteNumber("count", decoder?.Setup.Panel.Count ?? options.Count ?? 1);
        json.WriteBoolean("detected", decoder?.IsDetected ?? false);
        json.WriteString("options", decoder?.Setup.ToString());
        json.WriteBoolean("power_up", options.PowerUp);
        json.WriteString("vdd", options.LogicSupply is { } supply ? Quantities.Format(supply.Volts, "V") : "");
        json.WriteString("sample_rate", analysis.SampleRate is { } rate ? $"{rate} Hz" : "");
        json.WriteString("board", options.Board?.ToToml());
        WritePins(json, decoder is null ? options.Pins ?? new Dictionary<string, string>() : PinsOf(decoder.Setup));
        json.WriteObjects("alternatives", decoder?.Alternatives ?? [], setup =>
        {
            json.WriteString("part", setup.Panel.Part.Name);
            json.WriteNumber("count", setup.Panel.Count);
            json.WriteString("options", setup.ToString());
            WritePins(json, PinsOf(setup));
        });
    }

    private static IEnumerable<KeyValuePair<string, string>> PinsOf(DecodeSetup setup) =>
        setup.Pins.Select(pin => KeyValuePair.Create(pin.Key, $"@{pin.Value.Index}"));

    private static void WritePins(Utf8JsonWriter json, IEnumerable<KeyValuePair<string, string>> pins)
    {
        json.WriteStartObject("pins");
        foreach ((string role, string channel) in pins)
            json.WriteString(role, channel);
        json.WriteEndObject();
    }

    /// <summary>A steady 0 or 1; L or H for a column with edges, by the level that it ends at; ? where unknown.</summary>
    private static char Symbol(WaveformSlice slice, ulong lane) =>
        (slice.Changed & lane) != 0 ? ((slice.High & lane) != 0 ? 'H' : 'L')
        : (slice.Unknown & lane) != 0 ? '?'
        : (slice.High & lane) != 0 ? '1' : '0';

    /// <summary>The stretches of columns that end in the same state.</summary>
    private static IEnumerable<(int Column, int Width, int State)> Runs(StateList? states, long from, long to, int columns) =>
        Enumerable.Range(0, columns)
            .GroupBy(column => states?.IndexAt(from + (long)((to - from) * (column + 1.0) / columns)) ?? -1)
            .Where(run => run.Key >= 0)
            .Select(run => (run.First(), run.Count(), run.Key));

    private static double Nanoseconds(PinTime time) => time.Picoseconds / 1e3;

    private static PinTime Time(Exchange exchange, string name) =>
        new((long)Math.Round(exchange.QueryNumber(name, -PinTime.MaxValue.Nanoseconds, PinTime.MaxValue.Nanoseconds) * 1e3));
}
