using Latchlight.Guides;
using Latchlight.Parts;

namespace Latchlight.Cli.Output;

/// <summary>A wiring guide, for a person to read.</summary>
internal static class WiringText
{
    /// <param name="terminal">Where to write.</param>
    /// <param name="guide">The guide.</param>
    /// <param name="hasOwnPins">Whether the user chose the pins, so that the next command must repeat them.</param>
    /// <param name="boardPath">The board file, if one was given.</param>
    public static void Write(Terminal terminal, WiringGuide guide, bool hasOwnPins, string? boardPath)
    {
        TextWriter text = terminal.Out;
        text.WriteLine($"{guide.Panel} wired to the {guide.Host.Title}");
        foreach (IGrouping<int, PinConnection> package in guide.Connections.GroupBy(pin => pin.Package))
        {
            text.WriteLine(guide.Panel.Count > 1 ? $"\nPackage {package.Key}" : "");
            Table.Write(text, ["Pin", "Name", "Goes to", ""],
                package.Select(pin => new[] { $"{pin.Pin}", pin.Name, To(pin), Extras(pin) }));
        }

        text.WriteLine();
        foreach (string note in guide.Notes)
            text.WriteLine($"- {FindingsText.Wrap(terminal, note, "  ")[2..]}");
        text.WriteLine($"\n{NextStep(guide, hasOwnPins, boardPath)}");
    }

    private static string To(PinConnection pin) => pin.HeaderPosition is { } position ? $"{pin.To} (header {position})" : pin.To;

    private static string Extras(PinConnection pin) => pin switch
    {
        { Buffer: { } buffer } => $"through the {buffer}",
        { Capacitor: { } capacitor } => $"and {capacitor} to GND",
        _ => "",
    };

    private static string NextStep(WiringGuide guide, bool hasOwnPins, string? boardPath)
    {
        Panel panel = guide.Panel;
        string count = panel.Count > 1 ? $" --count {panel.Count}" : "";
        string board = boardPath is null ? "" : $" --board \"{Printable.Of(boardPath)}\"";
        string show = $"  latchlight show {guide.SampleText} --part {panel.Part}{count}{board}";
        if (!guide.Host.RunsSketches)
            return $"Then, on the Pi:\n{show} --gpio {string.Join(',', guide.Pins.Select(pin => $"{pin.Key}={pin.Value.Line}"))}";
        if (guide.Host.Name is not ("uno" or "nano") || panel.Board?.Banks.Count > 0)
            return "Then upload a sketch. --sketch FILE.ino writes one for this wiring.";
        string pins = hasOwnPins ? $" --gpio {string.Join(',', guide.Pins.Select(pin => $"{pin.Key}={pin.Value}"))}" : "";
        return "Then upload the sketch that --sketch FILE.ino writes. "
            + $"Or upload StandardFirmata, and run:\n{show} --arduino auto{pins}";
    }
}
