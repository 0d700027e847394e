namespace Latchlight.Parts;

/// <summary>A datasheet's graph, as straight lines between points read off it. The ends run on at their last slope.</summary>
internal sealed class Curve(params (double X, double Y)[] points)
{
    public double At(double x)
    {
        int next = 1;
        while (next < points.Length - 1 && points[next].X < x)
            next++;
        ((double x0, double y0), (double x1, double y1)) = (points[next - 1], points[next]);
        return y0 + ((y1 - y0) * (x - x0) / (x1 - x0));
    }

    public bool Covers(double x) => x >= points[0].X && x <= points[^1].X;

    /// <summary>The same rising curve, read from Y to X.</summary>
    public Curve Inverse() => new([.. points.Select(point => (point.Y, point.X))]);
}
