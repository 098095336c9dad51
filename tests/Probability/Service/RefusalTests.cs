using EnergyMesh.Probability.V1;
using static EnergyMesh.Probability.Tests.Service.ProbabilityServer;

namespace EnergyMesh.Probability.Tests.Service;

public sealed class RefusalTests(ProbabilityServer server) : IClassFixture<ProbabilityServer>
{
    private const string NotMarkov =
        "'distribution': {'mean': [0, 0, 0], 'dense': {'values': [1, 0, 0.5, 0, 1, 0, 0.5, 0, 1]}}";

    [Theory]
    [InlineData("'dense': {'values': [1, 0, 0]}", "dense.values has 3 values; it must have 4")]
    [InlineData("'dense': {'values': [1, 0, 0, 'NaN']}", "dense.values[3] is NaN; it must be a finite number")]
    [InlineData("'dense': {'values': [1, 0, 0, -1]}", "dense.values[3] is -1; it must be a variance of at least 0")]
    [InlineData("'dense': {'values': [1, 0.5, 0.4, 1]}", "dense.values[2] is 0.4; it must be 0.5")]
    [InlineData("'dense': {'values': [1, 2, 2, 1]}", "dense.values is indefinite")]
    [InlineData("'dense': {'values': [1, 1, 1, 0]}", "dense.values[2] is 1; it must be 0 beside a variance of 0")]
    [InlineData("'dense': {'values': [1e-300, 1e300, 1e300, 1e-300]}", "dense.values is indefinite")]
    [InlineData("'autoregressive': {'correlation': 0}", "autoregressive.standardDeviation is 0")]
    [InlineData("'autoregressive': {'standardDeviation': 1}", "autoregressive.correlation is missing")]
    [InlineData("'autoregressive': {'standardDeviation': 1, 'correlation': -1}", "autoregressive.correlation is -1")]
    [InlineData("'markov': {'standardDeviations': [1]}", "markov.standardDeviations has 1 value; it must have 2")]
    [InlineData("'markov': {'standardDeviations': [1, 1]}", "markov.correlations has 0 values; it must have 1")]
    [InlineData("'markov': {'standardDeviations': [1, -2], 'correlations': [0]}", "markov.standardDeviations[1] is -2")]
    [InlineData("'markov': {'standardDeviations': [1, 1], 'correlations': ['NaN']}", "markov.correlations[0] is NaN")]
    public async Task A_bad_covariance_is_named_with_its_cause(string covariance, string expected)
    {
        var violation = await server.RefusalAsync(Study($"'distribution': {{'mean': [0, 0], {covariance}}}"));

        Assert.StartsWith($"distribution.{expected}", violation.ToString());
    }

    [Theory]
    [InlineData("", "distribution is missing")]
    [InlineData("'distribution': {'mean': [0]}", "distribution has no covariance")]
    [InlineData("'distribution': {'dense': {}}", "distribution.mean has 0 values")]
    [InlineData("'distribution': {'mean': ['Infinity'], 'dense': {}}", "distribution.mean[0] is Infinity")]
    public async Task A_missing_or_bad_part_of_the_distribution_is_named(string fields, string expected) =>
        Assert.StartsWith(expected, (await server.RefusalAsync(Study(fields))).ToString());

