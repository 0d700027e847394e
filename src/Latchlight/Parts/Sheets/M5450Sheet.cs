namespace Latchlight.Parts;

/// <summary>ST's M5450/M5451 datasheet, and where National's and Microchip's MM5450/MM5451 differ from it.</summary>
internal static class M5450Sheet
{
    /// <summary>The bits that follow the start bit. An M5450 needs the last one too, though no pin shows it.</summary>
    public const int DataBits = 35, FrameClocks = DataBits + 1;

    /// <summary>
    /// Static characteristics: the supply up to which the inputs take TTL levels, and the lower brightness test current.
    /// </summary>
    public const double HighestTtlSupply = 5.25, LowBrightnessAmperes = 100e-6;

    private const string Absolute = "Absolute Maximum Ratings", Static = "Static Electrical Characteristics";

    public static IEnumerable<Part> Parts()
    {
        foreach ((string maker, Series series, string plcc) in new[] { ("M", Series.M5450, "Q"), ("MM", Series.Mm5450, "V") })
        {
            foreach (int number in new[] { 5450, 5451 })
            {
                int outputs = number == 5451 ? DataBits : DataBits - 1;
                yield return new($"{maker}{number}", series, part => Read(part, isPlcc: false)) { Outputs = outputs };
                yield return new($"{maker}{number}{plcc}", series, part => Read(part, isPlcc: true)) { Outputs = outputs };
            }
        }
    }

    /// <summary>
    /// The part behind a maker's order code, such as <c>M5450B7</c>, <c>MM5451YV-TR</c> or <c>MM5450N/NOPB</c>.
    /// </summary>
    public static Part? FromLabel(string label)
    {
        bool isSt = !label.StartsWith("MM", StringComparison.Ordinal);
        int stem = Math.Min(label.Length, isSt ? 5 : 6);
        string? package = label[stem..].Replace("NOPB", "", StringComparison.Ordinal) switch
        {
            "B" or "B7" or "N" or "BN" or "YN" or "DIP" or "DIP40" => "",
            "Q" or "QTR" or "V" or "VX" or "BV" or "YV" or "BVTR" or "YVTR" or "PLCC" or "PLCC44" => isSt ? "Q" : "V",
            _ => null,
        };
        return package is not null && Parts().FirstOrDefault(part => part.Name == label[..stem] + package) is { } found
            ? found with { OrderCode = label }
            : null;
    }

    /// <summary>The levels of the inputs, which the LTM modules share.</summary>
    public static Figure[] Inputs(string table) =>
    [
        new(Spec.InputLow, "Input low", "V", table, -0.3, max: 0.8),
        new(Spec.InputHigh, "Input high, VDD up to 5.25 V", "V", table, min: 2.2) { Note = "at most VDD" },
        new(Spec.InputHighBelowSupply, "Input high below VDD, VDD over 5.25 V", "V", table, 0, max: 2),
        new(Spec.None, "Input bias", "µA", table, -10, max: 10),
        new(Spec.BrightnessCurrent, "Brightness pin current", "µA", table, 0, max: 750),
        new(Spec.BrightnessVoltage, "Brightness pin voltage at 750 µA", "V", table, 3, max: 4.3),
        new(Spec.None, "Brightness pin's own resistor", "Ω", "Functional Description", typical: 400),
        new(Spec.None, "Brightness pin capacitor", "nF", "Functional Description", typical: 1),
        new(Spec.None, "Output current, off", "µA", table, max: 10),
        new(Spec.None, "Output matching", "%", table, -20, max: 20),
    ];

    private static Sheet Read(Part part, bool isPlcc) => new(
        isPlcc ? "44-pin PLCC, 17.65 mm square" : "40-pin DIP, 52.58 × 14.1 mm",
        [.. Pins(part, isPlcc).OrderBy(pin => pin.Number)],
        [
            .. part.Series == Series.M5450 ? StRatings() : SecondSourceRatings(),
            .. Common(),
            .. M5450Timing.Figures(part.HasEnable),
        ],
        Geometry.OfDigits(12.7, 4, FaceColour.Black, "A bare chip has no digits, so half-inch ones are drawn"));

