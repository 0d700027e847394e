using Latchlight.Faces;
using Latchlight.Parts;

namespace Latchlight.Guides;

/// <summary>How to wire a display to a host: where every pin goes, and which supplies and other parts it needs.</summary>
public sealed class WiringGuide
{
    /// <summary>Plans the wiring of a display.</summary>
    /// <param name="panel">The display.</param>
    /// <param name="host">The board that drives it.</param>
    /// <param name="pins">The host's pin for each role, as in <c>din=D2,clk=D3</c>. By default, the host's default pins.</param>
    /// <exception cref="SettingException">The pins are wrong for the display or the host, or the host has too few.</exception>
    /// <exception cref="UnsupportedException">The part's pinout is unknown.</exception>
    public WiringGuide(Panel panel, HostBoard host, string? pins = null)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(host);
        if (panel.Part.Pins.Count == 0)
        {
            throw new UnsupportedException(Setting.Part,
                $"The pinout of the {panel.Part} is not known, and a guess could destroy it. Wire it from its own datasheet.");
        }

        Host = host;
        Signals = pins is null ? new(panel, host.DefaultPins(panel)) : SignalPlan.Parse(panel, host, pins);
        Supplies = new(Panel, host);
        Connections = [.. new ConnectionPlanner(Signals, Supplies, host).Plan()];
        NeedsLevelShift = Connections.Any(connection => connection.Buffer == ConnectionPlanner.LevelShifter);
        Notes = [.. WiringNotes.Of(this)];
    }

    /// <summary>The display, with lines of their own for the chips that the pins give them.</summary>
    public Panel Panel => Signals.Panel;

    /// <summary>The board that drives the display.</summary>
    public HostBoard Host { get; }

    /// <summary>The host's pin for each role that is wired.</summary>
    public IReadOnlyDictionary<string, HostPin> Pins => Signals.Pins;

    /// <summary>Every pin of every package, in order.</summary>
    public IReadOnlyList<PinConnection> Connections { get; }

    /// <summary>Whether signals must pass through a level shifter, as one side would be damaged by the other's voltage.</summary>
    public bool NeedsLevelShift { get; }

    /// <summary>Where pin 1 is, the supplies, the other parts and the hazards, as a paragraph each.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// The pin positions on each side of a dual in-line package. Null for a package of another or unknown shape.
    /// </summary>
    public int? PinsPerSide => Panel.Part.Layout.PinsPerSide;

    /// <summary>A text that the display can show with this wiring.</summary>
    public string SampleText
    {
        get
        {
            if (Panel.Part.Has(Spec.InternalOscillator))
                return Panel.Characters > 4 ? "HELLO" : "HI";
            IReadOnlyList<BoardDigit>? digits = (Panel.Board ?? Panel.Part.DefaultBoard)?.Digits;
            return string.Concat(Enumerable.Range(0, Panel.Count * (digits?.Count ?? 1))
                .Select(index => digits?[index % digits.Count].IsPlusMinusOne == true ? 1 : (index + 1) % 10));
        }
    }

    internal SignalPlan Signals { get; }

    internal SupplyPlan Supplies { get; }

    /// <summary>An Arduino sketch that shows a text with this wiring, and needs no library.</summary>
    /// <param name="text">The text. By default, <see cref="SampleText"/>.</param>
    /// <param name="font">An HCMS's font, if not the default.</param>
    /// <exception cref="SettingException">The display cannot show the text with this wiring.</exception>
    /// <exception cref="UnsupportedException">The host does not run sketches.</exception>
    public string Sketch(string? text = null, DotFont? font = null) => Host.RunsSketches
        ? SketchWriter.Write(this, text ?? SampleText, font)
        : throw new UnsupportedException(Setting.Host, $"A {Host.Title} does not run Arduino sketches. Choose another host.");
}
