using Latchlight.Parts;

namespace Latchlight.Captures.Detection;

/// <summary>A reading with one wiring fault undone.</summary>
/// <param name="Code">The finding that the fault would be.</param>
/// <param name="Pins">The pins at fault.</param>
/// <param name="Reading">The reading as it would be without the fault.</param>
internal sealed record Repair(string Code, PanelPin[] Pins, Reading Reading);

/// <summary>The readings that are one edit away from a reading.</summary>
internal static class Repairs
{
    /// <summary>
    /// Each moving wire inverted, and all the strobes or selects together, as one inverting buffer would have them.
    /// </summary>
    public static IEnumerable<Repair> Inversions(Reading reading)
    {
        PanelPin[] pins = [.. reading.WiredPins.Where(pin => reading[pin].Moves && CanBeJudged(reading, pin))];
        IEnumerable<PanelPin[]> byWire = pins.GroupBy(pin => reading[pin].Channel).Select(same => same.ToArray());
        IEnumerable<PanelPin[]> byKind = pins.GroupBy(pin => pin.Kind).Select(same => same.ToArray())
            .Where(same => same.DistinctBy(pin => reading[pin].Channel).Count() > 1);
        return byWire.Concat(byKind).Select(inverted => new Repair(FindingCodes.PinInverted, inverted,
            reading.Change((role, wire) => Array.Exists(inverted, pin => pin.Role == role) ? wire.Inverted() : wire)));
    }

    /// <summary>
    /// Each pair of wires exchanged. Two of one kind cannot be told apart, as they only change the picture's order.
    /// </summary>
    public static IEnumerable<Repair> Swaps(Reading reading)
    {
        PanelPin[] pins = [.. reading.WiredPins.DistinctBy(pin => reading[pin].Channel)];
        return
            from first in pins
            from second in pins
            where first.Bit < second.Bit && first.Kind != second.Kind
            where CanBeJudged(reading, first) || CanBeJudged(reading, second)
            let one = reading[first]
            let other = reading[second]
            where first.IsRequired || second.IsRequired ? one.Moves || other.Moves : one.Moves && other.Moves
            select new Repair(FindingCodes.PinsSwapped, [first, second], reading.Change((_, wire) => Exchange(wire, one, other)));
    }

    private static Wire Exchange(Wire wire, Wire one, Wire other)
    {
        if (wire.Channel == one.Channel)
            return other;
        return wire.Channel == other.Channel ? one : wire;
    }

    /// <summary>
    /// Any level is legal on a TIL311's inputs, on its points and on a blanking input, so no traffic shows them wrong.
    /// </summary>
    private static bool CanBeJudged(Reading reading, PanelPin pin) => pin.Kind switch
    {
        PinKind.Data => reading.WireOf(PinKind.Clock) is not null,
        PinKind.Clock or PinKind.Select or PinKind.RegisterSelect or PinKind.Strobe or PinKind.Reset => true,
        _ => false,
    };
}