    private static Figure[] StRatings() =>
    [
        new(Spec.LogicSupplyAbsolute, "Supply, absolute", "V", Absolute, -0.3, max: 15),
        new(Spec.InputAbsolute, "Input, absolute", "V", Absolute, -0.3, max: 15),
        new(Spec.LedSupplyAbsolute, "Off-state output, absolute", "V", Absolute, max: 15),
        new(Spec.LogicSupply, "Supply", "V", Static, 4.75, max: 13.2),
        new(Spec.OutputOffVoltage, "Off-state output", "V", Static, max: 13.2),
        new(Spec.LogicCurrent, "Supply current", "mA", Static, max: 7),
        new(Spec.None, "Supply of the brightness resistor", "V", "Description", max: 13.2),
    ];

    private static Figure[] SecondSourceRatings() =>
    [
        new(Spec.LogicSupplyAbsolute, "Supply, absolute", "V", $"National MM5450, {Absolute}", -0.3, max: 12),
        new(Spec.InputAbsolute, "Input, absolute", "V", $"National MM5450, {Absolute}", -0.3, max: 12),
        new(Spec.LedSupplyAbsolute, "Off-state output, absolute", "V", $"National MM5450, {Absolute}", max: 12),
        new(Spec.LogicSupply, "Supply", "V", "National and Microchip MM5450", 4.75, max: 11),
        new(Spec.LogicCurrent, "Supply current", "mA", "Microchip MM5450", max: 8.5),
        new(Spec.LogicCurrentOverTemperature, "Supply current down to −40 °C", "mA", "Microchip MM5450", max: 10),
        new(Spec.None, "Thermal resistance of National's part", "°C/W", "National MM5450", 49, max: 54)
            { Note = "soldered and socketed; Microchip's keeps ST's figure" },
    ];

    private static Figure[] Common() =>
    [
        new(Spec.LedCurrentAbsolute, "Output current, absolute", "mA", Absolute, max: 40),
        new(Spec.Dissipation, "Dissipation at 25 °C", "W", Absolute, max: 1),
        new(Spec.None, "Dissipation at 85 °C", "mW", Absolute, max: 560) { Note = "the junction equation allows only 524 mW" },
        new(Spec.JunctionTemperature, "Junction temperature", "°C", Absolute, max: 150),
        new(Spec.ThermalResistance, "Thermal resistance, junction to ambient", "°C/W", "Functional Description", typical: 124),
        new(Spec.OperatingTemperature, "Operating temperature", "°C", Absolute, -25, max: 85),
        new(Spec.None, "Storage temperature", "°C", Absolute, -65, max: 150),
        .. Inputs(Static),
        new(Spec.OutputVoltage, "Output voltage, on", "V", Static, min: 1),
        new(Spec.None, "Output current at 0 µA", "µA", Static, max: 10),
        new(Spec.LowLedCurrent, "Output current at 100 µA", "mA", Static, 2, 2.7, 4),
        new(Spec.LedCurrent, "Output current at 750 µA", "mA", Static, 12, 15, 25),
        new(Spec.BrightnessGain, "Output current over brightness current", "", "Functional Description", typical: 20),
        new Figure(Spec.ForwardVoltage, "LED forward voltage", "V", Static, typical: 2).Unknown("it depends on the LEDs fitted"),
        Figure.Fact("Brightness resistor", Static, "the pin's voltage is given only at full current").Unknown(),
    ];

    private static IEnumerable<PackagePin> Pins(Part part, bool isPlcc)
    {
        int[] control = isPlcc ? [2, 21, 22, 24, 25, 26] : [1, 19, 20, 21, 22, 23];
        IEnumerable<PackagePin> outputs = Enumerable.Range(1, DataBits - 1).Select(bit => new PackagePin(
            isPlcc ? bit switch { <= 8 => 21, <= 17 => 20, <= 27 => 62, _ => 61 } - bit : (bit <= 17 ? 19 : 58) - bit,
            $"Output {bit}"));
        int[] unconnected = isPlcc ? [1, 12, 23, 34] : [];
        return
        [
            new(control[0], "VSS"), new(control[1], "BRIGHTNESS"), new(control[2], "VDD"), new(control[3], "CLOCK", "clock"),
            new(control[4], "DATA", "data"),
            part.HasEnable ? new(control[5], "ENABLE (active low)", "enable") : new(control[5], $"Output {DataBits}"),
            .. outputs, .. unconnected.Select(number => new PackagePin(number, "Not connected")),
        ];
    }
}