    [Theory]
    [InlineData("'lower': [0, 0]", "lower has 2 values; it must have 3")]
    [InlineData("'upper': [0, 'NaN', 0]", "upper[1] is NaN")]
    [InlineData("'lower': [0, 0, 2], 'upper': [1, 1, 1]", "lower[2] is 2; it must be at most its upper limit, 1.")]
    [InlineData("'method': 9", "method is 9; it must be METHOD_AUTO")]
    [InlineData("'method': 'METHOD_MARKOV'", "method is the Markov recursion, but the covariance is not Markov")]
    [InlineData("'absoluteTolerance': 0", "absoluteTolerance is 0; it must be above 0")]
    [InlineData("'relativeTolerance': 'NaN'", "relativeTolerance is NaN")]
    [InlineData("'maxSampleCount': 2047", "maxSampleCount is 2047; it must be from 2048")]
    [InlineData("'fixedSample': {}", "fixedSample.sampleCount is 0")]
    [InlineData("'fixedSample': {'sampleCount': 2147483647}", "fixedSample.sampleCount is 2147483647")]
    [InlineData("'fixedSample': {'sampleCount': 1, 'order': [0]}", "fixedSample.order has 1 value")]
    [InlineData("'fixedSample': {'sampleCount': 1, 'order': [0, 1, 1]}", "fixedSample.order[2] is 1")]
    [InlineData("'fixedSample': {'sampleCount': 1, 'order': [0, 3, 1]}", "fixedSample.order[1] is 3")]
    [InlineData("'fixedSample': {'sampleCount': 1, 'tilt': [0]}", "fixedSample.tilt is not that of an earlier result")]
    [InlineData("'method': 'METHOD_QUADRATURE'", "method is Quadrature; it must be METHOD_AUTO")]
    [InlineData("'degreesOfFreedom': 0.5", "degreesOfFreedom is 0.5; it must be from 1")]
    [InlineData("'degreesOfFreedom': 3, 'method': 3", "method is the Markov recursion, which takes no degrees")]
    [InlineData("'degreesOfFreedom': 3, 'hessian': true", "hessian is for a Gaussian only")]
    [InlineData("'degreesOfFreedom': 1, 'lower': [0, 0, 1e7]", "lower[2] is 10000000; it must be infinite, or within")]
    [InlineData("'hessian': true, 'lower': [0, 0, 0], 'upper': [1, 1e-9, 1]", "upper[1] is within 1E-06 standard")]
    [InlineData("'rows': [{'coefficients': [1, 1]}]", "rows[0].coefficients has 2 values; it must have 3")]
    [InlineData("'rows': [{'coefficients': [1, 'NaN', 1]}]", "rows[0].coefficients[1] is NaN")]
    [InlineData("'rows': [{'coefficients': [1e308, 1e308, 1]}]", "rows overflows in row 0")]
    [InlineData("'rows': [{'coefficients': [1, 1, 1]}], 'lower': [0, 1, 2]", "lower has 3 values; it must have 1")]
    public async Task A_bad_limit_or_option_is_named_with_its_cause(string fields, string expected) =>
        Assert.StartsWith(expected, (await server.RefusalAsync(Study($"{NotMarkov}, {fields}"))).ToString());

    [Theory]
    [InlineData(100_001, 0.5, Method.Auto, "distribution.mean has 100001 values; it must have from 1 to 100000")]
    [InlineData(2_001, 0.5, Method.Genz, "method is Genz's method, which takes at most 2000 components")]
    [InlineData(100_000, 0.99999, Method.Auto, "distribution.autoregressive.correlation ties neighbours too closely")]
    [InlineData(2, 1 - 1e-12, Method.Markov, "distribution.autoregressive.correlation ties neighbours too closely")]
    public async Task A_chain_past_a_limit_is_refused(int periods, double correlation, Method method, string expected)
    {
        var process = new AutoregressiveCovariance { StandardDeviation = 1, Correlation = correlation };
        var distribution = new GaussianDistribution { Mean = { new double[periods] }, Autoregressive = process };

        var violation = await server.RefusalAsync(new() { Distribution = distribution, Method = method });

        Assert.StartsWith(expected, violation.ToString());
    }

    [Fact]
    public async Task A_dense_matrix_past_its_limit_is_refused()
    {
        var distribution = new GaussianDistribution { Mean = { new double[2_001] }, Dense = new() };

        var violation = await server.RefusalAsync(new() { Distribution = distribution });

        Assert.Equal("distribution.mean has 2001 values; it must have from 1 to 2000.", violation.ToString());
    }

    [Fact]
    public async Task A_Hessian_past_its_limit_is_refused()
    {
        var process = new AutoregressiveCovariance { StandardDeviation = 1, Correlation = 0.5 };
        var distribution = new GaussianDistribution { Mean = { new double[201] }, Autoregressive = process };

        var violation = await server.RefusalAsync(new() { Distribution = distribution, Hessian = true });

        Assert.StartsWith("hessian cannot have second derivatives for 201 components", violation.ToString());
    }

    [Fact]
    public async Task A_request_without_a_study_is_refused() =>
        Assert.Equal("distribution", (await server.RefusalAsync(null)).Field);
}
