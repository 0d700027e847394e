namespace Latchlight.Pictures.Terminal;

/// <summary>One column of one line: part of an LED, part of a label, or, by default, nothing.</summary>
/// <param name="Text">What to print. The second column of a wide character is empty.</param>
/// <param name="Light">The LED, or null for a label.</param>
/// <param name="Dark">What plain text prints for an LED that is off.</param>
internal readonly record struct Cell(string? Text, LedLight? Light = null, string Dark = " ");

/// <summary>A block of cells that stays together when a line wraps: a character, a digit or a lamp.</summary>
/// <param name="width">Its columns.</param>
/// <param name="height">Its lines.</param>
/// <param name="gap">The columns between it and the next tile.</param>
internal sealed class Tile(int width, int height, int gap)
{
    private readonly Cell[] _cells = new Cell[width * height];

    public int Width => width;

    public int Height => height;

    public int Gap => gap;

    public ref Cell this[int x, int y] => ref _cells[y * width + x];

    /// <summary>Sets tiles of one height side by side, in as many bands as the width needs, with a blank line between.</summary>
    /// <param name="tiles">The tiles, in reading order.</param>
    /// <param name="width">The most columns in a line.</param>
    /// <param name="rows">The lines so far, to add to.</param>
    public static void Flow(IEnumerable<Tile> tiles, int width, List<List<Cell>> rows)
    {
        int top = 0;
        Tile? previous = null;
        foreach (Tile tile in tiles)
        {
            int gap = previous?.Gap ?? 0;
            if (previous is null || rows[top].Count + gap + tile.Width > width)
            {
                if (rows.Count > 0 && (previous is null || tile.Height > 1))
                    rows.Add([]);
                top = rows.Count;
                gap = 0;
                rows.AddRange(Enumerable.Range(0, tile.Height).Select(_ => new List<Cell>()));
            }

            for (int y = 0; y < tile.Height; y++)
            {
                rows[top + y].AddRange(Enumerable.Repeat(default(Cell), gap));
                rows[top + y].AddRange(tile._cells.AsSpan(y * tile.Width, tile.Width));
            }

            previous = tile;
        }
    }
}
