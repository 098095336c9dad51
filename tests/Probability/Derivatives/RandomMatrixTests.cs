using EnergyMesh.Probability.Engine;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Probability.Tests.Derivatives;

/// <summary>Two units of random availability and a firm contract cover a random load in three periods.</summary>
public sealed class RandomMatrixTests
{
    private static readonly double[] Mean = [0.9, 0.8, 0.85, 0.7, 10];
    private static readonly double[] Deviations = [0.1, 0.15, 0.1, 0.2, 1];
    private static readonly Gaussian Supply = Gaussian.Markov(Mean, Deviations, Repeat(4, 0.6));
    private static readonly double[] Decision = [6, 5, 2, -1];
    private static readonly double[] Reserve = [0, -1, 0.5];

    private static readonly MatrixTerm[] Terms =
    [
        new(0, 0, 1, 0), new(0, 1, 1, 1), new(0, 2, 1), new(0, 3, 1, 4),
        new(1, 0, 1, 2), new(1, 1, 1, 3), new(1, 2, 0.5), new(1, 3, 1, 4),
        new(2, 0, 0.5, 0), new(2, 0, 0.5, 2), new(2, 2, 2), new(2, 3, 0.8, 4),
    ];

    [Fact]
    public void The_probability_is_the_share_of_simulated_matrices_that_meet_the_constraints()
    {
        const int Count = 100_000;
        var (normal, x, hits) = (new Normal(new Random(1)), new double[5], 0);
        for (var draw = 0; draw < Count; draw++)
        {
            var z = normal.Sample();
            for (var i = 0; i < 5; i++, z = (0.6 * z) + (0.8 * normal.Sample()))
            {
                x[i] = Mean[i] + (Deviations[i] * z);
            }

            var rows = new double[3];
            Array.ForEach(Terms, term =>
                rows[term.Row] += term.Coefficient * (term.Component is { } k ? x[k] : 1) * Decision[term.Column]);
            hits += rows.Zip(Reserve).All(row => row.First >= row.Second) ? 1 : 0;
        }

        Assert.Equal((double)hits / Count, Value(Decision), 0.005);
    }

    [Fact]
    public void The_gradient_in_the_decision_is_its_difference()
    {
        var found = Supply.RandomMatrix(Terms, Decision, Reserve, [], WithGradient, Token);

        Assert.All(Enumerable.Range(0, 4), k =>
            Assert.Equal(Oracles.Slope(Value, Decision, k), found.DecisionGradient[k], 1e-7));
    }

    [Fact]
    public void A_decision_of_zero_is_certain_or_impossible_and_has_no_slope()
    {
        var found = Supply.RandomMatrix(Terms, new double[4], [-1, -1, 0], [], WithGradient, Token);

        Assert.Equal(1, found.Probability.Value, 1e-13);
        Assert.Equal([0, 0, 0, 0], found.DecisionGradient);
        Assert.Equal(0, Value(new double[4]));
    }

    private static double Value(double[] decision) =>
        Supply.RandomMatrix(Terms, decision, Reserve, [], null, Token).Probability.Value;
}
