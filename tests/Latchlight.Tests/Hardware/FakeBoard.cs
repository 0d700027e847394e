using System.Device.Gpio;
using System.Device.Pwm;
using System.Device.Spi;
using Latchlight.Drivers;
using Latchlight.Parts;
using Latchlight.Simulation;

namespace Latchlight.Tests.Hardware;

/// <summary>A Linux board made of files in a folder, with a bench on its header.</summary>
internal sealed class FakeBoard : Machine, IDisposable
{
    private readonly Scratch _root;
    private readonly Dictionary<int, GpioChip> _chips = [];
    private readonly Dictionary<string, string> _links = [];

    private FakeBoard(Scratch root, Panel panel, string pins)
        : base(root.Folder)
    {
        _root = root;
        Bench = new(panel, new() { Pins = PinMap.Parse(pins) });
        Bench.PinsChanged += Steps.Add;
    }

    public Bench Bench { get; }

    public List<PinStep> Steps { get; } = [];

    public HashSet<string> Libraries { get; } = ["libgpiod.so.2"];

    public HashSet<string> Forbidden { get; } = [];

    public bool KnowsRegisters { get; set; } = true;

    public (GpioAccess Access, int Chip)? OpenedGpio { get; private set; }

    public List<SpiConnectionSettings> OpenedSpi { get; } = [];

    /// <summary>If set, takes the length of each SPI transfer, in place of the bench.</summary>
    public List<int>? SpiTransfers { get; set; }

    public FakePwm? OpenedPwm { get; private set; }

    public override bool IsLinux => true;

    public static FakeBoard Bare(Panel panel, string pins) => new(new(), panel, pins);

    /// <summary>The labels and sizes are those that gpiodetect prints on each model.</summary>
    public static FakeBoard Pi(int model, Panel panel, string pins, int header = 0)
    {
        FakeBoard board = Bare(panel, pins).With("/proc/device-tree/model", $"Raspberry Pi {model} Model B Rev 1.1\0")
            .With("/etc/group", "root:x:0:\nspi:x:999:\ngpio:x:997:\n");
        return model switch
        {
            3 => board.WithChip(0, "pinctrl-bcm2835", 54).WithChip(1, "raspberrypi-exp-gpio", 8).With("/dev/gpiomem"),
            4 => board.WithChip(0, "pinctrl-bcm2711", 58).WithChip(1, "raspberrypi-exp-gpio", 8).With("/dev/gpiomem"),
            _ => board.WithChip(header, "pinctrl-rp1", 54).WithChip(header == 0 ? 10 : 0, "gpio-brcmstb@107d508500", 32),
        };
    }

    public FakeBoard With(string path, string text = "")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(_root.PathOf(path))!);
        _root.Write(path, text);
        return this;
    }

    public FakeBoard WithChip(int number, string label, int lines, params (int Line, string Holder)[] busy)
    {
        _chips[number] = new(number, label, lines, busy.ToDictionary());
        return With($"/dev/gpiochip{number}");
    }

    public FakeBoard WithPwm(int chip, string device)
    {
        _links[$"/sys/class/pwm/pwmchip{chip}"] = $"../../devices/platform/axi/1000120000.pcie/{device}/pwm/pwmchip{chip}";
        return With($"/sys/class/pwm/pwmchip{chip}/npwm", "4\n").With($"/sys/class/pwm/pwmchip{chip}/export");
    }

    public override string LinkTarget(string path) => _links.GetValueOrDefault(path, "");

    public override bool MayWrite(string path) => !Forbidden.Contains(path) && base.MayWrite(path);

    public override GpioChip ReadChip(int number) => _chips[number];

    public override bool HasLibrary(string name) => Libraries.Contains(name);

    public override GpioDriver CreateGpio(GpioAccess access, int chip)
    {
        if (access == GpioAccess.Registers && !KnowsRegisters)
            throw new PlatformNotSupportedException();
        OpenedGpio = (access, chip);
        return Bench.CreateGpioDriver();
    }

    public DisplayDriver Open(Connection connection, DriverOptions? options = null) =>
        connection.Open(this, Bench.Panel, (options ?? new()) with { Clock = Bench.Clock });

    public void Dispose() => _root.Dispose();

    protected override SpiDevice CreateSpi(SpiConnectionSettings settings)
    {
        OpenedSpi.Add(settings);
        return SpiTransfers is null ? Bench.CreateSpi(settings) : new CountingSpi(settings, SpiTransfers);
    }

    protected override PwmChannel CreatePwm(int chip, int channel, int hertz, double duty) =>
        OpenedPwm = new() { Frequency = hertz, DutyCycle = duty };

    private sealed class CountingSpi(SpiConnectionSettings settings, List<int> transfers) : SpiDevice
    {
        public override SpiConnectionSettings ConnectionSettings => settings;

        public override void Write(ReadOnlySpan<byte> buffer) => transfers.Add(buffer.Length);

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) =>
            throw new NotSupportedException();
    }

    internal sealed class FakePwm : PwmChannel
    {
        public override int Frequency { get; set; }

        public override double DutyCycle { get; set; }

        public bool IsRunning { get; private set; }

        public override void Start() => IsRunning = true;

        public override void Stop() => IsRunning = false;
    }
}
