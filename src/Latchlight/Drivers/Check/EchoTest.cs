using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>Works out, from what an HCMS gives back on DOUT, how many ICs there are and which wire reaches which pin.</summary>
internal sealed class EchoTest(EchoProbe probe, Panel panel, Wire[] wires, Wire dataOut)
{
    /// <summary>An IC has one byte of control register, and this many of dot register.</summary>
    private const int DotBytes = HcmsSheet.ColumnsPerChip;

    /// <summary>
    /// How many more ICs than expected can be counted: with the wires as given, and in each of the many other orders.
    /// </summary>
    private const int SpareChips = 16, SpareChipsInOtherOrders = 4;

    private readonly int _expectedChips = HcmsLink.ChipsPerChain(panel);

    private WireOrder GivenOrder => new(WireOn(PinKind.Data), WireOn(PinKind.Clock), WireOn(PinKind.Select), dataOut);

    public WireReport Run(ShortTest shorts)
    {
        // DOUT can hold a line low. If one other line is low and the dout line is not, those two wires may be swapped.
        bool mayBeDataOut = shorts is { Grounded: [_], IsDataOutLow: false } && shorts.Faulty.Count() == 1;
        if (mayBeDataOut && TrySwappedWithDataOut(shorts.Grounded[0]) is { } swap)
            return swap;

        // The registers work whatever BLANK and SEL do.
        if (shorts.Faulty.Any(wire => wire.Kind is not (PinKind.Blank or PinKind.OscillatorSelect)))
            return new(chips: null, [.. shorts.Findings], ["The display was not tested. Mend the wires, and check again."]);
        WireReport report = Search([.. wires.Except([dataOut, .. shorts.Faulty])], shorts.FollowedByDataOut);
        return report with { Findings = [.. shorts.Findings, .. report.Findings] };
    }

    private Wire WireOn(PinKind kind) => wires.First(wire => wire.Kind == kind);

    private WireReport? TrySwappedWithDataOut(Wire low)
    {
        Wire Swapped(Wire wire) => wire == low ? dataOut : wire;
        Wire[] outputs = [.. wires.Except([low])];
        probe.HoldHigh(outputs);
        var order = new WireOrder(Swapped(GivenOrder.Data), Swapped(GivenOrder.Clock), Swapped(GivenOrder.Enable), low);
        return TryOrder(order, outputs, SpareChipsInOtherOrders);
    }

    private WireReport Search(Wire[] outputs, Wire? followedByDataOut)
    {
        probe.HoldHigh(outputs);
        IEnumerable<WireOrder> orders = (
            from data in outputs
            from clock in outputs.Except([data])
            from enable in outputs.Except([data, clock])
            select new WireOrder(data, clock, enable, dataOut)).OrderBy(order => Misplaced(order).Count());

        // A display may pass DIN or CE on to DOUT. Allow one try for that, since a true short would load the display's output.
        if (followedByDataOut is { } followed)
            orders = orders.Where(order => order.Data == followed || order.Enable == followed).Take(1);
        foreach (WireOrder order in orders)
        {
            if (TryOrder(order, outputs, Misplaced(order).Any() ? SpareChipsInOtherOrders : SpareChips) is { } report)
                return report;
        }

        if (followedByDataOut is not null)
            return new(chips: null, [ShortTest.Shorted([followedByDataOut, dataOut])], ["The ICs could not be counted."]);

        // Wrong orders may have written anything to the control register, so send it zeros, which put the display to sleep.
        probe.Measure(GivenOrder, _expectedChips + SpareChips);
        return TryDotRegisterOnly() ?? NoAnswer();
    }

    /// <returns>Null if the control register does not answer in this order.</returns>
    private WireReport? TryOrder(WireOrder order, Wire[] outputs, int spareChips)
    {
        int maxChips = _expectedChips + spareChips;
        if (!probe.MovesDataOut(order, maxChips))
            return null;
        if (probe.Measure(order, [.. Enumerable.Range(1, maxChips)]) is not { } chips || !probe.Confirm(order, chips))
            return null;

        // With the true RS low, the data takes exactly as long as the dot registers are.
        int dotBytes = chips * DotBytes;
        Wire? registerSelect = outputs.Except([order.Data, order.Clock, order.Enable])
            .OrderByDescending(wire => wire.Kind == PinKind.RegisterSelect)
            .FirstOrDefault(wire => probe.Measure(order with { HeldLow = wire }, dotBytes - 1, dotBytes) == dotBytes);
        List<Finding> findings = [.. SwapFindings(order with { HeldLow = registerSelect })];
        if (registerSelect is null)
        {
            // With RS stuck low, it was the dot register that answered.
            bool isLow = chips % DotBytes == 0 && chips != _expectedChips;
            if (isLow)
                chips /= DotBytes;
            findings.Add(StuckRegisterSelect(isLow));
        }

        return Report(chips, order, findings);
    }

