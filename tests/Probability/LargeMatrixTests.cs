using EnergyMesh.Probability.Engine;

namespace EnergyMesh.Probability.Tests;

public sealed class LargeMatrixTests
{
    [Fact]
    public void The_sum_of_many_equally_correlated_components_has_its_closed_form()
    {
        const int N = 1_001;
        double[] matrix = [.. Enumerable.Range(0, N * N).Select(i => i / N == i % N ? 1 : 0.5)];
        var deviation = Math.Sqrt(N + (0.5 * N * (N - 1)));
        var cancellation = TestContext.Current.CancellationToken;

        var sum = Gaussian.Dense(new double[N], matrix).Transform([.. Enumerable.Repeat(1.0, N)], cancellation);

        Assert.Equal(0.8413447460685429, sum.Probability([], [deviation], null, cancellation).Value, 1e-10);
    }
}
