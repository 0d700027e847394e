using System.CommandLine;
using System.Globalization;

namespace Latchlight.Cli.Commands;

/// <summary>An option that takes a whole number within a range.</summary>
internal sealed class NumberOption(Option<string> option, int min, int max)
{
    public int? Get(ParseResult call) => call.GetValue(option) is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int number) && number >= min && number <= max ? number
        : throw new ArgumentException(
            $"{option.Name} {Printable.Quote(text)} is out of range. Use a whole number from {min} to {max}.");
}

/// <summary>An option that takes a quantity within a range.</summary>
internal sealed class QuantityOption(Option<string> option, string unit, double min, double max)
{
    public double? Get(ParseResult call) => call.GetValue(option) is not { } text ? null
        : Quantities.TryParse(text, unit, out double value) && value >= min && value <= max ? value
        : throw new ArgumentException(
            $"{option.Name} {Printable.Quote(text)} is out of range or has the wrong unit. "
            + $"Use {Quantities.Format(min, unit)} to {Quantities.Format(max, unit)}.");
}

internal static class ChoiceOption
{
    /// <summary>The value of an option that takes one of a few words. The first is the default.</summary>
    public static T Choice<T>(this ParseResult call, Option<string> option, params (string Word, T Value)[] choices)
    {
        string word = call.GetValue(option) ?? choices[0].Word;
        int index = Array.FindIndex(choices, choice => choice.Word.Equals(word, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? choices[index].Value
            : throw new ArgumentException($"{option.Name} {Printable.Quote(word)} is not known. Use {option.HelpName}.");
    }
}
