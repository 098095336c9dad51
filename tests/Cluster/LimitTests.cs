using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Input past the limits, against processes whose heaps are capped. "Quickly" is judged in CPU time.</summary>
[Collection<SharedCluster>]
public sealed class LimitTests(SharedCluster cluster)
{
    [Theory]
    [InlineData(2_001, 2_001 * 2_001)]
    [InlineData(1_000_000, 0)]
    public Task A_dense_covariance_may_have_2000_dimensions(int dimension, int valueCount) => AssertRefusedAsync(
        "2,?000",
        Rectangle(new() { Mean = { new double[dimension] }, Dense = new() { Values = { new double[valueCount] } } }));

    [Theory]
    [InlineData(100_001)]
    [InlineData(1_000_000)]
    public Task A_Markov_chain_may_have_100000_periods(int periodCount) => AssertRefusedAsync(
        "100,?000",
        Rectangle(new()
        {
            Mean = { new double[periodCount] },
            Autoregressive = new() { StandardDeviation = 1, Correlation = 0.5 },
        }));

    [Fact]
    public Task A_tree_may_have_2000000_nodes() => AssertRefusedAsync(
        "2,?000,?000",
        Studies.Example("pumped-storage", study =>
        {
            const int nodeCount = 2_000_001;
            study.PumpedStorage.Tree = new()
            {
                Parent = { Enumerable.Range(-1, nodeCount) },
                Probability = { Enumerable.Repeat(1.0, nodeCount) },
            };
            study.PumpedStorage.PricePerMwh.Add(new double[nodeCount - study.PumpedStorage.PricePerMwh.Count]);
        }));

    [Fact]
    public Task Millions_of_empty_objects_are_refused_before_they_are_made() => AssertRefusedAsync(
        "too many items",
        new Study { UnitCommitment = new() { Units = { Enumerable.Repeat(new ThermalUnit(), 2_000_000) } } });

    [Fact]
    public Task So_are_millions_of_one_byte_numbers() => AssertRefusedAsync(
        "too many items", new Study { PumpedStorage = new() { Tree = new() { Parent = { new int[34_000_000] } } } });

    [Fact]
    public async Task A_message_or_a_file_may_have_64_MB()
    {
        // Past the sidecar, which would refuse it first.
        using var direct = MeshChannel.Open(cluster.Mesh["Forecasting"].Address);
        var token = cluster.Mesh.Dapr.App(Hosting.AppIds.Forecasting).Headers;
        var file = UnsafeByteOperations.UnsafeWrap(new byte[MeshChannel.MaxMessageBytes + 1]);

        var error = await QuicklyAsync(() => new ImportService.ImportServiceClient(direct)
            .InspectTableAsync(new() { Content = file }, Studies.Call.WithHeaders(token)).ResponseAsync);

        Assert.Equal(StatusCode.ResourceExhausted, error.StatusCode);
        Assert.Contains("maximum configured message size", error.Status.Detail);
    }

    [Fact]
    public async Task A_file_of_too_many_rows_is_refused()
    {
        var rows = ByteString.CopyFromUtf8(string.Concat(Enumerable.Repeat("1\n", 2_100_002)));

        var error = await QuicklyAsync(() => new ImportService.ImportServiceClient(cluster.Mesh.Invoker("Forecasting"))
            .InspectTableAsync(new() { Content = rows }, Studies.Call).ResponseAsync);

        Assert.True(error.StatusCode == StatusCode.InvalidArgument, $"{error.Status}");
        Assert.Contains("2,100,000", error.Status.Detail);
    }

    private static Study Rectangle(GaussianDistribution distribution) =>
        new() { RectangleProbability = new() { Distribution = distribution } };

    private async Task AssertRefusedAsync(string words, Study study)
    {
        var error = await QuicklyAsync(() =>
            cluster.Runs().CreateRunAsync(new() { Study = study }, Studies.Call).ResponseAsync);

        Assert.True(error.StatusCode == StatusCode.InvalidArgument, $"{error.Status}");
        Assert.Matches(words, error.Status.Detail);
    }

    private async Task<RpcException> QuicklyAsync(Func<Task> call)
    {
        var before = cluster.Mesh.CpuSeconds;
        var error = await Assert.ThrowsAsync<RpcException>(call);
        var seconds = cluster.Mesh.CpuSeconds - before;
        TestContext.Current.TestOutputHelper!.WriteLine($"Refused in {seconds:F2} CPU-seconds: {error.Status.Detail}");
        Assert.InRange(seconds, 0, 10);
        return error;
    }
}
