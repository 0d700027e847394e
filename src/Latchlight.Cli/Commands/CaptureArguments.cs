using System.CommandLine;
using Latchlight.Captures;

namespace Latchlight.Cli.Commands;

/// <summary>The arguments that name a capture.</summary>
internal sealed class CaptureArguments(ToolCommand command)
{
    private readonly Argument<string[]> _files = command.Positional<string[]>(
        "FILE", "A capture, the files or folder of a Saleae binary export, or - for standard input.", ArgumentArity.OneOrMore);

    private readonly QuantityOption _sampleRate = command.Quantity(
        "--sample-rate", "RATE", "The analyser's sample rate, where the file has none or a wrong one.", "Hz", 1, 1e12);

    public Capture Open(ParseResult call, Terminal terminal, IProgress<double>? progress)
    {
        var options = new CaptureOptions { SampleRateHertz = _sampleRate.Get(call), Progress = progress };
        return call.GetRequiredValue(_files) is not ["-"] and var files
            ? Capture.Open(files, options, terminal.Interrupted)
            : Capture.Open(terminal.Input, "standard input", options, terminal.Interrupted);
    }
}
