using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Latchlight.Drivers;

/// <summary>What a Raspberry Pi's kernel does not say: which pins belong to SPI, and which PWM channels reach a pin.</summary>
internal static class RaspberryPi
{
    private const int Pi5BootSpiBus = 10;
    private const int Spi0Data = 10, Spi0Clock = 11;
    private const string Pi5HeaderPwm = "1f00098000.pwm";

    /// <summary>The pin of the <c>pwm</c> overlay, unless it is given another.</summary>
    private const int DefaultPwmLine = 18;

    private static readonly Dictionary<int, int> Pi5PwmChannelOfLine =
        new() { [12] = 0, [13] = 1, [14] = 2, [15] = 3, [18] = 2, [19] = 3 };

    /// <summary>
    /// The enabled SPI bus that has its data or clock on a line, or null. The kernel does not mark those lines as busy, and
    /// making one a GPIO line leaves SPI dead until a reboot.
    /// </summary>
    public static string? SpiBusOn(Machine machine, int line)
    {
        string? bus = line switch
        {
            >= 9 and <= 11 => "0",
            >= 19 and <= 21 => "1",
            _ => null,
        };
        return machine.SpiDevices.Any(device => device.Split('.')[0] == bus) ? $"spi{bus}" : null;
    }

    public static bool IsBootSpi(Machine machine, string device) => IsPi5(machine) && device.Split('.')[0] == $"{Pi5BootSpiBus}";

    public static string HowToEnableSpi(Machine machine, int bus)
    {
        const string Command = "sudo raspi-config nonint do_spi 0";
        if (!IsPi(machine))
            return $"Enable it in the board's device tree (on a Raspberry Pi: {Command}), then run: sudo modprobe spidev";
        return bus == 0 ? $"Run: {Command}" : $"Run: sudo dtoverlay spi{bus}-2cs";
    }

    /// <summary>Refuses an SPI bus that would accept every write and move no pin of the header.</summary>
    public static void RequireHeaderSpi(Machine machine, int bus)
    {
        if (IsBootSpi(machine, $"{bus}"))
        {
            throw new HardwareException(Setting.Spi,
                $"SPI {bus} of a Raspberry Pi 5 is its boot EEPROM. The header has SPI 0.0.");
        }

        if (bus == 0 && IsPi(machine) && SpiBusOn(machine, Spi0Data) is not null
            && machine.PlainOutputs().Intersect([Spi0Data, Spi0Clock]).Any())
        {
            throw new HardwareException(Setting.Spi,
                $"A program has made GPIO{Spi0Data} or GPIO{Spi0Clock} a plain output, so SPI would send nothing. "
                + "Reboot, or run: pinctrl set 9-11 a0");
        }
    }

    /// <summary>
    /// Refuses a PWM channel of a Pi 5 that reaches no pin. Its channels are not numbered as on earlier models.
    /// </summary>
    public static void RequireHeaderPwm(Machine machine, int chip, int channel)
    {
        if (!IsPi5(machine) || !machine.PwmChips.Any())
            return;
        IEnumerable<int> routed = machine.DeviceTreeProperties("pwm*_pins", "brcm,pins")
            .SelectMany(cells => cells.Chunk(sizeof(int))).Select(cell => BinaryPrimitives.ReadInt32BigEndian(cell));
        int[] lines = [.. routed.Where(Pi5PwmChannelOfLine.ContainsKey).DefaultIfEmpty(DefaultPwmLine)];
        int[] headerChips = [.. machine.PwmChips.Where(number => IsHeaderPwm(machine, number))];
        if (headerChips.Contains(chip) && lines.Any(line => Pi5PwmChannelOfLine[line] == channel))
            return;

        string advice = headerChips is [var header, ..]
            ? $"Use {string.Join(", or ", lines.Select(line => $"{header}.{Pi5PwmChannelOfLine[line]} for GPIO{line}"))}."
            : "Run: sudo dtoverlay pwm";
        throw new HardwareException(Setting.Pwm,
            $"On this Raspberry Pi 5, PWM {chip}.{channel} drives no pin of the header. {advice}");
    }

    /// <summary>Reads the first two function-select registers, which hold three bits for each of ten lines.</summary>
    public static int[] ReadPlainOutputs(string registersDevice)
    {
        const int Length = 4096, ProtectRead = 1, MapShared = 1, OutputFunction = 1;
        try
        {
            // Reading beyond the end of a mapped ordinary file would end the process.
            using var device = new FileStream(registersDevice, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (!OperatingSystem.IsLinux() || device is { CanSeek: true, Length: < Length })
                return [];
            nint registers = Map(0, Length, ProtectRead, MapShared, device.SafeFileHandle, 0);
            if (registers == -1)
                return [];
            int[] words = [Marshal.ReadInt32(registers), Marshal.ReadInt32(registers, sizeof(int))];
            _ = Unmap(registers, Length);
            return [.. Enumerable.Range(0, 20).Where(line => ((words[line / 10] >> (3 * (line % 10))) & 7) == OutputFunction)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    private static bool IsPi(Machine machine) => machine.Model.StartsWith("Raspberry Pi", StringComparison.Ordinal);

    /// <summary>The Pi 5, the Pi 500 and the Compute Module 5.</summary>
    private static bool IsPi5(Machine machine) =>
        IsPi(machine) && machine.Model.Split(' ').FirstOrDefault(word => word is [>= '0' and <= '9', ..]) is ['5', ..];

    /// <summary>The other PWM chip of a Pi 5 drives its fan.</summary>
    private static bool IsHeaderPwm(Machine machine, int chip) => Array.Exists(
        [$"{Machine.PwmFolder}/pwmchip{chip}", $"{Machine.PwmFolder}/pwmchip{chip}/device"],
        link => machine.LinkTarget(link).Contains(Pi5HeaderPwm, StringComparison.Ordinal));

    [DllImport("libc", EntryPoint = "mmap")]
    private static extern nint Map(nint address, nuint length, int protection, int flags, SafeFileHandle file, nint offset);

    [DllImport("libc", EntryPoint = "munmap")]
    private static extern int Unmap(nint address, nuint length);
}
