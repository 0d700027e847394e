using Latchlight.Parts;

namespace Latchlight.Drivers;

/// <summary>
/// Chooses the GPIO chip and the way to it. System.Device.Gpio's own choice goes by a list of board revisions, and takes the
/// wrong chip or the wrong libgpiod on some Pi 5s. This goes by what the kernel says.
/// </summary>
internal sealed class GpioChooser(Machine machine, string? wantedChip = null, GpioAccess wantedAccess = GpioAccess.Automatic)
{
    private const string RegistersDevice = "/dev/gpiomem", Pi5Label = "pinctrl-rp1";

    /// <summary>The lines that System.Device.Gpio's register driver knows: those of the header.</summary>
    private const int RegisterLines = 28;

    private static readonly string[] RegisterLabels = ["pinctrl-bcm2835", "pinctrl-bcm2711"];

    /// <summary>A controller for these lines, all of which exist and are free, or null if there are none. No pin moves.</summary>
    /// <exception cref="IOException">They cannot all be had.</exception>
    public HostController? Open(Panel panel, int?[] lines)
    {
        (string Role, int Line)[] wired =
            [.. panel.Roles.Zip(lines).Where(pair => pair.Second is not null).Select(pair => (pair.First, pair.Second!.Value))];
        if (wired.Length == 0)
            return null;

        machine.RequireLinux();
        GpioChip chip = ChooseChip();
        foreach ((string role, int line) in wired)
        {
            if (line >= chip.Lines)
                throw new IOException($"Line {line}, for {role}, is not on {chip}. List the GPIO numbers with: gpioinfo");
            if (chip.Holders.TryGetValue(line, out string? holder))
                throw new IOException($"Line {line} of {chip.Name}, for {role}, is busy: {WhoHolds(holder)}");
        }

        bool hasRegisters = RegisterLabels.Contains(chip.Label)
            && wired.All(pair => pair.Line < RegisterLines) && machine.Exists(RegistersDevice);
        return OpenRegisters(chip, hasRegisters) ?? OpenLibGpiod(chip);
    }

    private static string WhoHolds(string holder) =>
        holder.StartsWith("spi", StringComparison.OrdinalIgnoreCase) || holder is "mosi" or "sck"
            ? $"SPI holds it, as {Printable.Quote(holder)}. Let SPI drive the display (--spi), use another line, "
                + "or on a Raspberry Pi turn SPI off with: sudo raspi-config nonint do_spi 1"
            : $"{(holder.Length > 0 ? Printable.Quote(holder) : "the kernel")} holds it. "
                + "Stop that, or find an unused line with: gpioinfo";

    private GpioChip ChooseChip()
    {
        int[] numbers = [.. machine.GpioChips];
        if (numbers.Length == 0)
        {
            throw new IOException(
                "This machine has no GPIO chip: there is no /dev/gpiochip0. Use a board that has one (in a container, add "
                + "--device /dev/gpiochip0), or simulate the display: leave out --gpio, or in C# use a Bench.");
        }

        GpioChip[] chips = [.. numbers.Where(number => machine.MayWrite($"/dev/gpiochip{number}")).Select(machine.ReadChip)];
        string? name = wantedChip is null ? null
            : wantedChip.All(char.IsAsciiDigit) ? machine.FollowLink($"gpiochip{wantedChip}")
            : machine.FollowLink(wantedChip.Replace("/dev/", "", StringComparison.Ordinal));
        GpioChip? chosen = name is null
            ? Array.Find(chips, chip => chip.Label == Pi5Label || RegisterLabels.Contains(chip.Label))
            : Array.Find(chips, chip => chip.Name == name || chip.Label == name);
        if (chosen is not null)
            return chosen;

        // The chip that is meant may be one that we are not allowed to look at.
        foreach (int number in numbers.OrderByDescending(number => $"gpiochip{number}" == name))
            machine.RequirePermission($"/dev/gpiochip{number}", group: "gpio");
        string known = string.Join(", ", chips.AsEnumerable());
        if (name is not null)
            throw new IOException($"There is no GPIO chip {Printable.Quote(wantedChip)}. Use one of {known}.");

        // Where banks of one size are each a chip, a guess could switch a line that feeds the board's own power.
        int most = chips.Max(chip => chip.Lines);
        return chips.Where(chip => chip.Lines == most).ToArray() is [var largest] ? largest
            : throw new IOException($"The lines could be on any of {known}. Name the chip, as in: --gpio-chip {chips[0].Number}");
    }

    /// <summary>Registers are the fastest way, and their outputs stay as they are when the program ends.</summary>
    private HostController? OpenRegisters(GpioChip chip, bool hasRegisters)
    {
        bool isAsked = wantedAccess == GpioAccess.Registers;
        if (isAsked && hasRegisters)
            machine.RequirePermission(RegistersDevice, group: "gpio");
        try
        {
            if (hasRegisters && (isAsked || (wantedAccess == GpioAccess.Automatic && machine.MayWrite(RegistersDevice))))
                return Create(GpioAccess.Registers, chip);
        }
        catch (PlatformNotSupportedException)
        {
            // A revision of the board that System.Device.Gpio has not heard of.
        }

        return !isAsked ? null : throw new IOException(
            $"The registers can be used only for lines 0 to {RegisterLines - 1} of a Raspberry Pi up to the 4, "
            + $"through {RegistersDevice}. Leave out --gpio-driver.");
    }

    private HostController OpenLibGpiod(GpioChip chip)
    {
        // Version 1 comes first because its driver allocates nothing as it writes.
        if (wantedAccess != GpioAccess.LibGpiod2 && machine.HasLibrary("libgpiod.so.2"))
            return Create(GpioAccess.LibGpiod1, chip);
        if (wantedAccess != GpioAccess.LibGpiod1 && machine.HasLibrary("libgpiod.so.3"))
            return Create(GpioAccess.LibGpiod2, chip);

        // Debian numbers the package by the library's ABI, which is one ahead of its version.
        throw new IOException(wantedAccess switch
        {
            GpioAccess.LibGpiod1 => "libgpiod 1 is not installed. Leave out --gpio-driver, or run: sudo apt install libgpiod2",
            GpioAccess.LibGpiod2 => "libgpiod 2 is not installed. Leave out --gpio-driver, or run: sudo apt install libgpiod3",
            _ => "libgpiod is not installed. Run: sudo apt install gpiod",
        });
    }

    private HostController Create(GpioAccess access, GpioChip chip) => new(machine.CreateGpio(access, chip.Number), access);
}
