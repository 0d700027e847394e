using System.Globalization;
using System.IO.Compression;

namespace Latchlight.Captures.Formats.Archives;

/// <summary>One section of the INI file in which sigrok and DSView describe a capture.</summary>
internal sealed class Settings
{
    private readonly Dictionary<string, string> _values = [];
    private readonly string _file;
    private readonly string _entry;

    public Settings(Archive archive, ZipArchiveEntry entry, string section)
    {
        _file = archive.Name;
        _entry = entry.FullName;
        bool isWanted = false, isFound = false;
        foreach (ReadOnlySpan<char> untrimmed in ReadText(archive, entry).AsSpan().EnumerateLines())
        {
            ReadOnlySpan<char> line = untrimmed.Trim();
            if (line is ['[', .. var name, ']'])
                isFound |= isWanted = name.SequenceEqual(section);
            else if (isWanted && line.IndexOf('=') is > 0 and int equals)
                _values[line[..equals].TrimEnd().ToString()] = Unescape(line[(equals + 1)..].TrimStart().ToString());
        }

        if (!isFound)
            throw Fault($"it has no [{section}] section, so this is no capture that sigrok or DSView saved.");
    }

    public string? this[string key] => _values.GetValueOrDefault(key);

    public static bool TryNumber(ReadOnlySpan<char> text, out int number) =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    public static string ReadText(Archive archive, ZipArchiveEntry entry)
    {
        if (entry.Length > Limits.MetadataBytes)
        {
            throw new InputException(archive.Name, $"entry {entry.FullName}",
                $"larger than {Limits.MetadataBytes >> 20} MiB, which is the limit.");
        }

        using EntryReader reader = archive.Open(entry);
        byte[] bytes = new byte[entry.Length];
        reader.Read(bytes);
        return TextFile.ReadAll(new MemoryStream(bytes), archive.Name, Limits.MetadataBytes);
    }

    public long? Number(string key) => this[key] switch
    {
        null => null,
        var text when long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) => number,
        var text => throw Fault($"{key} is {Printable.Quote(text)}, where a whole number is needed."),
    };

    /// <summary>The sample rate, or null where it is missing or zero.</summary>
    public double? Rate() => this["samplerate"] is not { } text || text is "" or "0" or "0 Hz"
        ? null
        : SampleRate.Parse(text)
            ?? throw Fault($"{Printable.Quote(text)} is not a sample rate. Give the true one.", Setting.SampleRate);

    /// <summary>A channel for each <c>probeN</c> key. Its signal is N less the number of the first probe.</summary>
    public List<Channel> Probes(int first)
    {
        var names = new SortedList<int, string>();
        foreach ((string key, string name) in _values)
        {
            if (!key.StartsWith("probe", StringComparison.Ordinal) || !TryNumber(key.AsSpan("probe".Length), out int number)
                || number < first)
            {
                continue;
            }

            if (number - first >= Limits.AnalyserChannels)
                throw Fault(Limits.TooManyChannels);
            names[number - first] = name.Length <= Limits.NameBytes ? name : throw Fault(Limits.OverlongName);
        }

        return [.. names.Select((probe, i) => new Channel(i, probe.Key, probe.Value is "" ? $"D{probe.Key}" : probe.Value))];
    }

    public InputException Fault(string cause, Setting remedy = Setting.None) =>
        new(_file, $"entry {_entry}", cause) { Remedy = remedy };

    /// <summary>Undoes the escapes of GLib's key files.</summary>
    private static string Unescape(string value) => string.Join('\\', value.Split(@"\\").Select(part => part
        .Replace(@"\s", " ", StringComparison.Ordinal).Replace(@"\t", "\t", StringComparison.Ordinal)
        .Replace(@"\n", "\n", StringComparison.Ordinal).Replace(@"\r", "\r", StringComparison.Ordinal)));
}
