namespace Latchlight.Drivers;

/// <summary>An SPI device of this machine: bus 0 and chip select 1 are <c>/dev/spidev0.1</c>.</summary>
/// <param name="Bus">The number of the bus.</param>
/// <param name="ChipSelect">The number of the chip select line on that bus.</param>
public readonly record struct SpiAddress(int Bus, int ChipSelect);
