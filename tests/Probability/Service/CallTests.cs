using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;
using Google.Protobuf;
using Grpc.Core;
using static EnergyMesh.Probability.Tests.Service.ProbabilityServer;

namespace EnergyMesh.Probability.Tests.Service;

/// <summary>The calls beside ComputeRectangle.</summary>
public sealed class CallTests(ProbabilityServer server) : IClassFixture<ProbabilityServer>
{
    private const string Plane = "'distribution': {'mean': [0, 0], 'dense': {'values': [1, 0, 0, 1]}}";

    private const string Sharded =
        "'distribution': {'mean': [0, 1, 0, 1, 0], 'autoregressive': {'standardDeviation': 2, 'correlation': 0.5}}," +
        "'method': 'METHOD_GENZ', 'fixedSample': {'sampleCount': 8192}, 'gradient': true";

    private static CallOptions Call => new(cancellationToken: Token);

    [Fact]
    public void A_batch_gives_what_single_calls_give()
    {
        const string Shared = Plane + ", 'rows': [{'coefficients': [1, 1]}], 'hessian': true, 'upper': [3]";

        var batch = Batch($"'study': {{{Shared}}}, 'rectangles': [{{'lower': [0]}}, {{'upper': [1]}}]");

        Assert.Equal(Oracles.Mass(0, 3 / Math.Sqrt(2)), batch.Results[0].Probability, 1e-13);
        Assert.Equal(Oracles.Cdf(1 / Math.Sqrt(2)), batch.Results[1].Probability, 1e-13);
        Assert.Equal(Timeless(Whole(Study(Shared + ", 'lower': [0]"))), Timeless(batch.Results[0]));
    }

    [Theory]
    [InlineData(1, "'lower': [0, 0, 0, 0, 0]")]
    [InlineData(3, "'lower': [9, 9, 9, 9, 9]")]
    [InlineData(16, "'upper': [1, 2, 1, 2, 1], 'degreesOfFreedom': 4")]
    [InlineData(2, "'lower': [0, 0, 0, 0, 0], 'upper': [0, 1, 1, 1, 1]")]
    public void Shards_merge_into_the_very_result_of_one_call(int count, string limits)
    {
        var study = Study($"{Sharded}, {limits}");

        var merged = Merge(study, [.. Enumerable.Range(0, count).Reverse().Select(i => Part(study, i, count))]);

        Assert.Equal(Timeless(Whole(study)), Timeless(merged));
    }

    [Fact]
    public void Shards_that_are_missing_repeated_damaged_or_of_another_study_are_refused()
    {
        var study = Study(Sharded + ", 'lower': [0, 0, 0, 0, 0]");
        var (first, second, damaged) = (Part(study, 0, 2), Part(study, 1, 2), Part(study, 1, 2));
        damaged.Tallies[0].Sum = double.NaN;

        Refused("shards lack shift 0", () => Merge(study));
        Refused("shards lack shift", () => Merge(study, first, first));
        Refused("shards have 24 tallies", () => Merge(study, first, second, first));
        Refused("shards have a tally for shift", () => Merge(study, first, damaged));
        Refused("shards[1] is of another study", () => Merge(study, first, Part(Study(Sharded), 1, 2)));
        Refused("shardIndex is 2", () => Part(study, 2, 2));
        Refused("shardCount is 17", () => Part(study, 0, 17));
        Refused("study.method must be Genz's", () => Part(Study(Plane), 0, 2));
        Refused("study.fixedSample.sampleCount is missing", () => Part(Study(Plane + ", 'method': 2"), 0, 2));
    }

    [Fact]
    public void A_random_matrix_has_its_closed_form_in_one_row()
    {
        // P(3 X + 4 Y >= 5) = Φ(-5 / |x|). The limit is as JSON's single number arrives: once for each component.
        var answer = Matrix($"'study': {{{Plane}, 'lower': [5, 5], 'gradient': true}}, 'decision': [3, 4]," +
            "'terms': [{'component': 0}, {'column': 1, 'component': 1}]");

        Assert.Equal(Oracles.Cdf(-1), answer.Result.Probability, 1e-13);
        Assert.Equal(Oracles.Density(1) * 5 * 3 / 125, answer.DecisionGradient[0], 1e-13);
    }

