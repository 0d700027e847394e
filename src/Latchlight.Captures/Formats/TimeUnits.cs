using System.Text;

namespace Latchlight.Captures.Formats;

/// <summary>
/// Reads units of time, and the heading of a time column.
/// A unit's scale is the power of ten that turns it into picoseconds.
/// </summary>
internal static class TimeUnits
{
    public const int Seconds = 12;

    private static readonly string[] TimeWords =
        ["time", "timestamp", "t", "elapsed", "zeit", "temps", "tiempo", "tempo", "tijd", "tid", "czas", "время"];

    public static int? ScaleOf(string word) => word.ToLowerInvariant().Replace("seconds", "sec").Replace("second", "sec") switch
    {
        "s" or "sec" or "secs" or "с" => Seconds,
        "ms" or "msec" or "millis" or "millisec" or "мс" => 9,
        "us" or "µs" or "μs" or "usec" or "µsec" or "micros" or "microsec" or "мкс" => 6,
        "ns" or "nsec" or "nanos" or "nanosec" or "нс" => 3,
        "ps" or "psec" or "picosec" => 0,
        "fs" or "femtosec" => -3,
        _ => null,
    };

    /// <summary>The unit in <c>Time [ms]</c>, <c>time_us</c>, <c>TimeNs</c> or <c>nanoseconds</c>.</summary>
    public static int? ScaleIn(string heading) => WordsOf(heading).Select(ScaleOf).LastOrDefault(scale => scale is not null);

    public static bool CountsSamples(string heading) =>
        ScaleIn(heading) is null && WordsOf(heading).Any(word => word is "sample" or "samples");

    public static bool NamesTime(string heading) =>
        WordsOf(heading).Any(TimeWords.Contains) || CountsSamples(heading) || ScaleIn(heading) is not null;

    private static string[] WordsOf(string heading)
    {
        var words = new StringBuilder(" ");
        char before = ' ';
        foreach (char character in heading)
        {
            // A capital starts a word, except in a unit written as uS or mS.
            if (char.IsLower(before) && char.IsUpper(character) && words[^2] != ' ')
                words.Append(' ');
            words.Append(char.IsLetter(character) ? character : ' ');
            before = character;
        }

        return words.ToString().ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }
}
