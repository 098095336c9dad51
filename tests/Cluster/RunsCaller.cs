using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

/// <summary>Uses Runs as docs/runs.md tells a program to: with a key, and again after UNAVAILABLE.</summary>
internal sealed class RunsCaller(MeshCluster cluster)
{
    private readonly RunService.RunServiceClient client = new(cluster.Invoker("Runs"));

    /// <summary>The finished runs that the broker has taken so far.</summary>
    public IEnumerable<Run> Published =>
        cluster.Dapr.Events.Select(published => Run.Parser.ParseJson(published.Data.ToStringUtf8()));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static CallOptions Call => new(deadline: DateTime.UtcNow + (2 * Wait.Patience), cancellationToken: Token);

    public static Task<MeshCluster> StartAsync(string[] services, params string[] arguments) =>
        MeshCluster.StartAsync(services, process => process.Arguments.AddRange(arguments));

    /// <summary>Three standard normals with one correlation, all below zero. A larger sample takes longer.</summary>
    public static Study Orthant(double correlation, int sampleCount)
    {
        double[] covariance = [.. Enumerable.Range(0, 9).Select(i => i % 4 == 0 ? 1 : correlation)];
        return new Study
        {
            RectangleProbability = new()
            {
                Distribution = new() { Mean = { 0, 0, 0 }, Dense = new() { Values = { covariance } } },
                Upper = { 0, 0, 0 },
                Method = Method.Genz,
                FixedSample = new() { SampleCount = sampleCount },
            },
        };
    }

    /// <summary>Compares the result of an <see cref="Orthant"/> with its closed form.</summary>
    public static void AssertRight(Run run)
    {
        Assert.True(run.State == RunState.Succeeded, $"{run.State}: {run.Detail}");
        var correlation = run.Study.RectangleProbability.Distribution.Dense.Values[1];
        var exact = 0.125 + (3 * Math.Asin(correlation) / (4 * Math.PI));
        Assert.Equal(exact, run.Result.RectangleProbability.Probability, 1e-4);
    }

    public Task<Run> CreateAsync(Study study, string key) => PersistAsync(
        async () => (await client.CreateRunAsync(new() { Study = study, IdempotencyKey = key }, Call)).Run);

    public Task<Run> GetAsync(string id) =>
        PersistAsync(async () => (await client.GetRunAsync(new() { Id = id }, Call)).Run);

    public Task<ListRunsResponse> ListAsync() =>
        PersistAsync(() => client.ListRunsAsync(new() { PageSize = 500 }, Call).ResponseAsync);

    public Task<Run> EndOfAsync(string id) => PersistAsync(async () =>
    {
        using var watch = client.WatchRun(new() { Id = id }, Call);
        return (await watch.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Run;
    });

    private static async Task<T> PersistAsync<T>(Func<Task<T>> call)
    {
        var deadline = DateTime.UtcNow + (2 * Wait.Patience);
        while (true)
        {
            try
            {
                return await call();
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.Unavailable && DateTime.UtcNow < deadline)
            {
                await Task.Delay(500, Token);
            }
        }
    }
}
