namespace Latchlight.Tests.Mapping;

/// <summary>One LED of a made-up board: its output from 1, and its bank from 1 or 0 for none.</summary>
internal readonly record struct WiredLed(int Output, int Bank);

/// <summary>
/// A made-up board, wired in one of the ways that real ones are. It uses nothing from the product, not even a font.
/// </summary>
internal sealed class RandomBoard
{
    private static readonly string[] SeenOrders = ["abcdefg.", ".gfedcba", "bafgedc.", ".cdebafg"];

    private readonly Dictionary<char, string> _font = (
        "0abcdef 1bc 2abdeg 3abcdg 4bcfg 5acdfg 6acdefg 7abc 8abcdefg 9abcdfg -g Aabcefg Cadef Eadefg Faefg Hbcefg Ibc Ldef "
        + "Oabcdef Pabefg Sacdfg Ubcdef Ybcdfg dbcdeg nceg ocdeg reg tdefg Mace Wbdf")
        .Split(' ').ToDictionary(entry => entry[0], entry => entry[1..]);

    private readonly Random _random;

    /// <param name="random">The source of all choices.</param>
    /// <param name="digits">How many digits the board has.</param>
    /// <param name="pointAfter">The digit, from 0, that must have a point.</param>
    /// <param name="colonAfter">The digit, from 0, that must have a colon.</param>
    public RandomBoard(Random random, int digits, int? pointAfter = null, int? colonAfter = null)
    {
        _random = random;
        Outputs = random.Next(4) == 0 ? 35 : 34;
        Tails = random.GetItems<string>(["69", "69", "69", "69", "", "6", "679", "7"], 1)[0];
        _font['6'] = Tails.Contains('6') ? "acdefg" : "cdefg";
        _font['7'] = Tails.Contains('7') ? "abcf" : "abc";
        _font['9'] = Tails.Contains('9') ? "abcdfg" : "abcfg";

        int banks = digits > 4 || (digits > 2 && random.Next(4) == 0) ? random.Next(2, digits % 3 == 0 ? 4 : 3) : 0;
        Switches = [.. Enumerable.Range(random.Next(2) == 0 ? 1 : Outputs - banks + 1, banks)];
        int perBank = banks == 0 ? digits : (digits + banks - 1) / banks;
        List<int> free = [.. Enumerable.Range(1, Outputs).Except(Switches)];
        Dictionary<char, int>[] lines = WireLines(free, perBank, needsPoint: pointAfter is not null);
        Digits = new Dictionary<char, WiredLed>[digits];
        bool isInterleaved = random.Next(3) == 0;
        for (int digit = 0; digit < digits; digit++)
        {
            (int bank, int line) =
                isInterleaved && banks > 0 ? (digit % banks, digit / banks) : (digit / perBank, digit % perBank);
            Digits[digit] = lines[line]
                .ToDictionary(pair => pair.Key, pair => new WiredLed(pair.Value, banks == 0 ? 0 : bank + 1));
        }

        if (colonAfter is { } place)
            WireColon(place, free);
        IEnumerable<int> lampOutputs = Shuffled(free).Take(random.Next(2) * random.Next(1, 4));
        Lamps = [.. lampOutputs.Select(output => new WiredLed(output, random.Next(banks + 1)))];
    }

    public int Outputs { get; }

    public string Wiring { get; private set; } = "";

    /// <summary>The numerals that have tails.</summary>
    public string Tails { get; }

    public int[] Switches { get; }

    /// <summary>From the left, the LEDs of each digit: a to g, '.' for the point, and ':' and ';' for the colon's dots.</summary>
    public Dictionary<char, WiredLed>[] Digits { get; }

    public WiredLed[] Lamps { get; }

    /// <summary>The LEDs that show a text, which has one character for each digit, and its points and colons.</summary>
    public HashSet<WiredLed> Draw(string text)
    {
        var lit = new HashSet<WiredLed>();
        int digit = -1;
        foreach (char character in text)
        {
            digit += character is '.' or ':' ? 0 : 1;
            string names = character switch { '.' => ".", ':' => ":;", ' ' => "", _ => _font[character] };
            lit.UnionWith(names.Where(Digits[digit].ContainsKey).Select(name => Digits[digit][name]));
        }

        return lit;
    }

    private T[] Shuffled<T>(IEnumerable<T> items)
    {
        T[] all = [.. items];
        _random.Shuffle(all);
        return all;
    }

    /// <summary>The outputs of each digit of one bank, from the left. They are taken from <paramref name="free"/>.</summary>
    private Dictionary<char, int>[] WireLines(List<int> free, int count, bool needsPoint)
    {
        Wiring = _random.GetItems(["seen", "seen", "shuffled", "shuffled", "each its own", "two runs", "scattered"], 1)[0];
        string order = Wiring == "seen" ? _random.GetItems(SeenOrders, 1)[0] : new(Shuffled(SeenOrders[0]));
        if (count * 8 > free.Count || (!needsPoint && _random.Next(3) == 0))
            order = order.Replace(".", "", StringComparison.Ordinal);
        int spare = free.Count - (count * order.Length);
        int gap = _random.Next(4) == 0 ? _random.Next((spare / count) + 1) : 0;
        int start = _random.Next(3) == 0 ? _random.Next(spare - (gap * count) + 1) : 0;
        int split = _random.Next(3, 5);
        int[] outputs = Wiring == "scattered" ? Shuffled(free) : [.. free];
        int Place(int line, int index) => Wiring switch
        {
            "two runs" when index < split => start + (line * split) + index,
            "two runs" => start + (count * split) + (line * (order.Length - split)) + index - split,
            _ => start + (line * (order.Length + gap)) + index,
        };

        Dictionary<char, int>[] lines =
        [
            .. Enumerable.Range(0, count).Select(line => (Wiring == "each its own" ? Shuffled(order) : [.. order]).Index()
                .ToDictionary(led => led.Item, led => outputs[Place(line, led.Index)])),
        ];
        free.RemoveAll(output => lines.Any(line => line.ContainsValue(output)));
        return _random.Next(3) switch { 0 => lines, 1 => [.. Enumerable.Reverse(lines)], _ => Shuffled(lines) };
    }

    /// <summary>A colon takes one or two spare outputs, or else the place of the point.</summary>
    private void WireColon(int place, List<int> free)
    {
        if (free.Count == 0 && Digits[place].Remove('.', out WiredLed point))
            Digits[place][':'] = point;
        foreach (char dot in ":;".Take(Math.Min(free.Count, _random.Next(3) == 0 ? 1 : 2)))
        {
            Digits[place][dot] = new(free[^1], Digits[place]['a'].Bank);
            free.RemoveAt(free.Count - 1);
        }
    }
}
