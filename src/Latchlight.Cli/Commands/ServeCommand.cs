using System.CommandLine;
using System.Net;
using Latchlight.Cli.Workbench;
using Latchlight.Drivers;
using Latchlight.Parts;

namespace Latchlight.Cli.Commands;

internal sealed class ServeCommand : ToolCommand
{
    private const int DefaultPort = 5450;
    private const string TokenVariable = "LATCHLIGHT_TOKEN";

    private readonly DisplayOptions _display;
    private readonly HardwareOptions _hardware;
    private readonly NumberOption _port;
    private readonly Option<string> _listen, _token, _hostName;

    public ServeCommand()
        : base(
            "serve",
            "Open the workbench in a browser, and let scripts write to a display over HTTP.",
            "latchlight serve",
            "latchlight serve --part TSM5055 --port 8080",
            "latchlight serve --gpio din=10,clk=11,ce=8,rs=25")
    {
        _display = new(this, $"The part to start with. The default is {DisplayOptions.DefaultPart}.");
        _port = Number("--port", $"The port. The default is {DefaultPort}, and 0 picks a free one.", 0, IPEndPoint.MaxPort);
        _listen = Text("--listen", "ADDRESS", "The IP address to listen on. Any but loopback needs a token.");
        _token = Text("--token", "SECRET", $"The secret that every request must carry. The default is ${TokenVariable}.");
        _hostName = Text("--host-name", "NAME", "Another name by which clients reach this machine.");
        _hardware = new(this);
    }

    public override int Run(ParseResult call, Terminal terminal)
    {
        IPAddress address = Address(call.GetValue(_listen));
        string? token = call.GetValue(_token)
            ?? (IPAddress.IsLoopback(address) ? null : Environment.GetEnvironmentVariable(TokenVariable));
        var access = new Access(address, token, call.GetValue(_hostName));
        int port = _port.Get(call) ?? DefaultPort;

        Panel panel = _display.Panel(call, terminal);
        var options = new DriverOptions { Font = _display.Font(call), LogicSupply = _display.LogicSupply(call) };
        using DisplayDriver? hardware = _hardware.Open(call, panel, options);
        using var display = new LiveDisplay(panel, options, hardware);
        return Serve(display, access, port, terminal).GetAwaiter().GetResult();
    }

    private static async Task<int> Serve(LiveDisplay display, Access access, int port, Terminal terminal)
    {
        await using WorkbenchServer server = await WorkbenchServer.Start(display, access, port, terminal.Error);
        terminal.Out.WriteLine(server.Url.GetLeftPart(UriPartial.Authority));
        terminal.Note(access.NeedsToken
            ? "add /?token=SECRET to that address in a browser. Scripts send 'Authorization: Bearer SECRET'. Ctrl-C stops it."
            : "open that address in a browser. Ctrl-C stops it.");
        await Task.Delay(Timeout.Infinite, terminal.Interrupted).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return ExitStatus.Done;
    }

    private static IPAddress Address(string? text) =>
        text is null or "localhost" ? IPAddress.Loopback
        : text.AsSpan().ContainsAny('.', ':') && IPAddress.TryParse(text, out IPAddress? address) ? address
        : throw new ArgumentException($"--listen {Printable.Quote(text)} is not an IP address. Use one such as 0.0.0.0.");
}
