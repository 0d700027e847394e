namespace Latchlight.DecodeBenchmark;

/// <summary>A capture, and how it is decoded.</summary>
/// <param name="Path">Its file or folder.</param>
/// <param name="Traffic">What it holds.</param>
internal sealed record Case(string Path, Traffic Traffic)
{
    public const string PinsByPlace = "din=@0,clk=@1,ce=@2,rs=@3";

    /// <summary>Null leaves both the part and the pins to be detected.</summary>
    public string? Pins { get; init; } = "din=DIN,clk=CLK,ce=CE,rs=RS";

    public bool IsPiped { get; init; }

    public double Megabytes =>
        (Directory.Exists(Path) ? Directory.GetFiles(Path) : [Path]).Sum(file => new FileInfo(file).Length) / 1e6;

    /// <summary>The command with which a latchlight binary decodes it.</summary>
    public Command By(string tool)
    {
        string options = Pins is null ? "" : $" --part HCMS-3916 --count {Traffic.Packages} --pins {Pins}";
        return new($"'{tool}' decode {(IsPiped ? "-" : Path)}{options} --json", () => FrameCheck.Latchlight(Traffic),
            IsPiped ? $"cat {Path}" : null);
    }

    public override string ToString() =>
        $"{(Directory.Exists(Path) ? "Saleae binary" : Path[Path.IndexOf('.')..])}, {Megabytes:0.#} MB";
}
