using System.Runtime.InteropServices;

namespace Latchlight.Captures.Formats;

/// <summary>A wire takes a level, which may be the one that it had. Every format is read into these.</summary>
/// <param name="Ticks">The time, in the file's own unit.</param>
/// <param name="Code">The wire and the level together, so that one look-up finds the effect of both.</param>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct Change(long Ticks, int Code)
{
    public const int Low = 0, High = 1, Unknown = 2;
    public const int CodesPerWire = 4;

    public Change(long ticks, int wire, int level)
        : this(ticks, (wire * CodesPerWire) + level)
    {
    }

    /// <summary>An index into <see cref="ReadPass.Signals"/>.</summary>
    public int Wire => (int)((uint)Code / CodesPerWire);

    public int Level => (int)((uint)Code % CodesPerWire);
}
