namespace Latchlight.Pictures;

/// <summary>Maps one axis's values to pixels, with round ticks.</summary>
internal sealed class PlotScale
{
    private const int MaxSteps = 7;

    private readonly double _min, _max, _step, _from, _to;

    /// <summary>A scale that holds all these values, with its low end at one pixel and its high end at another.</summary>
    public PlotScale(IReadOnlyCollection<double> values, double from, double to)
    {
        (double min, double max) = (values.Min(), values.Max());
        double margin = max > min ? (max - min) * 0.08 : 1;

        // A quantity that starts at zero stands on the axis; anything else keeps clear of the frame.
        (min, max) = (min == 0 ? 0 : min - margin, max + margin);
        double decade = Math.Pow(10, Math.Floor(Math.Log10((max - min) / MaxSteps)));
        _step = new[] { decade, 2 * decade, 5 * decade, 10 * decade }.First(step => (max - min) / step <= MaxSteps);
        _min = min;
        _max = max;
        _from = from;
        _to = to;
    }

    public IEnumerable<double> Ticks
    {
        get
        {
            for (long tick = (long)Math.Ceiling(_min / _step); tick * _step <= _max; tick++)
                yield return tick * _step;
        }
    }

    public double this[double value] => _from + ((_to - _from) * (value - _min) / (_max - _min));
}
