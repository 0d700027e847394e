using Latchlight.Parts;

namespace Latchlight.Workbench;

/// <summary>How the real display is wired.</summary>
/// <param name="Sources">What drives each role, such as <c>D2</c>, <c>GPIO17</c> or <c>SPI0.MOSI</c>.</param>
/// <param name="IsArduino">Whether those are an Arduino's pins, and not this machine's own.</param>
internal sealed record RealWiring(IReadOnlyDictionary<string, string> Sources, bool IsArduino)
{
    /// <summary>The hosts that have pins with these names, the likeliest first.</summary>
    public HostBoard[] Hosts => IsArduino ? [HostBoard.Uno, HostBoard.Parse("nano")] : [HostBoard.Parse("pi")];

    /// <summary>The pins as a wiring guide takes them. Null for another kind of host, which gets its default pins.</summary>
    /// <exception cref="RefusalException">The display is on SPI.</exception>
    public string? PinsOn(HostBoard host)
    {
        if (!Hosts.Contains(host))
            return null;
        string pins = string.Join(',', Sources.Select(source => $"{source.Key}={source.Value}"));
        if (Sources.Values.Any(source => source.StartsWith("SPI", StringComparison.Ordinal)))
            throw new RefusalException(409, $"There is no guide for a display on SPI. This one is driven with {pins}.");
        return pins;
    }
}
