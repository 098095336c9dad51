using System.Numerics;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>Builds a generating vector component by component, to be good at every size 2^m at once.</summary>
/// <remarks>
/// The squared worst-case error of a lattice of N points is the mean over k of Π (1 + γ[j] ω(k z[j] / N)), less 1,
/// with ω(x) = 2π² (x² - x + 1/6). The odd numbers modulo 2^m are ±5^e. Listed by e, multiplying by a generator is
/// a rotation, and its error is a dot product, as in Cools, Kuo and Nuyens. Each size settles one more bit of e, so a
/// beam search from small sizes to large needs few of those products.
/// </remarks>
internal sealed class LatticeSearch
{
    /// <summary>No sample has fewer than 2^7 points for each shift.</summary>
    private const int FirstScoredLevel = 7;

    private const int LastLevel = 16;
    private const int BeamWidth = 16;

    /// <summary>The levels of 4, 8, 16... points, each with the points that it adds to the one before.</summary>
    private readonly Level[] levels = [.. Enumerable.Range(2, LastLevel - 1).Select(bits => new Level(bits))];

    /// <summary>The products at the points 0 and 1/2, which no choice of odd generators changes.</summary>
    private double originProduct = 1;
    private double halfProduct = 1;
    private int count;

    public uint Next()
    {
        // γ: later variables matter less, since the order puts the tightest limits first.
        count++;
        var weight = 0.1 / Math.Pow(count, 0.8);
        originProduct *= 1 + (weight * Omega(0));
        halfProduct *= 1 + (weight * Omega(0.5));

        var exponent = BestExponent(weight);
        foreach (var level in levels)
        {
            level.Include(exponent, weight);
        }

        // The bits that only larger lattices see are left to chance.
        var highBits = (uint)SplitMix.At(0, count) << (LastLevel - 2);
        return (uint)BigInteger.ModPow(5, highBits | (uint)exponent, 1L << 32);
    }

    private static double Omega(double x) => 2 * Math.PI * Math.PI * ((x * x) - x + (1.0 / 6));

    private int BestExponent(double weight)
    {
        List<Candidate> beam = [new(0, originProduct + halfProduct, 0)];
        foreach (var level in levels)
        {
            var extended = new List<Candidate>();
            foreach (var candidate in beam)
            {
                for (var e = candidate.Exponent; e < level.Length; e += Math.Max(level.Length / 2, 1))
                {
                    var sum = candidate.Sum + (2 * (level.ProductSum + (weight * level.Correlate(e))));
                    var squaredError = (sum / (1 << level.Bits)) - 1;
                    var score = level.Bits < FirstScoredLevel ? 0 : Math.Log(squaredError);
                    extended.Add(new Candidate(e, sum, candidate.Score + score));
                }
            }

            beam = [.. extended.OrderBy(candidate => candidate.Score).Take(BeamWidth)];
        }

        return beam[0].Exponent;
    }

    /// <summary>A generator 5^Exponent, its sum of products so far, and its sum of log errors so far.</summary>
    private sealed record Candidate(int Exponent, double Sum, double Score);

    /// <summary>The points 5^e / 2^Bits. Their mirror images have the same products.</summary>
    private sealed class Level
    {
        private readonly double[] products;

        /// <summary>ω at the points, twice over, so that every rotation is one span.</summary>
        private readonly double[] omegas;

        public Level(int bits)
        {
            Bits = bits;
            products = new double[Length];
            Array.Fill(products, 1);
            ProductSum = Length;
            omegas = new double[2 * Length];
            var size = 1 << bits;
            for (int e = 0, point = 1; e < omegas.Length; e++, point = point * 5 % size)
            {
                omegas[e] = Omega((double)point / size);
            }
        }

        public int Bits { get; }

        public int Length => 1 << (Bits - 2);

        public double ProductSum { get; private set; }

        /// <summary>Σ products[e] ω[e + exponent].</summary>
        /// <remarks>The search is over before the runtime would have optimised a library's dot product.</remarks>
        [MethodImpl(AggressiveOptimization)]
        public double Correlate(int exponent)
        {
            var sums = Vector<double>.Zero;
            var e = 0;
            for (; e + Vector<double>.Count <= products.Length; e += Vector<double>.Count)
            {
                sums += new Vector<double>(products, e) * new Vector<double>(omegas, e + exponent);
            }

            var sum = Vector.Sum(sums);
            for (; e < products.Length; e++)
            {
                sum += products[e] * omegas[e + exponent];
            }

            return sum;
        }

        /// <summary>Multiplies the factor of a chosen generator into the products.</summary>
        [MethodImpl(AggressiveOptimization)]
        public void Include(int exponent, double weight)
        {
            var rotated = omegas.AsSpan(exponent % Length, Length);
            var sum = 0.0;
            for (var e = 0; e < products.Length; e++)
            {
                products[e] *= 1 + (weight * rotated[e]);
                sum += products[e];
            }

            ProductSum = sum;
        }
    }
}
