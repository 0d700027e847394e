using System.Globalization;
using Latchlight.Captures.Formats;

namespace Latchlight.Captures;

/// <summary>Finds the channel that a user means.</summary>
internal static class ChannelFinder
{
    private const int MaxListed = 16;

    public static Channel Find(string file, IReadOnlyList<Channel> channels, string name)
    {
        name = name.Trim();
        foreach (StringComparison comparison in (ReadOnlySpan<StringComparison>)
            [StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            List<Channel> matches = [.. channels.Where(channel => Matches(channel, name, comparison, wholePath: true))];
            if (matches.Count == 0)
                matches = [.. channels.Where(channel => Matches(channel, name, comparison, wholePath: false))];
            if (matches.Count > 0)
                return matches.TrueForAll(match => match.Signal == matches[0].Signal) ? matches[0] : throw Ambiguous(matches);
        }

        if (name.Length > 0 && channels.Where(channel => channel.OtherNames.Contains(name, StringComparer.OrdinalIgnoreCase))
            .ToList() is [var only])
        {
            return only;
        }

        if (name is ['@', .. var digits] && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out int index)
            && index < channels.Count)
        {
            return channels[index];
        }

        List<Channel> bits = [.. channels.Where(channel => channel.Stem.Equals(name, StringComparison.OrdinalIgnoreCase))];
        throw new InputException(file, null, bits.Count > 0
            ? $"{Printable.Quote(name)} is a vector. Name one bit: {List(bits, channel => Printable.Quote(channel.Name))}."
            : $"no channel is named {Printable.Quote(name)}. It has {List(channels, channel => Printable.Quote(channel.Name))}.")
        { AtFault = Setting.Channels };

        InputException Ambiguous(List<Channel> matches)
        {
            bool pathsDiffer =
                matches.Take(MaxListed).DistinctBy(match => match.Path).Count() == Math.Min(matches.Count, MaxListed);
            string choices = List(matches, match => pathsDiffer ? match.Path : $"@{match.Index}");
            string how = pathsDiffer ? "path" : "place in the list of channels";
            return new(file, null,
                $"{matches.Count} channels are named {Printable.Quote(name)}. Name one by its {how}: {choices}.")
            { AtFault = Setting.Channels };
        }
    }

    /// <summary>Whether the text is the channel's name, after all of its scopes or only the innermost ones.</summary>
    private static bool Matches(Channel channel, ReadOnlySpan<char> text, StringComparison comparison, bool wholePath)
    {
        string name = channel.Stem.Length <= text.Length ? channel.Name : channel.Stem;
        if (!text.EndsWith(name, comparison))
            return false;

        text = text[..^name.Length];
        Scope? scope = channel.Scope;
        for (; !text.IsEmpty; scope = scope.Parent)
        {
            if (scope is null || text[^1] != '.' || !text[..^1].EndsWith(scope.Name, comparison))
                return false;
            text = text[..^(scope.Name.Length + 1)];
        }

        return !wholePath || scope is null;
    }

    private static string List(IReadOnlyList<Channel> channels, Func<Channel, string> describe) =>
        string.Join(", ", channels.Take(MaxListed).Select(describe))
        + (channels.Count > MaxListed ? $" and {channels.Count - MaxListed} more" : "");
}
