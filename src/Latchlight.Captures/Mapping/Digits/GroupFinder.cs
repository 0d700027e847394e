namespace Latchlight.Captures.Mapping;

/// <summary>
/// Proposes groups of up to seven outputs that might be one digit. A digit's outputs show few patterns between them, so the
/// groups are ranked by total correlation: the entropy of the outputs taken one by one, less their entropy taken together.
/// </summary>
internal sealed class GroupFinder
{
    private const int MaxPictures = 192, BeamWidth = 2, Size = Shapes.SegmentCount;

    private readonly Changes _changes;
    private readonly ulong _changing;
    private readonly ulong[] _pictures;
    private readonly double[] _entropyOfCount;
    private readonly double[] _entropyOfOutput;
    private ulong[]? _cores;

    public GroupFinder(Changes changes)
    {
        _changes = changes;
        _changing = changes.EverLit & ~changes.AlwaysLit;
        _pictures =
        [
            .. changes.Counts.Keys.Where(change => change.IsFirm).SelectMany(change => new[] { change.From, change.To })
                .Distinct().OrderBy(Bits.Hash).Take(MaxPictures),
        ];
        _entropyOfCount = [0, .. Enumerable.Range(1, _pictures.Length)
            .Select(count => count * Math.Log2((double)_pictures.Length / count))];
        _entropyOfOutput = [.. Enumerable.Range(0, 64).Select(bit => _changing.Has(bit) ? Entropy(PatternsOf(0), bit) : 0)];
    }

    public Changes Changes => _changes;

    /// <summary>How many different pictures the outputs showed, up to the size of the sample.</summary>
    public int Pictures => _pictures.Length;

    /// <summary>Groups of neighbouring outputs, which is how most boards are wired. The likeliest comes first.</summary>
    public IEnumerable<ulong> Neighbours()
    {
        IEnumerable<ulong> groups =
            from first in _changes.EverLit.ToBits()
            from skipped in Enumerable.Range(first + 1, Size)
            select Bits.Run(first, Size + 1) & ~(1UL << skipped) & _changes.EverLit;
        return groups.Distinct().OrderByDescending(Correlation);
    }

    /// <summary>Groups of outputs that go together, wherever they are. The likeliest comes first.</summary>
    public IEnumerable<ulong> Scattered()
    {
        _cores ??= [.. Correlated().Concat(ChangingTogether()).Distinct().OrderByDescending(Correlation)];
        return _cores.Concat(_changes.AlwaysLit.ToBits().Select(bit => 1UL << bit)).SelectMany(WithSteadyOutputs).Distinct();
    }

    /// <summary>The group with one of its outputs changed for another, or with one added.</summary>
    public IEnumerable<ulong> Variations(ulong outputs)
    {
        IEnumerable<ulong> groups =
            from kept in outputs.ToBits().Select(bit => outputs & ~(1UL << bit)).Append(outputs)
            where kept.Count() < Size
            from added in (_changes.EverLit & ~outputs).ToBits()
            select kept | (1UL << added);
        return groups.OrderByDescending(Correlation);
    }

    /// <summary>A beam search from each output, which adds one output at a time.</summary>
    private HashSet<ulong> Correlated()
    {
        var bestExtensions = new Dictionary<ulong, (ulong Group, double Correlation)[]>();
        var found = new HashSet<ulong>();
        (ulong Group, double Correlation)[] Extensions(ulong group) =>
            bestExtensions.GetValueOrDefault(group) ?? (bestExtensions[group] = Extend(group));
        foreach (int seed in _changing.ToBits())
        {
            ulong[] beam = [1UL << seed];
            for (int size = 2; size <= Size; size++)
            {
                beam =
                [
                    .. beam.SelectMany(Extensions).OrderByDescending(grown => grown.Correlation)
                        .Select(grown => grown.Group).Distinct().Take(BeamWidth),
                ];
                found.UnionWith(beam);
            }
        }

        return found;
    }

    private (ulong Group, double Correlation)[] Extend(ulong group)
    {
        byte[] patterns = PatternsOf(group);
        double separately = SeparateEntropy(group);
        double CorrelationWith(int bit) => separately + _entropyOfOutput[bit] - Entropy(patterns, bit);
        return
        [
            .. (_changing & ~group).ToBits().Select(bit => (Group: group | (1UL << bit), Correlation: CorrelationWith(bit)))
                .OrderByDescending(grown => grown.Correlation).Take(BeamWidth),
        ];
    }

    /// <summary>The outputs of small changes that overlap. Where one digit changes alone, these are its segments.</summary>
    private IEnumerable<ulong> ChangingTogether()
    {
        const int MaxSeeds = 64;
        ulong[] toggled =
        [
            .. _changes.Counts.Keys.Select(change => change.From ^ change.To).Where(mask => mask.Count() is > 0 and <= Size)
                .Distinct().OrderBy(Bits.Count).Take(MaxSeeds),
        ];
        ulong Grow(ulong seed) => toggled.Aggregate(
            seed, (group, mask) => (group & mask) != 0 && (group | mask).Count() <= Size ? group | mask : group);
        return toggled.Concat(toggled.Select(seed => Grow(Grow(seed))));
    }

    /// <summary>A segment that never goes dark goes with nothing, so the nearest such outputs are tried.</summary>
    private IEnumerable<ulong> WithSteadyOutputs(ulong core)
    {
        int[] bits = core.ToBits();
        yield return core;
        foreach (int steady in (_changes.AlwaysLit & ~core).ToBits()
            .OrderBy(steady => bits.Min(bit => Math.Abs(bit - steady))).Take(Size - bits.Length))
        {
            yield return core |= 1UL << steady;
        }
    }

    private double Correlation(ulong group)
    {
        int lowest = group.Lowest();
        return SeparateEntropy(group) - Entropy(PatternsOf(group & ~(1UL << lowest)), lowest);
    }

    private double SeparateEntropy(ulong group) => group.ToBits().Sum(bit => _entropyOfOutput[bit]);

    private byte[] PatternsOf(ulong group)
    {
        byte[] patterns = new byte[_pictures.Length];
        foreach (int bit in group.ToBits())
        {
            for (int picture = 0; picture < patterns.Length; picture++)
                patterns[picture] = (byte)((patterns[picture] << 1) | (int)((_pictures[picture] >> bit) & 1));
        }

        return patterns;
    }

    /// <summary>The entropy of a group's patterns together with one more output, in bits for all the pictures.</summary>
    private double Entropy(byte[] patterns, int bit)
    {
        ulong[] pictures = _pictures;
        Span<int> counts = stackalloc int[Shapes.Count];
        for (int picture = 0; picture < patterns.Length; picture++)
            counts[(patterns[picture] << 1) | (int)((pictures[picture] >> bit) & 1)]++;
        double entropy = 0;
        foreach (int count in counts)
            entropy += _entropyOfCount[count];
        return entropy;
    }
}