    [Fact]
    public void A_band_lists_its_defaults()
    {
        var band = Band(Plane).Result;

        Assert.Equal(Math.Sqrt(0.95), Oracles.Mass(band.Lower[0], band.Upper[1]), 1e-11);
        Assert.Equal(["level", "sides"], band.Report.AppliedDefaults.Select(applied => applied.Field));
    }

    [Fact]
    public void A_sample_comes_draw_after_draw_and_an_empty_box_is_a_result()
    {
        var sample = Sample(Plane + ", 'lower': [5, -2], 'upper': [6, -1], 'drawCount': 2");
        var none = Sample(Plane + ", 'lower': [5, -2], 'upper': [5, -1], 'drawCount': 2");

        Assert.Equal([5, -2, 5, -2], sample.Values.Select(Math.Floor));
        Assert.Equal((0, Termination.Infeasible), (none.DrawCount, none.Report.Termination));
    }

    [Fact]
    public void Bad_input_is_named_by_its_path_in_the_request()
    {
        var (study, row) = ($"'study': {{{Plane}}}", $"'study': {{{Plane}, 'lower': [0]}}, 'decision': [1]");

        Refused("rectangles has 0", () => Batch(study));
        Refused("study.distribution is missing", () => Batch("'rectangles': [{}]"));
        Refused("rectangles[1].upper has 1 value", () => Batch(study + ", 'rectangles': [{}, {'upper': [1]}]"));
        Refused("terms[1] has row 1; it must be from 0 to 0", () => Matrix(row + ", 'terms': [{}, {'row': 1}]"));
        Refused("terms[0] has component 2", () => Matrix(row + ", 'terms': [{'component': 2}]"));
        Refused("study.lower has 0 values", () => Matrix(study));
        Refused("level is 1;", () => Band(Plane + ", 'level': 1"));
        Refused("periodHours is 0;", () => Band(Plane + ", 'periodHours': 0"));
        Refused("drawCount is 1000001; it must be from 1 to 1000000", () => Sample(Plane + ", 'drawCount': 1000001"));
    }

    private static void Refused(string expected, Func<object> call) => Assert.StartsWith(
        expected, Assert.Single(Assert.Throws<RpcException>(call).AsRefusal()!.Violations).ToString());

    private static T Read<T>(string fields)
        where T : IMessage, new() => JsonParser.Default.Parse<T>($"{{{fields.Replace('\'', '"')}}}");

    private static RectangleProbabilityResult Timeless(RectangleProbabilityResult result)
    {
        result.Report.Seconds = 0;
        return result;
    }

    private RectangleProbabilityResult Whole(RectangleProbabilityStudy study) =>
        server.Client.ComputeRectangle(new() { Study = study }, Call).Result;

    private ComputeBatchResponse Batch(string fields) =>
        server.Client.ComputeBatch(Read<ComputeBatchRequest>(fields), Call);

    private Shard Part(RectangleProbabilityStudy study, int index, int count) =>
        server.Client.ComputeShard(new() { Study = study, ShardIndex = index, ShardCount = count }, Call).Shard;

    private RectangleProbabilityResult Merge(RectangleProbabilityStudy study, params Shard[] shards) =>
        server.Client.MergeShards(new() { Study = study, Shards = { shards } }, Call).Result;

    private ComputeRandomMatrixResponse Matrix(string fields) =>
        server.Client.ComputeRandomMatrix(Read<ComputeRandomMatrixRequest>(fields), Call);

    private ComputeBandResponse Band(string fields) =>
        server.Client.ComputeBand(new() { Study = Read<SimultaneousBandStudy>(fields) }, Call);

    private DrawSampleResponse Sample(string fields) => server.Client.DrawSample(Read<DrawSampleRequest>(fields), Call);
}
