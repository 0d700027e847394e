using Latchlight.Captures;
using Latchlight.Cli.Commands;
using Latchlight.Faces;
using Latchlight.Power;

namespace Latchlight.Cli.Output;

/// <summary>A decoding as JSON. What was assumed also goes to standard error.</summary>
internal sealed class DecodeJson : IDecodeReport
{
    private readonly RunJson _json;
    private readonly bool _isLive;

    public DecodeJson(Terminal terminal, CaptureDecoder decoder, bool isLive)
    {
        DecodeSetup setup = decoder.Setup;
        _isLive = isLive;
        _json = new(terminal.Output, setup.Panel, setup.Pins.Select(pin => (pin.Key, NameOf(setup, pin.Value))), json =>
        {
            if (!decoder.IsDetected)
                return;
            json.WriteString("assumed", setup.ToString());
            json.WriteStrings("alternatives", decoder.Alternatives.Select(alternative => alternative.ToString()));
        });
        DecodeText.WriteAssumptions(terminal.Error, decoder);
    }

    public void Add(DisplayState state)
    {
        _json.Add(state);
        if (_isLive)
            _json.Flush();
    }

    public void Finish(DecodeResult result, PowerRun? power) =>
        _json.Finish(PowerOptions.Join(result.Findings, power), json => json.WritePower(power));

    public void Dispose() => _json.Dispose();

    /// <summary>JSON can carry any name, so a channel's index is never needed.</summary>
    private static string NameOf(DecodeSetup setup, Channel channel) =>
        setup.NameOf(channel) == channel.Path ? channel.Path : channel.Name;
}
