using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>A guess at a display and the wire on each of its pins.</summary>
internal sealed record Reading(Panel Panel, Dictionary<string, Wire> Pins)
{
    public Reading With(string role, Wire? wire) => wire is null ? this : this with { Pins = new(Pins) { [role] = wire } };

    public DecodeSetup ToSetup(Capture capture)
    {
        var channels = new Channel?[Panel.Roles.Count];
        foreach ((string role, Wire wire) in Pins)
            channels[Panel.IndexOf(role)] = wire.Channel;
        return new(capture, Panel, channels);
    }
}
