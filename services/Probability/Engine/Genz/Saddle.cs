using EnergyMesh.Probability.Engine.Vectors;

namespace EnergyMesh.Probability.Engine.Genz;

/// <summary>The saddle point of Botev's minimax tilting: the shifts that make the largest weight least.</summary>
/// <remarks>
/// With z = A y the values of the constraints, the point maximises the concave function
/// <code>
/// -|y|²/2 + Σ θ[k] g[k](z[k]),    g(z) = min over c of (c - z)²/2 + log(Φ(b - c) - Φ(a - c)).
/// </code>
/// Each g is a barrier at its limits a and b. A normal with the centre c, truncated to them, has the mean z, and with
/// its variance V, g' = z - c and g'' = 1 - 1/V. Newton's method moves y and the centres together, as a primal-dual
/// interior-point method does, so it needs no feasible start. The constraints of one variable share θ = 1 equally.
/// </remarks>
internal sealed class Saddle
{
    private const int MaxIterations = 120;
    private const double Tolerance = 1e-6;

    /// <summary>A limit this far out counts as infinite, so a region that lies beyond it counts as empty.</summary>
    private const double FarthestRegion = 1e6;

    private readonly Constraint[] constraints;
    private readonly Interval[] limits;
    private readonly double[] shares;
    private readonly double[] centres;
    private readonly Truncation[] moments;

    /// <summary>Finds the point for limits that are multiplied by a radius.</summary>
    public Saddle(IReadOnlyList<Variable> variables, double radius, CancellationToken cancellation)
    {
        constraints = [.. variables.SelectMany(variable => variable.Constraints)];
        limits = [.. constraints.Select(constraint => constraint.Limits.Times(radius))];
        shares = [.. constraints.Select(constraint => 1.0 / variables[constraint.Variable].Constraints.Length)];
        centres = new double[constraints.Length];
        moments = [.. limits.Select(interval => ScalarNormal.Truncate(interval, 0))];
        Point = new double[variables.Count];
        var system = new NewtonSystem(constraints, variables.Count);
        for (var iteration = 0; iteration < MaxIterations && !IsFound && !IsEmpty; iteration++)
        {
            if (!MovePoint(system, cancellation))
            {
                break;
            }

            IsFound = MoveCentres() < Tolerance;
            IsEmpty = !IsFound && constraints.Length > variables.Count && ProvesEmpty();
        }
    }

    public double[] Point { get; }

    public bool IsFound { get; }

    /// <summary>Whether the search proved that no point meets all the constraints.</summary>
    public bool IsEmpty { get; }

    /// <summary>μ[i] = Σ θ g' loading[i], over the constraints of later variables.</summary>
    public double[] Shifts()
    {
        var shifts = new double[Point.Length];
        for (var k = 0; k < constraints.Length; k++)
        {
            Dense.AddScaled(constraints[k].Loadings, shares[k] * moments[k].Pull, shifts);
        }

        return shifts;
    }

    /// <summary>The derivative of the maximum in log r, if all limits are multiplied by r.</summary>
    public double SlopeInLogRadius() => Enumerable.Range(0, constraints.Length)
        .Sum(k => shares[k] * (1 - moments[k].Variance - (moments[k].Pull * moments[k].Mean)));

    /// <summary>The components, from the one whose limit is nearest to the point.</summary>
    public IEnumerable<int> ComponentsBySlack() => constraints.Zip(limits)
        .OrderBy(each =>
        {
            var room = each.Second.Minus(each.First.At(Point));
            return Math.Min(-room.Lower, room.Upper) / Math.Abs(each.First.Scale);
        })
        .Select(each => each.First.Component);

    /// <summary>V, kept from 0. A narrow interval then acts as an equation in an augmented Lagrangian.</summary>
    private double Variance(int k) => Math.Max(moments[k].Variance, limits[k].Width < 1e-4 ? 1e-9 : 1e-20);

    /// <summary>Returns false, and stays, if rounding has ruined the step.</summary>
    private bool MovePoint(NewtonSystem system, CancellationToken cancellation)
    {
        var curvatures = new double[constraints.Length];
        var step = Array.ConvertAll(Point, value => -value);
        for (var k = 0; k < constraints.Length; k++)
        {
            curvatures[k] = shares[k] * ((1 / Variance(k)) - 1);
            var gap = moments[k].Mean - constraints[k].At(Point);
            constraints[k].AddTo(step, (shares[k] * moments[k].Pull) + (curvatures[k] * gap));
        }

        system.Solve(curvatures, step, cancellation);
        var isSound = Array.TrueForAll(step, value => Math.Abs(value) < 1e30);
        if (isSound)
        {
            Dense.AddScaled(step, 1, Point);
        }

        return isSound;
    }

    /// <summary>Returns the largest gap between a mean and its constraint's value, in standard deviations.</summary>
    private double MoveCentres()
    {
        var largest = 0.0;
        var size = Math.Sqrt(Dense.Dot(Point, Point));
        for (var k = 0; k < constraints.Length; k++)
        {
            var (_, mean, pull, _) = moments[k];
            var gap = constraints[k].At(Point) - mean;
            var rounding = 1e-14 * (Math.Abs(mean) + size);
            largest = Math.Max(largest, (Math.Abs(gap) - rounding) / Math.Sqrt(Variance(k)));

            // A strong pull is a multiplier. A full step could square it, or take it to 0 and forget the limit.
            var isReleased = gap * pull > 0 && Math.Abs(pull) > 3;
            var longest = isReleased ? 0.9 * Math.Abs(pull) : (4 * (Math.Abs(pull) + 1)) + Math.Abs(gap);
            centres[k] += Math.Clamp(gap / Variance(k), -longest, longest);
            moments[k] = ScalarNormal.Truncate(limits[k], centres[k]);
        }

        return largest;
    }

    /// <summary>
    /// Farkas's lemma, with the pulls as multipliers λ: every point in the region has (Aᵀλ)·y ≥ λ·limits, which puts
    /// it at least λ·limits / |Aᵀλ| from the origin.
    /// </summary>
    private bool ProvesEmpty()
    {
        var normal = new double[Point.Length];
        var (level, rounding) = (0.0, 0.0);
        for (var k = 0; k < constraints.Length; k++)
        {
            var multiplier = shares[k] * moments[k].Pull;
            var limit = multiplier > 0 ? limits[k].Lower : limits[k].Upper;
            if (double.IsFinite(limit))
            {
                constraints[k].AddTo(normal, multiplier);
                level += multiplier * limit;
                rounding += 1e-13 * Math.Abs(multiplier * limit);
            }
        }

        return level - rounding > FarthestRegion * Math.Sqrt(Dense.Dot(normal, normal));
    }
}
