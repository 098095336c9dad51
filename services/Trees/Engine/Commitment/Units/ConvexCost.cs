namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>
/// A convex, piecewise linear cost of a unit's output, on an interval that may be one point. Unlike
/// <see cref="Optimization.ConcaveFunction"/> it keeps its values and is changed in place, because one evaluation of
/// the dual function takes about a million steps on such costs.
/// </summary>
internal sealed class ConvexCost
{
    private double[] breakpoints = new double[16];
    private double[] slopes = new double[16];
    private double[] nextBreakpoints = new double[16];
    private double[] nextSlopes = new double[16];
    private int pieceCount;
    private double firstValue;

    /// <summary>Becomes a cost that allows only one output.</summary>
    public void SetPoint(double output, double value)
    {
        pieceCount = 0;
        breakpoints[0] = output;
        firstValue = value;
    }

    public void CopyFrom(ConvexCost other)
    {
        Reserve(other.pieceCount);
        pieceCount = other.pieceCount;
        firstValue = other.firstValue;
        other.breakpoints.AsSpan(0, pieceCount + 1).CopyTo(breakpoints);
        other.slopes.AsSpan(0, pieceCount).CopyTo(slopes);
    }

    /// <summary>The lowest output of least cost, and that cost.</summary>
    public (double Output, double Value) Minimum()
    {
        var value = firstValue;
        var k = 0;
        for (; k < pieceCount && slopes[k] < 0; k++)
        {
            value += slopes[k] * (breakpoints[k + 1] - breakpoints[k]);
        }

        return (breakpoints[k], value);
    }

    /// <summary>Adds a convex function of the outputs from 0 upwards. Its last piece has no end.</summary>
    /// <param name="valueAtZero">Its value at 0.</param>
    /// <param name="starts">Where each of its pieces starts. The first starts at 0.</param>
    /// <param name="addedSlopes">The slope of each piece.</param>
    public void Add(double valueAtZero, ReadOnlySpan<double> starts, ReadOnlySpan<double> addedSlopes)
    {
        Reserve(pieceCount + addedSlopes.Length);
        var position = breakpoints[0];
        var last = addedSlopes.Length - 1;
        var j = 0;
        firstValue += valueAtZero;
        for (; j < last && starts[j + 1] <= position; j++)
        {
            firstValue += addedSlopes[j] * (starts[j + 1] - starts[j]);
        }

        firstValue += addedSlopes[j] * (position - starts[j]);
        nextBreakpoints[0] = position;
        var count = 0;
        for (var k = 0; k < pieceCount;)
        {
            var addedEnd = j < last ? starts[j + 1] : double.PositiveInfinity;
            position = double.MinNative(breakpoints[k + 1], addedEnd);
            nextSlopes[count] = slopes[k] + addedSlopes[j];
            nextBreakpoints[++count] = position;
            k += breakpoints[k + 1] <= position ? 1 : 0;
            j += addedEnd <= position ? 1 : 0;
        }

        Swap(count);
    }

    /// <summary>
    /// Becomes the least cost from which each output of the next period can be reached. The falling part moves down by
    /// one ramp and the rising part up by one, with a flat piece between them.
    /// </summary>
    /// <returns>False if no output from 0 to the cap can be reached. The cost is then undefined.</returns>
    public bool Ramp(double up, double down, double cap, double rounding)
    {
        var position = breakpoints[0] - down;
        if (position > cap + rounding)
        {
            return false;
        }

        Reserve(pieceCount + 1);
        nextBreakpoints[0] = double.ClampNative(position, 0, cap);
        var count = 0;
        var k = 0;
        for (; k < pieceCount && slopes[k] < 0; k++)
        {
            Extend(breakpoints[k + 1] - down, slopes[k]);
        }

        Extend(breakpoints[k] + up, 0);
        for (; k < pieceCount; k++)
        {
            Extend(breakpoints[k + 1] + up, slopes[k]);
        }

        Swap(count);
        return true;

        void Extend(double end, double slope)
        {
            firstValue += position < 0 ? slope * (double.MinNative(end, 0) - position) : 0;
            position = end;
            if (double.MinNative(end, cap) is var clipped && clipped > nextBreakpoints[count])
            {
                nextSlopes[count] = slope;
                nextBreakpoints[++count] = clipped;
            }
        }
    }

    /// <summary>Whether it allows every output that another cost allows, and is nowhere dearer.</summary>
    public bool Dominates(ConvexCost other)
    {
        var position = other.breakpoints[0];
        if (breakpoints[0] > position || breakpoints[pieceCount] < other.breakpoints[other.pieceCount])
        {
            return false;
        }

        var excess = firstValue - other.firstValue;
        var k = 0;
        for (; k < pieceCount && breakpoints[k + 1] <= position; k++)
        {
            excess += slopes[k] * (breakpoints[k + 1] - breakpoints[k]);
        }

        excess += k < pieceCount ? slopes[k] * (position - breakpoints[k]) : 0;
        for (var j = 0; j < other.pieceCount && excess <= 0;)
        {
            var end = double.MinNative(breakpoints[k + 1], other.breakpoints[j + 1]);
            excess += (slopes[k] - other.slopes[j]) * (end - position);
            position = end;
            k += breakpoints[k + 1] <= end ? 1 : 0;
            j += other.breakpoints[j + 1] <= end ? 1 : 0;
        }

        return excess <= 0;
    }

    private void Swap(int count)
    {
        (breakpoints, nextBreakpoints) = (nextBreakpoints, breakpoints);
        (slopes, nextSlopes) = (nextSlopes, slopes);
        pieceCount = count;
    }

    private void Reserve(int pieces)
    {
        if (pieces >= slopes.Length)
        {
            Array.Resize(ref breakpoints, 2 * pieces);
            Array.Resize(ref slopes, 2 * pieces);
            nextBreakpoints = new double[2 * pieces];
            nextSlopes = new double[2 * pieces];
        }
    }
}
