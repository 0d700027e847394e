using System.Numerics;
using Latchlight.Guides;
using Latchlight.Pictures.Scenes;
using static Latchlight.Pictures.Diagrams.Drawing;

namespace Latchlight.Pictures.Diagrams;

/// <summary>
/// Lays a wiring guide out from top to bottom. Each pin's wire ends in a label that says where it goes, as on a schematic, so no
/// wires cross however many packages there are.
/// </summary>
internal sealed class WiringLayout
{
    private const int Margin = 30, RowHeight = 48, LineHeight = 26, BoxHeight = 28, Padding = 8, LegWidth = 40, WireLength = 26;
    private const int MinWidth = 1000, MaxPackages = 8, MaxLabelLength = 48;

    private static readonly Rgb Ink = Rgb.Hex(0x1B1F27), Faint = Rgb.Hex(0x5F6672), Body = Rgb.Hex(0xE6E9EE);
    private static readonly Rgb Metal = Rgb.Hex(0xC3C8D0), Component = Rgb.Hex(0xFFE9B0), PinOne = Rgb.Hex(0xFFB000);

    private readonly WiringGuide _guide;
    private readonly Drawing _drawing;
    private readonly PinConnection[][] _packages;
    private readonly int _bodyLeft, _bodyWidth;
    private int _y = Margin;

    public WiringLayout(WiringGuide guide)
    {
        _guide = guide;
        _drawing = new(Title);

        // A long display is drawn as its first packages and its last, since those between repeat the pattern.
        _packages = [.. guide.Connections.Chunk(guide.Panel.Part.Pins.Count)
            .Where(pins => pins[0].Package < MaxPackages || pins[0].Package == guide.Panel.Count)];
        ILookup<bool, PinConnection> sides = _packages.SelectMany(pins => pins).ToLookup(IsOnRight);
        int Widest(bool isOnRight, Func<PinConnection, int> width) => sides[isOnRight].Select(width).DefaultIfEmpty().Max();

        _bodyWidth = Widest(false, pin => WidthOf(NameOf(pin))) + Widest(true, pin => WidthOf(NameOf(pin))) + (8 * Padding);
        int left = Widest(false, WidthOfWire);
        int right = Widest(true, WidthOfWire);
        _drawing.Width = Math.Max(MinWidth, left + _bodyWidth + right + (2 * Margin));
        _bodyLeft = left + ((_drawing.Width - left - _bodyWidth - right) / 2);
    }

    private string Title => $"{_guide.Panel} wired to the {_guide.Host.Title}";

    public Drawing Draw()
    {
        AddParagraph(Ink, Title);
        AddParagraph(Faint, _guide.PinsPerSide is null
            ? "The pins are listed by number. This is not the shape of the part."
            : "Seen with the pins pointing away from you, and turned so that pin 1 is at the top left.");
        int previous = 0;
        foreach (PinConnection[] pins in _packages)
        {
            if (pins[0].Package == previous + 2)
                AddParagraph(Ink, $"Package {previous + 1} is not drawn. The table of pins has it.");
            else if (pins[0].Package > previous + 2)
                AddParagraph(Ink, $"Packages {previous + 1} to {pins[0].Package - 1} are not drawn. The table of pins has them.");
            AddPackage(pins);
            previous = pins[0].Package;
        }

        foreach (string note in _guide.Notes)
            AddParagraph(Ink, note);
        _drawing.Height = _y + Margin;
        return _drawing;
    }

    private static string NameOf(PinConnection pin) => pin.Name.Replace(" (active low)", "", StringComparison.Ordinal);

    private static Rgb ColourOf(ConnectionKind kind) => Rgb.Hex(kind switch
    {
        ConnectionKind.Signal => 0x1659B8,
        ConnectionKind.Supply => 0xC02424,
        ConnectionKind.Ground => 0x1B1F27,
        _ => 0x1D7440,
    });

    /// <summary>What a pin's wire passes through and ends in, from the package outwards.</summary>
    private static IEnumerable<Label> LabelsOf(PinConnection pin)
    {
        if (pin.Kind == ConnectionKind.Open)
        {
            yield return new(pin.Net, Faint, Fill: null);
            yield break;
        }

        if (pin.Capacitor is { } capacitor)
            yield return new(capacitor, Faint, Fill: null) { IsCapacitor = true };
        foreach (string part in new[] { pin.Resistor, pin.Buffer }.OfType<string>())
            yield return new(part, Ink, Component);
        string net = pin.HeaderPosition is { } position ? $"{pin.Net} (header {position})" : pin.Net;
        yield return new(net.Length > MaxLabelLength ? $"{net[..MaxLabelLength]}..." : net, Rgb.White, ColourOf(pin.Kind));
    }

    private static int WidthOfWire(PinConnection pin) => LegWidth + LabelsOf(pin).Sum(label => WireLength + label.Width);

    private static Vector2[] Box(float fromX, float toX, float middle, float height) =>
        Outline.Box(new((fromX + toX) / 2, middle), Math.Abs(toX - fromX), height);

    private bool IsOnRight(PinConnection pin) => pin.Pin > _guide.PinsPerSide;

