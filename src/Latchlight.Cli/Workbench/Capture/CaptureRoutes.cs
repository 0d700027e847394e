using Latchlight.Captures;
using Latchlight.Parts;
using UnitsNet;

namespace Latchlight.Cli.Workbench;

/// <summary>The server holds one capture. These routes replace it, decode it afresh, and look into it.</summary>
internal sealed class CaptureRoutes : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1), _uploading = new(1);
    private Analysis? _analysis;

    public void Map(Router router)
    {
        router.Map("GET", "/api/capture", Describe);
        router.Map("PUT", "/api/capture", exchange => Load(exchange, upload => upload.Receive(exchange), new()));
        router.Map("DELETE", "/api/capture", Close);
        router.Map("PUT", "/api/capture/example", LoadExample);
        router.Map("PUT", "/api/capture/setup", Correct);
        router.Map("GET", "/api/capture/waves", exchange => Look(exchange, CaptureJson.Waves));
        router.Map("GET", "/api/capture/state", exchange => Look(exchange, CaptureJson.State));
    }

    public async ValueTask DisposeAsync() => await Replace(_ => null);

    private static double? Quantity(Fields fields, string key, string unit, double min, double max) =>
        fields.Text(key) is not { Length: > 0 } text ? null
        : Quantities.TryParse(text, unit, out double value) && value >= min && value <= max ? value
        : throw fields.Wrong(key, $"from {Quantities.Format(min, unit)} to {Quantities.Format(max, unit)}");

    private static RefusalException NoCapture() => new(409, "No capture is open. Send one first.");

    private Task Describe(Exchange exchange) => Answer(exchange, () => Exchange.Document(json => json.WriteCapture(_analysis)));

    private Task Look(Exchange exchange, Func<Exchange, Analysis, ReadOnlyMemory<byte>> read) => Answer(exchange, () =>
        _analysis is null ? throw NoCapture()
        : _analysis.Work.IsCompleted ? read(exchange, _analysis)
        : throw new RefusalException(409, "The capture is still loading. Wait until its status is ready."));

    /// <summary>
    /// The answer is made while the capture cannot be replaced, and sent afterwards, so a slow caller holds nobody up.
    /// </summary>
    private async Task Answer(Exchange exchange, Func<ReadOnlyMemory<byte>> make)
    {
        ReadOnlyMemory<byte> document;
        await _turn.WaitAsync();
        try
        {
            document = make();
        }
        finally
        {
            _turn.Release();
        }

        await exchange.ReplyJson(document);
    }

    private Task LoadExample(Exchange exchange)
    {
        ExampleCapture example = ExampleCapture.Named(exchange.Query("name"));
        return Load(exchange, upload => Task.Run(() => example.Write(upload.Add(example.FileName))), example.Options);
    }

    private async Task Load(Exchange exchange, Func<Upload, Task> fill, DecodeOptions options)
    {
        if (!_uploading.Wait(0))
            throw new RefusalException(409, "Another capture is being uploaded. Wait for it to finish.");
        Upload? upload = null;
        try
        {
            await fill(upload = new());

            // A file that is no capture is refused before the open one is given up.
            upload.Open().Dispose();
            await Replace(_ => new(upload, options, sampleRate: null));
            upload = null;
        }
        catch (InputException error) when (upload is not null)
        {
            throw new ArgumentException(upload.Explain(error), error);
        }
        finally
        {
            upload?.Dispose();
            _uploading.Release();
        }

        await Describe(exchange);
    }

    private async Task Correct(Exchange exchange)
    {
        Fields fields = await exchange.ReadFields("part", "count", "pins", "power_up", "vdd", "sample_rate", "board");
        Fields? pins = fields.Object("pins");
        var options = new DecodeOptions
        {
            Part = fields.Text("part") is { } part ? Part.Parse(part) : null,
            Count = fields.Whole("count", 1, 1024),
            Pins = pins?.Keys.ToDictionary(role => role, pins.RequiredText),
            PowerUp = fields.Flag("power_up") ?? false,
            LogicSupply = Quantity(fields, "vdd", "V", 0.1, 50) is { } volts ? ElectricPotential.FromVolts(volts) : null,
            Board = BoardJson.ReadToml(fields),
        };
        double? sampleRate = Quantity(fields, "sample_rate", "Hz", 1, 1e12);
        await Replace(earlier => new((earlier ?? throw NoCapture()).Upload, options, sampleRate, earlier));
        await Describe(exchange);
    }

    private async Task Close(Exchange exchange)
    {
        await Replace(_ => null);
        await Describe(exchange);
    }

    private async Task Replace(Func<Analysis?, Analysis?> next)
    {
        await _turn.WaitAsync();
        try
        {
            Analysis? earlier = _analysis;
            await (earlier?.Stop() ?? Task.CompletedTask);
            _analysis = next(earlier);
            await (earlier?.DisposeAsync() ?? default);
            if (earlier?.Upload != _analysis?.Upload)
                earlier?.Upload.Dispose();
        }
        finally
        {
            _turn.Release();
        }
    }
}
