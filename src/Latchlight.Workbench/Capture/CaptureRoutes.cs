using System.Text.Json;
using Latchlight.Captures;
using Latchlight.Workbench.Documents;

namespace Latchlight.Workbench;

/// <summary>The routes that open a capture or firmware, decode it afresh, and look into it.</summary>
internal sealed class CaptureRoutes(CaptureSlot slot)
{
    private int _uploads;

    public void Map(Router router)
    {
        router.Map("GET", "/api/capture", Describe);
        router.Map("PUT", "/api/capture", exchange => Load(exchange, upload => upload.Receive(exchange), CaptureSettings.None));
        router.Map("DELETE", "/api/capture", exchange => Replace(exchange, _ => null));
        router.Map("PUT", "/api/capture/example", LoadExample);
        router.Map("PUT", "/api/capture/setup", ChangeSetup);
        router.Map("PUT", "/api/capture/run", ControlRun);
        router.Map("GET", "/api/capture/waves", exchange => AnswerWhenReady(exchange, WavesJson.Write));
        router.Map("GET", "/api/capture/state", exchange => AnswerWhenReady(exchange, CaptureJson.WriteState));
    }

    /// <summary>Reads enough of an upload to refuse a wrong file, so that the open one need not be given up for it.</summary>
    private static Analysis Open(Upload upload, CaptureSettings settings, CancellationToken cancellation)
    {
        if (upload.Rewind().Any(file => FirmwareRun.IsFirmware(file.Name)))
            return new FirmwareAnalysis(upload, settings);
        var analysis = new FileAnalysis(upload, settings);
        analysis.Open(cancellation);
        return analysis;
    }

    private static async Task CopyResource(string name, Stream to)
    {
        await using Stream resource = typeof(CaptureRoutes).Assembly.GetManifestResourceStream(name)!;
        await resource.CopyToAsync(to);
    }

    private Task Describe(Exchange exchange) => Answer(exchange, (json, analysis) =>
    {
        (analysis as FirmwareAnalysis)?.Watch();
        CaptureJson.Write(json, analysis);
    });

    private Task AnswerWhenReady(Exchange exchange, Action<Utf8JsonWriter, Analysis, Exchange> write) =>
        Answer(exchange, (json, analysis) => write(json, CaptureSlot.Ready(analysis), exchange));

    /// <summary>The answer is sent after the analysis is unlocked, so that a slow caller blocks no other request.</summary>
    private async Task Answer(Exchange exchange, Action<Utf8JsonWriter, Analysis?> write) =>
        await exchange.ReplyJson(await slot.Use(analysis => Json.Document(json => write(json, analysis))));

    private Task LoadExample(Exchange exchange)
    {
        string? name = exchange.Query("name");
        if (name is "firmware" or "firmware-bug")
        {
            string file = name == "firmware" ? "counter.hex" : "dark.hex";
            return Load(exchange, upload => CopyResource(file, upload.Add(file)), CaptureSettings.None);
        }

        ExampleCapture example = ExampleCapture.Named(name);
        return Load(exchange, upload => Task.Run(() => example.AddTo(upload)), new(new(), example.Options));
    }

    private async Task Load(Exchange exchange, Func<Upload, Task> fill, CaptureSettings settings)
    {
        Upload? upload = null;
        try
        {
            if (Interlocked.Increment(ref _uploads) > 1)
                throw new RefusalException(409, "Another capture is being uploaded. Wait for it to finish.");
            await fill(upload = new());
            Analysis analysis = Open(upload, settings, exchange.Context.RequestAborted);
            await slot.Replace(_ => analysis);
            upload = null;
        }
        finally
        {
            upload?.Dispose();
            Interlocked.Decrement(ref _uploads);
        }

        await Describe(exchange);
    }

    private async Task ChangeSetup(Exchange exchange)
    {
        var settings = CaptureSettings.Read(await exchange.ReadFields(CaptureSettings.Keys));
        await Replace(exchange, earlier => (earlier ?? throw CaptureSlot.NothingOpen()).Repeat(settings));
    }

    private async Task ControlRun(Exchange exchange)
    {
        Fields fields = await exchange.ReadFields("running", "pressed");
        bool? shouldRun = fields.Flag("running");
        Fields? pressed = fields.Object("pressed", [.. FirmwareRun.PinNames]);
        (string Pin, bool IsDown)[] buttons = [.. pressed?.Keys.Select(pin => (pin, pressed.Flag(pin) == true)) ?? []];
        bool needsRestart = await slot.Use(analysis =>
        {
            var run = analysis as FirmwareAnalysis ?? throw new RefusalException(409, "No firmware is open. Send one first.");
            foreach ((string pin, bool isDown) in run.IsRunning ? buttons : [])
                run.Press(pin, isDown);
            if (shouldRun == false)
                run.Finish(because: null, exchange.Context.RequestAborted);
            return shouldRun == true && !run.IsRunning;
        });
        if (needsRestart)
            await slot.Replace(earlier => earlier?.Repeat(earlier.Settings));
        await Describe(exchange);
    }

    private async Task Replace(Exchange exchange, Func<Analysis?, Analysis?> next)
    {
        await slot.Replace(next);
        await Describe(exchange);
    }
}
