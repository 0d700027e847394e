using System.Buffers;
using Latchlight.Parts;

namespace Latchlight.Captures;

/// <summary>One way to read a capture: the display, and the channel on each of its pins.</summary>
public sealed class DecodeSetup
{
    private const int NameLengthLimit = 200;

    private static readonly SearchValues<char> Unquotable = SearchValues.Create(",\"$`\\!%");

    private readonly string _source;
    private readonly IReadOnlyList<Channel> _allChannels;

    internal DecodeSetup(string source, IReadOnlyList<Channel> allChannels, Panel panel, Channel?[] channels)
    {
        _source = source;
        _allChannels = allChannels;
        Panel = panel;
        Channels = channels;
        Pins = new OrderedDictionary<string, Channel>(panel.Roles.Zip(channels)
            .Where(pin => pin.Second is not null).Select(pin => KeyValuePair.Create(pin.First, pin.Second!)));
    }

    /// <summary>The display.</summary>
    public Panel Panel { get; }

    /// <summary>The channel of each role that was recorded, in the order of the panel's roles.</summary>
    public IReadOnlyDictionary<string, Channel> Pins { get; }

    /// <summary>The channel of each role, or null.</summary>
    internal Channel?[] Channels { get; }

    /// <summary>
    /// The shortest name by which <see cref="Capture.FindChannel"/> finds a channel, and which is safe to print and paste.
    /// </summary>
    public string NameOf(Channel channel) =>
        Array.Find([channel.Name, channel.Path], name => IsPlain(name) && Finds(name, channel)) ?? $"@{channel.Index}";

    /// <summary>The setup as options for <c>latchlight decode</c>, quoted for a shell.</summary>
    public override string ToString()
    {
        string pins = string.Join(",", Pins.Select(pin => $"{pin.Key}={NameOf(pin.Value)}"));
        bool needsQuotes =
            !pins.All(character => char.IsAsciiLetterOrDigit(character) || character is '=' or ',' or '_' or '.' or '-' or '@');
        string count = Panel.Count > 1 ? $" --count {Panel.Count}" : "";
        string quote = needsQuotes ? "\"" : "";
        return $"--part {Panel.Part}{count} --pins {quote}{pins}{quote}";
    }

    internal bool Uses(Channel channel) => Array.Exists(Channels, used => used?.Signal == channel.Signal);

    private static bool IsPlain(string name) => name.Length is > 0 and < NameLengthLimit
        && name == name.Trim()
        && name == Printable.Of(name)
        && !name.AsSpan().ContainsAny(Unquotable);

    private bool Finds(string name, Channel channel)
    {
        try
        {
            return ChannelFinder.Find(_source, _allChannels, name).Signal == channel.Signal;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
