namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>A concave, piecewise linear profit as a function of the level. Every operation works in place.</summary>
internal sealed class LevelCurve(Reservoir reservoir)
{
    // The pieces in use are pieces[first..end], by falling slope. Each ends where the next begins.
    private Piece[] pieces = new Piece[32];
    private int first;
    private int end;
    private double highest;

    /// <summary>The profit at the lowest level.</summary>
    public double LowestValue { get; private set; }

    /// <summary>Allows one level only, at no profit.</summary>
    public void Reset(double level) => (first, end, highest, LowestValue) = (0, 0, level, 0);

    public void CopyFrom(LevelCurve other)
    {
        (first, end) = (0, 0);
        Reserve(other.end - other.first);
        other.pieces.AsSpan(other.first..other.end).CopyTo(pieces);
        (end, highest, LowestValue) = (other.end - other.first, other.highest, other.LowestValue);
    }

    /// <summary>
    /// Puts a period in front: f(x) becomes the greatest f(x - y) + (the profit of releasing y). That profit has one
    /// piece for the pumps and one for the turbines, and the two are merged in by slope.
    /// </summary>
    /// <returns>
    /// The old levels at which the pieces went in. It pays to fill up to the first, and to drain down to the second.
    /// </returns>
    public (double FillTo, double DrainTo) AddPeriod(double weight)
    {
        Reserve(2);
        var (rise, fall, pumping) = (reservoir.MaxRise, reservoir.MaxFall, weight * reservoir.PumpingRatio);
        var (steep, steepLength, flat, flatLength) =
            pumping < weight ? (weight, fall, pumping, rise) : (pumping, rise, weight, fall);
        var (all, start, read) = (pieces, first, end - 1);
        end += (rise > 0 ? 1 : 0) + (fall > 0 ? 1 : 0);
        var (write, edge, between) = (end - 1, highest, steepLength - rise);
        for (; read >= start && all[read].Slope < flat; read--)
        {
            edge = all[read].From;
            all[write--] = new Piece(edge + fall, all[read].Slope);
        }

        var drainTo = edge;
        if (flatLength > 0)
        {
            all[write--] = new Piece(edge + between, flat);
        }

        for (; read >= start && all[read].Slope <= steep; read--)
        {
            edge = all[read].From;
            all[write--] = new Piece(edge + between, all[read].Slope);
        }

        if (steepLength > 0)
        {
            all[write] = new Piece(edge - rise, steep);
        }

        foreach (ref var piece in all.AsSpan(start, read + 1 - start))
        {
            piece.From -= rise;
        }

        highest += fall;
        LowestValue -= pumping * rise;
        return (edge, drainTo);
    }

    /// <summary>Keeps the part between two levels, which must lie within the curve.</summary>
    public void Clip(double lower, double upper)
    {
        var (all, start, stop, value) = (pieces, first, end, LowestValue);
        for (; start < stop; start++)
        {
            ref var piece = ref all[start];
            var to = start + 1 < stop ? all[start + 1].From : highest;
            value += piece.Slope * (double.MinNative(to, lower) - piece.From);
            if (to > lower + reservoir.Resolution)
            {
                piece.From = lower;
                break;
            }
        }

        while (stop > start && all[stop - 1].From >= upper - reservoir.Resolution)
        {
            stop--;
        }

        (first, end, highest, LowestValue) = (start, stop, upper, value);
    }

    /// <summary>Adds a curve over the same levels. Corners that differ only by rounding become one.</summary>
    public void Add(LevelCurve other)
    {
        var (theirs, theirFirst, j) = (other.pieces, other.first, other.end - 1);
        Reserve(j + 1 - theirFirst);
        var (ours, ourFirst, i, resolution) = (pieces, first, end - 1, reservoir.Resolution);
        end += j + 1 - theirFirst;
        var write = end;
        while (i >= ourFirst && j >= theirFirst)
        {
            var (our, their) = (ours[i], theirs[j]);
            ours[--write] = new Piece(double.MaxNative(our.From, their.From), our.Slope + their.Slope);
            i -= our.From >= their.From - resolution ? 1 : 0;
            j -= their.From >= our.From - resolution ? 1 : 0;
        }

        first = write;
        LowestValue += other.LowestValue;
    }

    private void Reserve(int extra)
    {
        if (end + extra > pieces.Length)
        {
            MoveToFront(extra);
        }
    }

    private void MoveToFront(int extra)
    {
        var count = end - first;
        var target = 2 * (count + extra) > pieces.Length ? new Piece[3 * (count + extra)] : pieces;
        Array.Copy(pieces, first, target, 0, count);
        (pieces, first, end) = (target, 0, count);
    }

    private record struct Piece(double From, double Slope);
}
