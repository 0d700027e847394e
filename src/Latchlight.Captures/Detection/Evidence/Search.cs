using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>The wires that one family's readings may be made of, and the pins that the user has fixed already.</summary>
internal sealed class Search
{
    private readonly ILookup<PinKind, Wire> _givenByKind;

    /// <param name="wires">All the wires.</param>
    /// <param name="hints">What the user said.</param>
    /// <param name="givenPanel">A panel of the family, with every role that was given.</param>
    public Search(Wire[] wires, Hints hints, Panel givenPanel)
    {
        Wires = wires;
        Hints = hints;
        IsExpected = hints.Part?.Family == givenPanel.Part.Family;
        Given = new(givenPanel,
            from pin in hints.Pins
            from wire in wires
            where wire.Channel.Signal == pin.Value.Signal
            select KeyValuePair.Create(pin.Key, wire),
            hints.SamplePeriod);
        _givenByKind = Given.WiredPins.ToLookup(pin => pin.Kind, pin => Given[pin]);
        Free = [.. wires.Where(wire => !Given.Uses(wire))];
    }

    public Wire[] Wires { get; }

    /// <summary>The wires that were given no role.</summary>
    public Wire[] Free { get; }

    public Hints Hints { get; }

    /// <summary>The pins that were given. It may lack required ones.</summary>
    public Reading Given { get; }

    /// <summary>Whether the user has named a part of this family, so that unlikely wires are worth trying too.</summary>
    public bool IsExpected { get; }

    /// <summary>The wires that were given for a kind of pin, or else the candidates.</summary>
    public Wire[] Choices(PinKind kind, IEnumerable<Wire> candidates) =>
        _givenByKind.Contains(kind) ? [.. _givenByKind[kind].Distinct()] : [.. candidates];

    /// <summary>
    /// The wiring guide's pins for a display, where the wires are an Uno's. An optional pin counts only if it is in use.
    /// </summary>
    public Reading? Advised(Part part, int count)
    {
        var panel = new Panel(part, count);
        if (ChannelNames.AdvisedWires(panel, Wires) is not { } advised)
            return null;
        return Read(part, count,
            from pin in advised where IsWanted(panel.FindPin(pin.Key)!, pin.Value) select (pin.Key, pin.Value));

        bool IsWanted(PanelPin pin, Wire? wire) => pin.IsRequired || pin.Kind == PinKind.Strobe
            || (wire is not null && pin.Kind != PinKind.DataOut && (Hints.IsOutput?.Invoke(wire.Channel) ?? wire.Moves));
    }

    /// <summary>A reading of some parts. The pins that the user gave take precedence over these.</summary>
    public Reading Read(Part part, int count, params IEnumerable<(string Role, Wire? Wire)> pins)
    {
        KeyValuePair<string, Wire>[] wired =
            [.. pins.Where(pin => pin.Wire is not null).Select(pin => KeyValuePair.Create(pin.Role, pin.Wire!))];
        Panel panel = Panel.FromRoles(part, count, wired.Select(pin => pin.Key));
        return new(panel, Given.Pins.Where(pin => panel.FindPin(pin.Key) is not null).Concat(wired), Hints.SamplePeriod);
    }
}
