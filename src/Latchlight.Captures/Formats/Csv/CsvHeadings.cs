namespace Latchlight.Captures.Formats.Csv;

/// <summary>What the lines above a table's rows say: the columns' names and units, and perhaps the time of each row.</summary>
internal sealed class CsvHeadings
{
    // How the lines of a Siglent's settings begin. Older models give no names, so one of these stands above the units.
    private static readonly string[] Settings =
        ["record ", "sample ", "vertical ", "horizontal ", "model", "serial ", "software "];
    private static readonly string[] OtherUnits = ["", "-", "sequence", "value", "ampere"];

    private readonly List<byte[]>[] _lines;
    private readonly int[] _numeric;
    private string[] _names = [];
    private string[] _units = [];

    /// <param name="lines">The cells of the file's first lines.</param>
    /// <param name="numeric">The columns that hold numbers.</param>
    /// <param name="firstGood">The first line that reads as a row.</param>
    /// <param name="remarks">The comments, which may list the channels.</param>
    public CsvHeadings(List<byte[]>[] lines, int[] numeric, int firstGood, CsvRemarks remarks)
    {
        _lines = lines;
        _numeric = numeric;
        FirstRow = firstGood;
        if (firstGood + 1 < lines.Length && NamesChannelsByNumber(TextsAt(firstGood), remarks))
        {
            _names = TextsAt(firstGood);
            FirstRow++;
            return;
        }

        // A damaged first row must neither pass for the headings nor be dropped. Counting it as a row gets it reported.
        List<int> above = [.. Enumerable.Range(0, firstGood).Where(FillsColumns)];
        while (above is [.., _, var last] && IsDamagedRow(last))
            above.RemoveAt(above.Count - 1);
        if (above is not [.., var line])
            return;

        FirstRow = Array.FindIndex(lines, line + 1, cells => cells.Exists(CsvCell.IsNumeric));
        ReadNamesAndUnits(line, hasLineAbove: above.Contains(line - 1));
        ReadTimeBase();
    }

    /// <summary>The line on which the rows begin.</summary>
    public int FirstRow { get; }

    /// <summary>The time of row number 0, where the headings state it.</summary>
    public double StartSeconds { get; private set; }

    /// <summary>The rows in a second, where the headings state the time between two.</summary>
    public double? Hertz { get; private set; }

    public string NameOf(int column) => _names.ElementAtOrDefault(column) ?? "";

    /// <summary>The column's cell in a row of units, without brackets, or nothing.</summary>
    public string UnitOf(int column) => _units.ElementAtOrDefault(column)?.Trim('[', ']', '(', ')', '（', '）', ' ') ?? "";

    private static bool NamesChannelsByNumber(string[] cells, CsvRemarks remarks)
    {
        string[] texts = [.. cells.Where(text => text.Length > 0)];
        return texts.SequenceEqual(remarks.Names)
            || (texts.Length > 2 && texts.Index().All(text => text.Item == $"{text.Index}"));
    }

    private static bool IsUnit(string text) => text is ['(', .., ')'] or ['[', .., ']'] or ['（', .., '）']
        || OtherUnits.Contains(text.ToLowerInvariant()) || TimeUnits.ScaleOf(text) is not null || VoltUnits.IsUnit(text);

    private static bool IsSetting(string key) => Settings.Any(start => key.StartsWith(start, StringComparison.OrdinalIgnoreCase));

    private static bool IsSame(string text, string word) => text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private int ColumnNamed(string name) => Array.FindIndex(_names, text => IsSame(text, name));

    private string[] TextsAt(int line) => [.. _lines[line].Select(CsvCell.TextOf)];

    /// <summary>Headings fill the columns, though an index column may have none. A title does not.</summary>
    private bool FillsColumns(int line) => _lines[line].Count > _numeric[^1]
        && _numeric.Count(i => _lines[line][i].Length > 0) >= Math.Max(1, _numeric.Length - 1);

    /// <summary>Beside the word Volt, the first cell is the unit of time even if it is one that we do not know.</summary>
    private bool HoldsUnits(int line)
    {
        string[] texts = TextsAt(line);
        bool mayBeAnyTime = _numeric.Length > 1 && _numeric[1..].All(i => texts[i] == "Volt") && !TimeUnits.NamesTime(texts[0]);
        return mayBeAnyTime || Array.TrueForAll(_numeric, i => IsUnit(texts[i]));
    }

    /// <summary>Rigol heads its time column X, which also reads as a level.</summary>
    private bool IsDamagedRow(int line) => _lines[line].Exists(CsvCell.IsNumeric) && _lines[line][0] is not [(byte)'X']
        && !HoldsUnits(line)
        && !_lines[line].Exists(cell => !CsvCell.IsNumeric(cell) && TimeUnits.NamesTime(CsvCell.TextOf(cell)));

    private void ReadNamesAndUnits(int line, bool hasLineAbove)
    {
        string[] texts = TextsAt(line);
        bool spellsOutVolts = texts.Any(text => text.ToLowerInvariant() is "volt" or "value");
        if (!HoldsUnits(line) || !(hasLineAbove || spellsOutVolts))
        {
            _names = texts;
            return;
        }

        _units = texts;
        if (hasLineAbove && !(spellsOutVolts && IsSetting(TextsAt(line - 1)[0])))
            _names = TextsAt(line - 1);
    }

    /// <summary>Rigol writes <c>Start,Increment</c> with the values in the row of units, or <c>t0 = …, tInc = …</c>.</summary>
    private void ReadTimeBase()
    {
        StartSeconds = Seconds("Start", "t0") ?? 0;
        if (1 / Seconds("Increment", "tInc") is { } hertz && SampleRate.IsPlausible(hertz))
            Hertz = SampleRate.Round(hertz);

        // Some files announce a column of row numbers, and then leave it out.
        if (Hertz is not null && IsSame(UnitOf(0), "Sequence") && _numeric[^1] + 2 == ColumnNamed("Start"))
        {
            _names = _names[1..];
            _units = _units[1..];
        }

        double? Seconds(string name, string key)
        {
            string? assigned = _names.Select(text => text.Split('=', StringSplitOptions.TrimEntries))
                .FirstOrDefault(parts => parts.Length == 2 && IsSame(parts[0], key))?[1];
            return Quantities.TryParse(assigned ?? UnitOf(ColumnNamed(name)), "s", out double value) ? value : null;
        }
    }
}
