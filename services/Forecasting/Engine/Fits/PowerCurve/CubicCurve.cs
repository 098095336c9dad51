namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>A measured speed and power, with its place in the study.</summary>
internal readonly record struct Pair(int Index, double Speed, double PowerMw)
{
    public double Cube => Speed * Speed * Speed;
}

/// <summary>The power curve min(c v³, a).</summary>
internal readonly record struct CubicCurve(double Coefficient, double RatedMw)
{
    public double RatedSpeed => Math.Cbrt(RatedMw / Coefficient);

    /// <summary>
    /// The curve of least squared error, exactly. While its knee stays between two neighbouring speeds, the error is a
    /// convex quadratic in c and a. Its minimum is then where each part fits its own pairs, or on one of the two
    /// speeds. Running sums give those for every gap in one pass.
    /// </summary>
    /// <param name="pairs">By rising speed.</param>
    /// <param name="ratedMw">a, if it is not to be fitted.</param>
    public static CubicCurve Fit(IReadOnlyList<Pair> pairs, double? ratedMw)
    {
        var (best, least) = (default(CubicCurve), double.PositiveInfinity);
        var (squares, products, powerAbove) = (0.0, 0.0, pairs.Sum(pair => pair.PowerMw));
        foreach (var (i, pair) in pairs.Index())
        {
            squares += pair.Cube * pair.Cube;
            products += pair.Cube * pair.PowerMw;
            powerAbove -= pair.PowerMw;
            var countAbove = pairs.Count - 1.0 - i;
            var (knee, next) = (pair.Cube, countAbove > 0 ? pairs[i + 1].Cube : double.PositiveInfinity);
            var onKnee = (products + (knee * powerAbove)) / (squares + (knee * knee * countAbove));
            var apart = new CubicCurve(products / squares, ratedMw ?? (powerAbove / countAbove));
            Try(ratedMw is { } given ? new(given / knee, given) : new(onKnee, onKnee * knee));
            if (apart.RatedMw / apart.Coefficient is var bend && bend >= knee && bend <= next)
            {
                Try(apart);
            }

            void Try(CubicCurve curve)
            {
                // The squared error, less the sum of the squared powers.
                var (c, a) = curve;
                var error = (c * ((c * squares) - (2 * products))) + (a * ((a * countAbove) - (2 * powerAbove)));
                (best, least) = c > 0 && a > 0 && error < least ? (curve, error) : (best, least);
            }
        }

        return best;
    }

    public double PowerAt(Pair pair) => Math.Min(Coefficient * pair.Cube, RatedMw);
}
