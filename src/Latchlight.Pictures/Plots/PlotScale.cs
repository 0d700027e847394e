namespace Latchlight.Pictures;

/// <summary>Maps one axis's values to pixels, with round ticks.</summary>
internal sealed class PlotScale
{
    private const int MostSteps = 7;

    private readonly double _least, _most, _step, _from, _to;

    /// <summary>A scale that holds all these values, with its low end at one pixel and its high end at another.</summary>
    public PlotScale(IReadOnlyCollection<double> values, double from, double to)
    {
        (double least, double most) = (values.Min(), values.Max());
        double margin = most > least ? (most - least) * 0.08 : 1;

        // A quantity that starts at zero stands on the axis; anything else keeps clear of the frame.
        (least, most) = (least == 0 ? 0 : least - margin, most + margin);
        double decade = Math.Pow(10, Math.Floor(Math.Log10((most - least) / MostSteps)));
        _step = new[] { decade, 2 * decade, 5 * decade, 10 * decade }.First(step => (most - least) / step <= MostSteps);
        (_least, _most, _from, _to) = (least, most, from, to);
    }

    public IEnumerable<double> Ticks
    {
        get
        {
            for (long tick = (long)Math.Ceiling(_least / _step); tick * _step <= _most; tick++)
                yield return tick * _step;
        }
    }

    public double this[double value] => _from + ((_to - _from) * (value - _least) / (_most - _least));
}