    /// <summary>The dot register still answers if RS is stuck low, or RESET keeps the control register clear.</summary>
    private WireReport? TryDotRegisterOnly()
    {
        WireOrder dots = GivenOrder with { HeldLow = WireOn(PinKind.RegisterSelect) };
        int[] lengths = [.. Enumerable.Range(1, _expectedChips + SpareChipsInOtherOrders).Select(chips => chips * DotBytes)];
        if (probe.Measure(dots, lengths) is not { } length || !probe.Confirm(dots, length))
            return null;
        Finding finding = probe.Confirm(GivenOrder, length) ? StuckRegisterSelect(isLow: true) : ResetHeld();
        return Report(length / DotBytes, GivenOrder, [finding]);
    }

    private WireReport NoAnswer() => new(
        chips: 0,
        [
            Wire.Error(FindingCodes.NoAnswer, [dataOut],
                $"{dataOut} does not give back what went into DIN, in any order of the wires. Check that it is connected to the "
                + "DOUT of the leftmost package. Then check the display's logic supply and ground, which way round it sits, and "
                + "the wires to DIN, CLK and CE."),
        ],
        ["A broken wire cannot be told from a display that has no supply or is dead."]);

    private WireReport Report(int chips, WireOrder order, List<Finding> findings)
    {
        if (chips != _expectedChips)
        {
            findings.Add(new(FindingCodes.ChainLength, Severity.Warning,
                $"The number of ICs that answer on DOUT is {chips}, and a chain of the {panel} has {_expectedChips}. Check that "
                + "dout comes from the leftmost package, and check the part and the count.")
            { Remedy = Setting.Count });
        }

        List<string> notes = ["The LED supply and the LEDs were not tested. A lamp test shows those."];
        Wire[] untested =
        [
            .. from wire in wires
               where wire.Kind is PinKind.Blank or PinKind.Reset or PinKind.OscillatorSelect or PinKind.Select
               where wire != order.Enable && !findings.Exists(finding => finding.Pins.Contains(wire.Role))
               select wire,
        ];
        if (untested.Length > 0)
            notes.Add($"DOUT cannot show a break or a swap in {Wire.List(untested)}. Only shorts were tested there.");
        return new(chips, findings, notes);
    }

    private static Finding ResetHeld() => new(FindingCodes.ResetHeld, Severity.Error,
        "The dot register answers, but the control register stays clear, so RESET is low at the display. Check its wire, or tie "
        + "it to the logic supply.")
    { Pin = "reset" };

    private Finding StuckRegisterSelect(bool isLow)
    {
        Wire wire = WireOn(PinKind.RegisterSelect);
        string message = isLow
            ? $"Only the dot register answers, so RS stays low at the display. Look for a break in {wire}."
            : "Only the control register answers, so RS stays high at the display. "
                + $"Look for a break in {wire}, or a short to the supply.";
        return Wire.Error(FindingCodes.PinStuck, [wire], message);
    }

    private IEnumerable<Finding> SwapFindings(WireOrder order)
    {
        (Wire Meant, Wire Actual)[] misplaced = [.. Misplaced(order)];
        if (misplaced.Length == 0)
            yield break;
        Wire[] involved = [.. misplaced.SelectMany(pin => new[] { pin.Meant, pin.Actual }).Distinct()];
        IEnumerable<string> places = misplaced.Select(pin => $"{pin.Meant.Role.ToUpperInvariant()} on {pin.Actual.Name}");
        Finding finding = Wire.Error(FindingCodes.PinsSwapped, involved,
            $"{Wire.List(involved)} are swapped: the display answers with its {string.Join(" and ", places)}. "
            + "Move those wires, or give the pins as they are.");
        yield return finding with { Remedy = Setting.GpioLines };
    }

    /// <summary>The display's pins that this order puts on a wire which was meant for another pin.</summary>
    private IEnumerable<(Wire Meant, Wire Actual)> Misplaced(WireOrder order)
    {
        (PinKind Kind, Wire? Wire)[] pins =
        [
            (PinKind.Data, order.Data), (PinKind.Clock, order.Clock), (PinKind.Select, order.Enable),
            (PinKind.RegisterSelect, order.HeldLow), (PinKind.DataOut, order.DataOut),
        ];
        return pins.Where(pin => pin.Wire is not null && pin.Wire.Kind != pin.Kind).Select(pin => (WireOn(pin.Kind), pin.Wire!));
    }
}
