using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>The minimiser of a weighted sum of variance and surplus.</summary>
/// <param name="Shares">Of the total.</param>
/// <param name="Variance">Of the yearly mean production, per MW built.</param>
/// <param name="Surplus">By the model that was used.</param>
/// <param name="Price">The variance that a unit of surplus was worth.</param>
/// <param name="Bound">Where the sum is convex, no shares make it less than this.</param>
internal sealed record Allocation(double[] Shares, double Variance, double Surplus, double Price, double Bound);

/// <summary>Divides a total among the assets, by Newton's method over their <see cref="Budget"/>.</summary>
internal sealed class Allocator
{
    private const int MaxIterations = 200;
    private const double ExactTolerance = 1e-10;
    private const double SampledTolerance = 1e-5;
    private const double Rounding = 1e-14;

    private readonly IReadOnlyList<PortfolioAsset> assets;
    private readonly Moments annual;
    private readonly double total;
    private readonly ProgressTracker tracker;
    private readonly CancellationToken cancellation;
    private readonly Budget budget;
    private readonly int n;
    private readonly double[] hessian;

    public Allocator(
        IReadOnlyList<PortfolioAsset> assets,
        Year year,
        double total,
        ProgressTracker tracker,
        CancellationToken cancellation)
    {
        (this.assets, this.total, this.tracker, this.cancellation) = (assets, total, tracker, cancellation);
        (annual, n, hessian) = (year.Annual, assets.Count, new double[assets.Count * assets.Count]);
        budget = new Budget(
            [.. assets.Select(asset => asset.MinCapacityMw / total)],
            [.. assets.Select(asset => Math.Min(1, asset.MaxCapacityMw / total))]);
        Tolerance = year.Periods.Length == 1 ? ExactTolerance : SampledTolerance;
        double[] variances = [.. Enumerable.Range(0, n).Select(i => annual.Row(i)[i])];
        NegligibleVariance = 1e-13 * variances.Max();
        Calmest = Minimise(budget.Cheapest(variances), model: null, care: 1, price: 0);
    }

    /// <summary>The relative gap at which a search ends.</summary>
    public double Tolerance { get; }

    /// <summary>What rounding may add to a variance.</summary>
    public double NegligibleVariance { get; }

    /// <summary>The least variance, whatever the demand.</summary>
    public Allocation Calmest { get; }

    /// <summary>The largest surplus, whatever the variance.</summary>
    public Allocation Firmest(SurplusModel model, double[] start) =>
        Minimise(start, model, care: 0, price: 1) with { Price = double.PositiveInfinity };

    /// <summary>The least variance less price × surplus, which is the Lagrangian.</summary>
    public Allocation Priced(SurplusModel model, double price, double[] start) =>
        Minimise(start, model, care: 1, price);

    public double VarianceOf(double[] shares) => annual.VarianceOf(shares);

    /// <summary>Capacities in MW. One that is within rounding of a limit is put on it.</summary>
    public double[] CapacitiesOf(double[] shares) => [.. assets.Select((asset, i) =>
        (shares[i] * total) - asset.MinCapacityMw < 1e-13 * total ? asset.MinCapacityMw
        : asset.MaxCapacityMw - (shares[i] * total) < 1e-13 * total ? asset.MaxCapacityMw
        : shares[i] * total)];

    private Allocation Minimise(double[] start, SurplusModel? model, double care, double price)
    {
        var (current, tolerance) = (Evaluate(start), 0.1 * (model is null ? ExactTolerance : Tolerance));
        for (var iteration = 0; ; iteration++)
        {
            // A convex function lies above its tangent, whose least value is at a vertex.
            var gap = Math.Max(0, -current.SlopeTo(budget.Cheapest(current.Gradient)));
            var size = (care * current.Variance) + ((1 - care) * current.Size);
            var isDone = gap <= (tolerance * size) + (10 * Rounding * current.Size) || iteration == MaxIterations;
            if (isDone || Descend(current) is not { } next)
            {
                return new Allocation(current.Shares, current.Variance, current.Surplus, price, current.Value - gap);
            }

            current = next;
        }

        Trial? Descend(Trial from)
        {
            tracker.Step(null);
            var target = budget.Minimise(from.Shares, from.Gradient, Hessian(from.Curved, care, price));
            var (slope, moved) = (from.SlopeTo(target), TensorPrimitives.Distance<double>(target, from.Shares));
            for (var length = 1.0; length * moved > Rounding; length /= 2)
            {
                var trial = Evaluate(length == 1 ? target : Blend.Of(from.Shares, target, length));
                if (trial.Value <= from.Value + (0.1 * length * slope) + (Rounding * from.Size))
                {
                    return trial;
                }
            }

            return null;
        }

        Trial Evaluate(double[] shares)
        {
            cancellation.ThrowIfCancellationRequested();
            var gradient = new double[n];
            var variance = annual.VarianceOf(shares, gradient);
            TensorPrimitives.Multiply(gradient, 2 * care, gradient);
            var size = Math.Abs(TensorPrimitives.MaxMagnitude<double>(gradient)) + (care * NegligibleVariance);
            if (model is null)
            {
                return new Trial(shares, variance, 0, variance, gradient, size, Curved: null);
            }

            var (surplus, rise, curved) = model.At(shares);
            TensorPrimitives.MultiplyAdd(rise.AsSpan(0, n), -price, gradient, gradient);
            size += price * (Math.Abs(surplus) + Math.Abs(TensorPrimitives.MaxMagnitude<double>(rise.AsSpan(0, n))));
            return new Trial(shares, variance, surplus, (care * variance) - (price * surplus), gradient, size, curved);
        }
    }

    private double[] Hessian(Surplus? curved, double care, double price)
    {
        for (var i = 0; i < n; i++)
        {
            TensorPrimitives.Multiply(annual.Row(i)[..n], 2 * care, hessian.AsSpan(i * n, n));
        }

        curved?.AddCurvature(price, hessian, n);
        for (var i = 0; i < n; i++)
        {
            for (var j = 0; j < i; j++)
            {
                hessian[(j * n) + i] = hessian[(i * n) + j];
            }
        }

        return hessian;
    }

    // Size is that of the terms in the value, and so tells its rounding error.
    private sealed record Trial(
        double[] Shares, double Variance, double Surplus, double Value, double[] Gradient, double Size, Surplus? Curved)
    {
        public double SlopeTo(double[] other) => Gradient.Select((slope, i) => slope * (other[i] - Shares[i])).Sum();
    }
}
