using EnergyMesh.Common.V1;
using EnergyMesh.Probability.V1;
using static EnergyMesh.Probability.Tests.Service.ProbabilityServer;

namespace EnergyMesh.Probability.Tests.Service;

public sealed class ResultTests(ProbabilityServer server) : IClassFixture<ProbabilityServer>
{
    private const string Orthant =
        "'distribution': {'mean': [0, 0, 0], 'dense': {'values': [1, 0.5, 0.4, 0.5, 1, 0.3, 0.4, 0.3, 1]}}," +
        "'lower': [0, 0, 0]";

    private const string Sampled =
        "'distribution': {'mean': [0, 0, 0, 0]," +
        "'dense': {'values': [2, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2]}}, 'lower': [0, 0, 0, 0]";

    [Theory]
    [InlineData("'dense': {'values': [4, 0, 0, 4]}")]
    [InlineData("'autoregressive': {'standardDeviation': 2, 'correlation': 0}")]
    [InlineData("'markov': {'standardDeviations': [2, 2], 'correlations': [0]}")]
    public async Task Each_form_of_a_covariance_gives_the_value_and_all_four_gradients(string covariance)
    {
        var result = await server.ComputeAsync(Study(
            $"'distribution': {{'mean': [1, 1], {covariance}}}, 'gradient': true," +
            "'lower': [1, '-Infinity'], 'upper': ['Infinity', 3]"));

        Assert.Equal(Method.Markov, result.Method);
        Assert.Equal(Termination.Converged, result.Report.Termination);
        Assert.Equal(Oracles.Cdf(1) / 2, result.Probability, 1e-13);
        Assert.Equal(Math.Log(Oracles.Cdf(1) / 2), result.LogProbability, 1e-13);
        Assert.Equal(-Oracles.Density(0) * Oracles.Cdf(1) / 2, result.LowerGradient[0], 1e-13);
        Assert.Equal(Oracles.Density(1) / 4, result.UpperGradient[1], 1e-13);
        Assert.Equal(-Oracles.Density(0), result.LogLowerGradient[0], 1e-13);
        Assert.Equal(Oracles.Density(1) / Oracles.Cdf(1) / 2, result.LogUpperGradient[1], 1e-13);
    }

    [Fact]
    public async Task The_report_lists_the_defaults_that_were_applied()
    {
        var result = await server.ComputeAsync(Study(Sampled));

        Assert.Equal(Method.Genz, result.Method);
        Assert.Equal(0.2, result.Probability, 1e-4);
        Assert.Equal(result.LogProbability, result.Rounds[^1].LogProbability);
        Assert.Empty(result.LowerGradient);
        Assert.Empty(result.Report.Warnings);
        Assert.True(result.Report.Seconds > 0);
        Assert.Equal(
            ["absoluteTolerance 0.0001", "maxSampleCount 67108864", "method METHOD_AUTO", "seed 0"],
            result.Report.AppliedDefaults.Select(applied => $"{applied.Field} {applied.Value}").Order());
    }

    [Fact]
    public async Task A_fixed_sample_keeps_its_order_and_follows_its_seed()
    {
        const string Frozen = Orthant + ", 'fixedSample': {'sampleCount': 4000, 'order': [2, 0, 1]}";

        var first = await server.ComputeAsync(Study(Frozen + ", 'seed': 1"));
        var second = await server.ComputeAsync(Study(Frozen + ", 'seed': 2"));

        Assert.Equal([2, 0, 1], first.Order);
        Assert.Equal(4096, first.SampleCount);
        Assert.Equal(Termination.Converged, first.Report.Termination);
        Assert.NotEqual(first.Probability, second.Probability);
    }

    [Theory]
    [InlineData(Sampled + ", 'relativeTolerance': 1e-9, 'maxSampleCount': 2048")]
    [InlineData("'distribution': {'mean': [0], 'dense': {'values': [1]}}, 'upper': [0], 'absoluteTolerance': 1e-20")]
    public async Task A_tolerance_that_is_not_met_is_a_limit_with_a_warning(string fields)
    {
        var report = (await server.ComputeAsync(Study(fields))).Report;

        Assert.Equal(Termination.LimitReached, report.Termination);
        Assert.StartsWith("The tolerance was not met", Assert.Single(report.Warnings));
    }

    [Fact]
    public async Task A_rectangle_without_width_is_zero_with_a_warning()
    {
        var result = await server.ComputeAsync(Study(Orthant + ", 'upper': [1, 0, 1]"));

        Assert.Equal(0, result.Probability);
        Assert.StartsWith("The rectangle has no width", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public async Task One_number_in_a_study_file_limits_every_row()
    {
        const string Rows = "'rows': [{'coefficients': [1, 0, 0]}, {'coefficients': [0, 2, 0]}]";

        var result = await server.ComputeAsync(Study($"{Orthant}, {Rows}, 'gradient': true"));

        Assert.Equal(1.0 / 3, result.Probability, 1e-12);
        Assert.Equal([1, 2], result.StandardDeviations.Select(deviation => Math.Round(deviation, 12)));
        Assert.Equal(3, result.MeanGradient.Count);
    }

    [Fact]
    public async Task Validating_computes_nothing() => Assert.Null(
        await server.ComputeAsync(Study(Orthant + ", 'fixedSample': {'sampleCount': 1000000000}"), validateOnly: true));
}
