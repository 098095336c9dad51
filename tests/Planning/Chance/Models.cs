using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Tests.Chance;

/// <summary>Small Gaussian studies. Variables are x0, x1 and so on, and quantities q0, q1 and so on.</summary>
internal static class Models
{
    public static double Phi(double z) => Normal.CDF(0, 1, z);

    public static double Quantile(double probability) => Normal.InvCDF(0, 1, probability);

    public static LinearTerm X(int j, double coefficient = 1) =>
        new() { Variable = $"x{j}", Coefficient = coefficient };

    public static LinearTerm Q(int i, double coefficient = 1) => new() { Random = $"q{i}", Coefficient = coefficient };

    public static LinearTerm QX(int i, int j, double coefficient = 1) =>
        new(X(j, coefficient)) { Random = $"q{i}" };

    public static LinearRow AtLeast(double lower, params IEnumerable<LinearTerm> terms) =>
        new() { Lower = lower, Terms = { terms } };

    public static LinearRow AtMost(double upper, params IEnumerable<LinearTerm> terms) =>
        new() { Upper = upper, Terms = { terms } };

    public static ChanceConstrainedStudy Study(
        double reliability,
        double[] costs,
        double[] mean,
        Func<int, int, double> covariance,
        IEnumerable<LinearRow> rows)
    {
        var quantities = Enumerable.Range(0, mean.Length).ToList();
        return new ChanceConstrainedStudy
        {
            Variables = { costs.Select((cost, j) => new DecisionVariable { Name = $"x{j}", Cost = cost }) },
            ChanceConstraints = { new ChanceConstraint { Reliability = reliability, Rows = { rows } } },
            Uncertainty = new Uncertainty
            {
                Names = { quantities.Select(i => $"q{i}") },
                Gaussian = new GaussianDistribution
                {
                    Mean = { mean },
                    Dense = new() { Values = { quantities.SelectMany(i => quantities.Select(j => covariance(i, j))) } },
                },
            },
            Options = new ChanceOptions(),
        };
    }

    /// <summary>Each variable covers a demand of mean 5 and deviation 1. All have the same correlation.</summary>
    public static ChanceConstrainedStudy Cover(double reliability, double correlation, params double[] costs) => Study(
        reliability,
        costs,
        [.. costs.Select(_ => 5.0)],
        (i, j) => i == j ? 1 : correlation,
        costs.Select((_, j) => AtLeast(0, X(j), Q(j, -1))));

    /// <summary>The true reliability of a plan of <see cref="Cover"/>, as an integral over the common factor.</summary>
    public static double CoverReliability(double correlation, IEnumerable<double> values) => Integrate.GaussLegendre(
        common => values.Aggregate(
            Normal.PDF(0, 1, common),
            (product, x) => product * Phi((x - 5 - (Math.Sqrt(correlation) * common)) / Math.Sqrt(1 - correlation))),
        -8,
        8,
        256);

    public static ChanceConstrainedStudy By(this ChanceConstrainedStudy study, ChanceMethod method, double gap = 1e-3)
    {
        (study.Options.Method, study.Options.RelativeGap) = (method, gap);
        return study;
    }

    /// <summary>Rows with one or two limits, of any rank and in units of any size, within a budget.</summary>
    public static ChanceConstrainedStudy Random(int seed)
    {
        var random = new Random(seed);
        var (count, quantities, unit) = (random.Next(2, 9), random.Next(2, 7), Math.Pow(10, random.Next(-2, 6)));
        var rows = Enumerable.Range(0, random.Next(2, 7)).Select(i =>
        {
            var terms = Enumerable.Range(0, count).Select(j => X(j, j == i % count ? 1 : Draw(-0.1, 0.3)))
                .Concat(Enumerable.Range(0, quantities).Select(k => Q(k, Draw(-0.5, 1))));
            var row = AtLeast(unit * Draw(3, 5), terms);
            row.Upper = random.Next(3) == 0 ? row.Lower + (unit * Draw(5, 9)) : double.PositiveInfinity;
            return row;
        }).ToList();
        var study = Study(
            new[] { 0.3, 0.7, 0.9, 0.95 }[random.Next(4)],
            [.. Enumerable.Range(0, count).Select(_ => Draw(1, 10))],
            new double[quantities],
            (i, j) => unit * unit * (i == j ? 1 : 0.2),
            rows);
        study.Constraints.Add(AtMost(unit * count * Draw(4, 9), study.Variables.Select((_, j) => X(j))));
        return study;

        double Draw(double from, double to) => from + ((to - from) * random.NextDouble());
    }
}