    private void AddPackage(PinConnection[] pins)
    {
        _y += LineHeight;
        string caption = _guide.Panel.Count == 1 ? _guide.Panel.Part.Name : $"Package {pins[0].Package} of {_guide.Panel.Count}";
        _drawing.Add(Ink, caption, _bodyLeft + ((_bodyWidth - WidthOf(caption)) / 2), _y);

        // The first row of the body holds only the mark of pin 1.
        int top = _y + LineHeight;
        int rows = _guide.PinsPerSide ?? pins.Length;
        int height = ((rows + 1) * RowHeight) + Padding;
        var centre = new Vector2(_bodyLeft + (_bodyWidth / 2f), top + (height / 2f));
        _drawing.Add(Ink, Outline.RoundedBox(centre, _bodyWidth, height, radius: 10));
        _drawing.Add(Body, Outline.RoundedBox(centre, _bodyWidth - 4, height - 4, radius: 8));
        var mark = new Vector2(_bodyLeft + 24, top + 22);
        _drawing.Add(Ink, Outline.Disc(mark, diameter: 24));
        _drawing.Add(PinOne, Outline.Disc(mark, diameter: 19));
        _drawing.Add(Ink, "pin 1", _bodyLeft + 44, top + 22);

        // Pins are numbered down the left side and up the right.
        int RowOf(int pin) => Math.Min(pin, (2 * rows) + 1 - pin);
        int MiddleOf(int row) => top + (row * RowHeight) + (RowHeight / 2);
        foreach ((int index, PinConnection pin) in pins.Index())
            AddPin(pin, MiddleOf(_guide.PinsPerSide is null ? index + 1 : RowOf(pin.Pin)));

        // The gaps between the pins show which way round the part is.
        foreach (int gap in Enumerable.Range(1, 2 * (_guide.PinsPerSide ?? 0)).Except(pins.Select(pin => pin.Pin)))
        {
            const string NoPin = "no pin";
            int left = gap > rows ? _bodyLeft + _bodyWidth + Padding : _bodyLeft - Padding - WidthOf(NoPin);
            _drawing.Add(Faint.Toward(Rgb.White, 0.3f), NoPin, left, MiddleOf(RowOf(gap)));
        }

        _y = top + height + (2 * LineHeight);
    }

    private void AddPin(PinConnection pin, int middle)
    {
        int outwards = IsOnRight(pin) ? 1 : -1;
        int edge = IsOnRight(pin) ? _bodyLeft + _bodyWidth : _bodyLeft;
        void AddText(Rgb colour, string text, int fromX, int toX) =>
            _drawing.Add(colour, text, ((fromX + toX) / 2) - (WidthOf(text) / 2), middle);

        AddText(Ink, NameOf(pin), edge, edge - (outwards * (WidthOf(NameOf(pin)) + (3 * Padding))));
        int x = edge + (outwards * LegWidth);
        _drawing.Add(pin.Pin == 1 ? PinOne : Metal, Box(edge, x, middle, BoxHeight - 4));
        AddText(Ink, $"{pin.Pin}", edge, x);

        if (pin.Kind != ConnectionKind.Open)
            _drawing.Add(ColourOf(pin.Kind), Box(x, edge + (outwards * (WidthOfWire(pin) - Padding)), middle, height: 4));
        foreach (Label label in LabelsOf(pin))
        {
            int start = x + (outwards * WireLength);
            x = start + (outwards * label.Width);
            if (label.IsCapacitor)
            {
                AddCapacitor(label.Text, Math.Min(start, x), middle);
                continue;
            }

            if (label.Fill is { } fill)
                _drawing.Add(fill, Outline.RoundedBox(new((start + x) / 2f, middle), label.Width, BoxHeight, radius: 6));
            AddText(label.Colour, label.Text, start, x);
        }
    }

    /// <summary>Draws a capacitor that hangs from the wire to ground, with its value beside it.</summary>
    private void AddCapacitor(string value, int left, int wire)
    {
        int x = left + 10;
        _drawing.Add(Ink, Box(x - 1, x + 1, wire + 4, height: 6));
        _drawing.Add(Ink, Box(x - 9, x + 9, wire + 8, height: 2));
        _drawing.Add(Ink, Box(x - 9, x + 9, wire + 13, height: 2));
        _drawing.Add(Ink, Box(x - 1, x + 1, wire + 16, height: 6));
        _drawing.Add(Ink, [new(x - 6, wire + 18), new(x + 6, wire + 18), new(x, wire + 25)]);
        _drawing.Add(Ink, value, x + 14, wire + 14);
    }

    private void AddParagraph(Rgb colour, string text)
    {
        int maxLength = (_drawing.Width - (2 * Margin)) / CharacterWidth;
        while (text.Length > 0)
        {
            int length = text.Length <= maxLength ? text.Length : text.LastIndexOf(' ', maxLength);
            _drawing.Add(colour, text[..length], Margin, _y);
            text = text[length..].TrimStart();
            _y += LineHeight;
        }

        _y += LineHeight / 2;
    }

    private sealed record Label(string Text, Rgb Colour, Rgb? Fill)
    {
        public bool IsCapacitor { get; init; }

        public int Width => WidthOf(Text) + (2 * Padding);
    }
}
