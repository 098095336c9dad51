using System.Runtime.InteropServices;

namespace EnergyMesh.Optimization;

/// <summary>A stretch over which a function is linear.</summary>
public readonly record struct Piece(double Length, double Slope);

/// <summary>
/// A concave, piecewise linear function on an interval, up to a constant: its pieces by falling slope. That is all a
/// dynamic program over one store needs for its decisions.
/// </summary>
public sealed class ConcaveFunction
{
    private readonly Piece[] pieces;

    /// <param name="start">The lower end of the interval.</param>
    /// <param name="pieces">By falling slope. Empty ones are dropped, and equal slopes are joined.</param>
    public ConcaveFunction(double start, params ReadOnlySpan<Piece> pieces)
    {
        var joined = pieces.Length <= 256 ? stackalloc Piece[pieces.Length] : new Piece[pieces.Length];
        var count = 0;
        (Start, End) = (start, start);
        foreach (var piece in pieces)
        {
            if (piece.Length > 0)
            {
                var continues = count > 0 && joined[count - 1].Slope == piece.Slope;
                count += continues ? 0 : 1;
                joined[count - 1] = piece with { Length = piece.Length + (continues ? joined[count - 1].Length : 0) };
                End += piece.Length;
            }
        }

        this.pieces = joined[..count].ToArray();
    }

    public double Start { get; }

    public double End { get; }

    public ReadOnlySpan<Piece> Pieces => pieces;

    /// <summary>The slope just above x: +∞ below the interval, and -∞ from its end on.</summary>
    public double SlopeAbove(double x)
    {
        if (x < Start)
        {
            return double.PositiveInfinity;
        }

        var end = Start;
        foreach (var piece in pieces)
        {
            end += piece.Length;
            if (x < end)
            {
                return piece.Slope;
            }
        }

        return double.NegativeInfinity;
    }

    /// <summary>The last point up to which the slope is at least this.</summary>
    public double LastWithSlope(double slope)
    {
        var end = Start;
        foreach (var piece in pieces)
        {
            end += piece.Slope >= slope ? piece.Length : 0;
        }

        return end;
    }

    /// <summary>The sum of two functions, where their intervals overlap.</summary>
    public ConcaveFunction Plus(ConcaveFunction other)
    {
        var sum = new List<Piece>(pieces.Length + other.pieces.Length);
        var start = Math.Max(Start, other.Start);
        var (position, myStart, theirStart) = (start, Start, other.Start);
        for (int mine = 0, theirs = 0; mine < pieces.Length && theirs < other.pieces.Length;)
        {
            var (myEnd, theirEnd) = (myStart + pieces[mine].Length, theirStart + other.pieces[theirs].Length);
            var end = Math.Max(position, Math.Min(myEnd, theirEnd));
            sum.Add(new Piece(end - position, pieces[mine].Slope + other.pieces[theirs].Slope));
            position = end;
            (mine, myStart) = myEnd <= theirEnd ? (mine + 1, myEnd) : (mine, myStart);
            (theirs, theirStart) = theirEnd <= myEnd ? (theirs + 1, theirEnd) : (theirs, theirStart);
        }

        return new ConcaveFunction(start, CollectionsMarshal.AsSpan(sum));
    }

    /// <summary>Replaces each run of pieces whose slopes differ by less than a share with its chord.</summary>
    public ConcaveFunction Coarsen(double share)
    {
        var chords = new List<Piece>();
        for (var k = 0; k < pieces.Length;)
        {
            var (length, rise, least) = (0.0, 0.0, pieces[k].Slope - (share * Math.Abs(pieces[k].Slope)));
            for (; k < pieces.Length && pieces[k].Slope >= least; k++)
            {
                (length, rise) = (length + pieces[k].Length, rise + (pieces[k].Length * pieces[k].Slope));
            }

            chords.Add(new Piece(length, rise / length));
        }

        return new ConcaveFunction(Start, CollectionsMarshal.AsSpan(chords));
    }

    /// <summary>The function x ↦ max over u + v = x of f(u) + g(v), within limits. It merges the pieces.</summary>
    public ConcaveFunction Convolve(ConcaveFunction other, Limits within)
    {
        var count = pieces.Length + other.pieces.Length;
        var merged = count <= 256 ? stackalloc Piece[count] : new Piece[count];
        var position = Start + other.Start;
        for (int k = 0, mine = 0, theirs = 0; k < count; k++)
        {
            var takeMine = theirs == other.pieces.Length
                || (mine < pieces.Length && pieces[mine].Slope >= other.pieces[theirs].Slope);
            var piece = takeMine ? pieces[mine++] : other.pieces[theirs++];
            merged[k] = piece with { Length = within.Clamp(position + piece.Length) - within.Clamp(position) };
            position += piece.Length;
        }

        return new ConcaveFunction(within.Clamp(Start + other.Start), merged);
    }
}
