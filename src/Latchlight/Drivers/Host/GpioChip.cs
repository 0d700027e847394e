using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Latchlight.Drivers;

/// <summary>A GPIO chip as the kernel describes it. Asking claims no line and moves no pin.</summary>
/// <param name="Number">The number in its name.</param>
/// <param name="Label">What its driver calls it, such as <c>pinctrl-rp1</c>.</param>
/// <param name="Lines">How many lines it has.</param>
/// <param name="Holders">Who holds each busy line. The name may be empty.</param>
internal sealed record GpioChip(int Number, string Label, int Lines, IReadOnlyDictionary<int, string> Holders)
{
    private const int NameBytes = 32;

    // The requests of <linux/gpio.h>, which carry their structure's size, and where each structure has its fields.
    private const uint ChipInfo = 0x8044B401;
    private const int LabelAt = 32, LinesAt = 64;
    private static readonly (uint Request, int LineAt, int FlagsAt, int HolderAt)[] LineInfos =
        [(0xC100B405, 64, 72, 32), (0xC048B402, 0, 4, 40)];

    public string Name => $"gpiochip{Number}";

    public static GpioChip Read(string path, int number)
    {
        using SafeFileHandle device = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite);
        byte[] info = new byte[256];
        if (Ioctl(device, ChipInfo, info) != 0)
        {
            throw new HardwareException(Setting.GpioChip,
                $"{path} is not a GPIO chip: {Marshal.GetLastPInvokeErrorMessage()}. List the chips with: gpiodetect");
        }

        string label = Text(info, LabelAt);
        int lines = BitConverter.ToInt32(info, LinesAt);
        var holders = new Dictionary<int, string>();
        for (int line = 0; line < lines; line++)
        {
            // The first request came with Linux 5.10, and the second can be configured away.
            foreach ((uint request, int lineAt, int flagsAt, int holderAt) in LineInfos)
            {
                Array.Clear(info);
                BitConverter.TryWriteBytes(info.AsSpan(lineAt), line);
                if (Ioctl(device, request, info) != 0)
                    continue;
                if ((BitConverter.ToInt32(info, flagsAt) & 1) != 0)
                    holders[line] = Text(info, holderAt);
                break;
            }
        }

        return new(number, label, lines, holders);
    }

    public override string ToString() => $"{Name} ({Printable.Of(Label)}, {Lines} lines)";

    private static string Text(byte[] info, int at) => Encoding.UTF8.GetString(info, at, NameBytes).Split('\0')[0];

    [DllImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static extern int Ioctl(SafeFileHandle device, nuint request, [In, Out] byte[] argument);
}
