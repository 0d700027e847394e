using System.Globalization;

namespace Latchlight.Captures.Formats.Vcd;

/// <summary>A <c>$var</c> that holds logic levels.</summary>
/// <param name="Code">The number of its identifier code.</param>
/// <param name="Scope">Where it was declared.</param>
/// <param name="Stem">Its name without the range.</param>
/// <param name="Width">How many bits it has.</param>
/// <param name="Right">The index of a value's last digit, or null for a plain wire.</param>
/// <param name="IsAscending">Whether indices rise from left to right, as in <c>[1:4]</c>.</param>
internal readonly record struct VcdVariable(int Code, Scope? Scope, string Stem, int Width, int? Right, bool IsAscending)
{
    /// <summary>Takes a name apart: <c>d</c>, <c>d [7:0]</c>, <c>d[7:0]</c>, <c>d [2]</c> or <c>mem[3] [7:0]</c>.</summary>
    public static VcdVariable Declare(int code, Scope? scope, int width, List<string> words)
    {
        // An analyser writes names with spaces as they are. Brackets in an escaped name are part of it.
        string name = string.Concat(words.Select((word, i) => i == 0 || word[0] == '[' ? word : " " + word));
        int open = name.LastIndexOf('['), colon = name.LastIndexOf(':');
        if (open >= (name[0] == '\\' ? words[0].Length : 1) && colon > open && name[^1] == ']'
            && TryIndex(name.AsSpan()[(open + 1)..colon], out int left)
            && TryIndex(name.AsSpan()[(colon + 1)..^1], out int right))
        {
            return new(code, scope, name[..open], width, right, IsAscending: left < right);
        }

        return new(code, scope, name, width, width > 1 ? 0 : null, IsAscending: false);
    }

    /// <summary>The index of a bit, given its place from the right of a value.</summary>
    public int? IndexOf(int place) => IsAscending ? Right - place : Right + place;

    private static bool TryIndex(ReadOnlySpan<char> text, out int index) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out index);
}
