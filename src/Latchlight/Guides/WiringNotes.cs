using Latchlight.Parts;
using static Latchlight.Power.QuantityText;

namespace Latchlight.Guides;

/// <summary>What a wiring guide says beside its table of pins.</summary>
internal static class WiringNotes
{
    public static IEnumerable<string> Of(WiringGuide guide) =>
        [.. Package(guide), .. Supplies(guide), .. Levels(guide), .. OtherParts(guide), .. HostPins(guide)];

    private static IEnumerable<string> Package(WiringGuide guide)
    {
        Part part = guide.Panel.Part;
        yield return part.Layout.PinOne;
        if (part.Layout.Inference is { } inference)
            yield return inference;
        if (guide.Signals.ChainLength > 1)
            yield return "Package 1 is the leftmost. Data enters a chain at its rightmost package, and passes to the left.";
        else if (guide.Panel.Count > 1)
            yield return "Package 1 is the leftmost.";
    }

    private static IEnumerable<string> Supplies(WiringGuide guide)
    {
        SupplyPlan supplies = guide.Supplies;
        Part part = guide.Panel.Part;
        foreach (string supply in supplies.Describe())
            yield return supply;
        if (supplies.LogicSource is null)
            yield return "Switch the external supply on before the host and off after it, so that no input is driven without it.";
        if (supplies.LogicSource?.LowestVolts is { } lowest && lowest < part.Min(Spec.LogicSupply))
        {
            yield return $"On USB power the {supplies.LogicSource.Name} pin gives about {Volts(lowest)}, just under the "
                + $"{Volts(part.Min(Spec.LogicSupply))} that the {part} needs. If the display misbehaves, give its logic a "
                + $"regulated {Volts(supplies.LogicVolts)}.";
        }

        if (supplies.LedVolts < supplies.LogicVolts)
            yield return $"Never put the LEDs on {Volts(supplies.LogicVolts)}: what they do not drop heats the chip.";
        if (supplies.Report.Remedies.FirstOrDefault(each => each.Design.Control0 is not null) is { } remedy)
            yield return $"Fully lit at full brightness, a worst-case part gets too hot. For such a picture, use {remedy.Text}.";
    }

    private static IEnumerable<string> Levels(WiringGuide guide)
    {
        HostBoard host = guide.Host;
        Part part = guide.Panel.Part;
        double logicVolts = guide.Supplies.LogicVolts;
        bool readsBack = guide.Signals.WiredPins.Any(pin => pin.Kind == PinKind.DataOut);
        if (guide.NeedsLevelShift && host.LogicVolts > logicVolts)
        {
            yield return $"The {host.Title}'s {Volts(host.LogicVolts)} signals would damage the {part}, whose inputs stand "
                + $"{Volts(new InputLimits(part, logicVolts).MaxVolts)} here. Pass each through a level shifter, "
                + $"such as a 74HC4050 on the display's {Volts(logicVolts)} logic supply."
                + (readsBack ? " DATA OUT goes straight to the host." : "");
        }
        else if (host.LogicVolts < logicVolts)
        {
            yield return $"The {host.Title}'s {Volts(host.LogicVolts)} signals need no level shifter, as an input is high from "
                + $"{Volts(new InputLimits(part, logicVolts).MinHighVolts)}"
                + (part[Spec.InputHigh].Certainty == Certainty.Sure ? "." : ". That figure is a related part's.");
            if (part.Has(Spec.InputLowCurrent))
                yield return "A TTL input floats high while its line is not driven. A 74ACT245 buffer keeps that from the host.";
            if (guide.Panel.Pins.Any(pin => pin.Kind == PinKind.DataOut))
            {
                yield return $"DATA OUT and OSC swing to {Volts(logicVolts)}, which would damage the host. "
                    + (readsBack ? "Pass DATA OUT through a level shifter." : "Connect them to it only through a level shifter.");
            }
        }

        // A TTL input sources current while it is low, and all the inputs on one line add up.
        double inputAmperes = part.Has(Spec.InputLowCurrent) ? -part.Max(Spec.InputLowCurrent) : 0;
        double lineAmperes = inputAmperes * guide.Connections.Where(each => each.Kind == ConnectionKind.Signal)
            .CountBy(each => each.Net).Max(line => line.Value);
        if (lineAmperes > host.PinAmperes)
        {
            yield return $"A shared line must sink up to {Amperes(lineAmperes)}, and a pin of the {host.Title} is good for "
                + $"{Amperes(host.PinAmperes)}. Put a buffer such as a 74ACT245, on {Volts(logicVolts)}, in the shared lines.";
        }
    }

    private static IEnumerable<string> OtherParts(WiringGuide guide)
    {
        SupplyPlan supplies = guide.Supplies;
        Part part = guide.Panel.Part;
        yield return "Put each capacitor between its pin and GND, close to the package. Add 10 µF across the LED supply.";
        if (part.Has(Spec.BrightnessCurrent))
        {
            yield return $"With {supplies.BrightnessResistor} on the brightness pin, each LED takes about "
                + $"{Amperes(Math.Round(supplies.LedAmperes, 4))}, and the chip stays within its limits with every LED lit. "
                + "Each chip needs its own resistor. Never wire that pin without it.";
        }

        if (guide.Connections.Any(connection => connection.Kind == ConnectionKind.Load))
        {
            string anodes = guide.Panel.Board?.Banks.Count > 0
                ? $"Each bank's anodes go to the collector of a PNP transistor, whose emitter is on {supplies.ToLedSupply.Net}"
                : $"The LEDs' anodes go to {supplies.ToLedSupply.Net}";
            yield return $"The outputs go to the cathodes of common-anode LEDs, with no resistors. {anodes}. "
                + $"The LEDs are taken to drop {Volts(part.Typical(Spec.ForwardVoltage))}, as red and yellow ones do.";
        }

        if (part.Has(Spec.PointCurrent))
        {
            string buffer = guide.Connections.Any(connection => connection.Buffer == ConnectionPlanner.OpenCollector)
                ? " Drive each through an open-collector buffer such as a 7407, which keeps the LED supply from the host."
                : "";
            yield return "The points are bare LEDs, lit by a low level. "
                + $"Never wire one without {supplies.PointResistor} in series.{buffer}";
        }
    }

    private static IEnumerable<string> HostPins(WiringGuide guide)
    {
        foreach (HostPin pin in guide.Pins.Values.Distinct().Where(pin => pin.Caution is not null))
            yield return $"{pin} {pin.Caution}.";
        foreach (PanelPin pin in guide.Signals.WiredPins)
        {
            HostPin hostPin = guide.Pins[pin.Role];
            if (pin.Kind == PinKind.DataOut && hostPin.IsDrivenByFirmata)
                yield return $"StandardFirmata drives {hostPin} low as it starts, which shorts DATA OUT. Use one of A0 to A5.";
            if (pin is { Kind: PinKind.Blank, Chip: null } && !hostPin.HasPwm && guide.Host.RunsSketches)
                yield return $"{hostPin} has no PWM, so it can blank the display but not dim it.";
        }

        string[] held =
            [.. guide.Signals.WiredPins.Where(pin => pin.Kind is PinKind.Select or PinKind.Reset).Select(pin => pin.Role)];
        if (!guide.Host.RunsSketches && held.Length > 0)
        {
            yield return $"The {guide.Host.Title} may release its lines when a program ends. To keep the picture, add 10 kΩ "
                + $"to its 3V3 pin from each of: {string.Join(", ", held)}.";
        }
    }
}
