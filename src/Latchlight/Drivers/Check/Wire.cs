using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>A line of the host, and the display's pins that it is meant to reach.</summary>
/// <param name="Line">The transport's number for it.</param>
/// <param name="Name">The host's name for it, such as <c>D2</c>.</param>
/// <param name="Pins">The same pin of one chip or of several.</param>
internal sealed record Wire(int Line, string Name, PanelPin[] Pins)
{
    public PinKind Kind => Pins[0].Kind;

    public string Role => Pins[0].Role;

    /// <summary>An error that concerns these wires.</summary>
    public static Finding Error(string code, IEnumerable<Wire> wires, string message)
    {
        string[] roles = [.. wires.SelectMany(wire => wire.Pins).OrderBy(pin => pin.Bit).Select(pin => pin.Role)];
        return new(code, Severity.Error, message) { Pin = roles is [var only] ? only : null, Pins = roles };
    }

    public static string List(IEnumerable<Wire> wires) => string.Join(" and ", wires.OrderBy(wire => wire.Pins[0].Bit));

    public override string ToString() => $"{Role} ({Name})";
}
