using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Latchlight.Faces;

/// <summary>One way to draw a character, with a penalty for forms that fonts seldom use.</summary>
internal readonly record struct LetterForm(ulong Dots, char Character, int Penalty);

/// <summary>
/// Finds the letter form nearest to a shape. Most forms are ruled out sixteen at a time, by adding up one precomputed list of
/// distances for each row of the shape.
/// </summary>
internal sealed class FormIndex
{
    /// <summary>The cost of a dot that only one of two shapes has, where it touches the other's strokes.</summary>
    public const int DotCost = 4;

    private const int MaxDifferingDots = 6;
    private const int StrayDotCost = 3;
    private const int Lanes = 16;
    private const int RowPatterns = 1 << Glyph.Width;

    private readonly LetterForm[] _forms;

    // By row and pattern, filled on first use. Threads that race for an entry compute the same thing.
    private readonly Vector128<sbyte>[]?[] _rowDistances = new Vector128<sbyte>[]?[Glyph.Height * RowPatterns];

    public FormIndex(LetterForm[] forms) => _forms = forms;

    /// <summary>Replaces <paramref name="best"/> and <paramref name="cost"/> if a form plus the penalty costs less.</summary>
    public void Improve(ulong dots, int penalty, ref char best, ref int cost)
    {
        // Slicing the lists to the same length lets the compiler drop the bounds checks in the loop.
        ReadOnlySpan<Vector128<sbyte>> a = Distances(dots, 0),
            b = Distances(dots, 1)[..a.Length], c = Distances(dots, 2)[..a.Length], d = Distances(dots, 3)[..a.Length],
            e = Distances(dots, 4)[..a.Length], f = Distances(dots, 5)[..a.Length], g = Distances(dots, 6)[..a.Length];
        var tooMany = Vector128.Create((sbyte)(Math.Min(MaxDifferingDots, (cost - 1) / DotCost) + 1));
        for (int i = 0; i < a.Length; i++)
        {
            Vector128<sbyte> differing = a[i] + b[i] + c[i] + d[i] + e[i] + f[i] + g[i];
            uint near = Vector128.LessThan(differing, tooMany).ExtractMostSignificantBits();
            for (; near != 0; near &= near - 1)
            {
                LetterForm form = _forms[i * Lanes + BitOperations.TrailingZeroCount(near)];
                int formCost = penalty + form.Penalty + Cost(dots, form.Dots);
                if (formCost < cost)
                {
                    best = form.Character;
                    cost = formCost;
                }
            }
        }
    }

    // Fonts often draw a stroke one dot to the side. A dot far from every stroke suggests another character, so it costs more.
    private static int Cost(ulong one, ulong other) => DotCost * BitOperations.PopCount(one ^ other)
        + StrayDotCost * BitOperations.PopCount(one & ~Thickened(other) | other & ~Thickened(one));

    private static ulong Thickened(ulong dots) => dots | dots << 1 | dots >> 1 | dots << 8 | dots >> 8;

    // The product gathers one bit from each of the five column bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(ulong dots, int y) => (int)((dots >> y & 0x01_01_01_01_01) * 0x1_0204_0810 >> 32) & (RowPatterns - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<Vector128<sbyte>> Distances(ulong dots, int y)
    {
        int pattern = Row(dots, y);
        return _rowDistances[y * RowPatterns + pattern] ??= Measure(pattern, y);
    }

    private Vector128<sbyte>[] Measure(int pattern, int y)
    {
        var blocks = new Vector128<sbyte>[(_forms.Length + Lanes - 1) / Lanes];
        Span<byte> distances = MemoryMarshal.AsBytes(blocks.AsSpan());
        for (int i = 0; i < _forms.Length; i++)
            distances[i] = (byte)BitOperations.PopCount((uint)(Row(_forms[i].Dots, y) ^ pattern));
        distances[_forms.Length..].Fill(Glyph.Width);
        return blocks;
    }
}
