using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Grpc.Health.V1;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>Asks a service, and those that it calls in turn, whether they are there.</summary>
internal sealed class Roll(IServiceProvider services)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private static readonly Dictionary<string, string[]> Below = new()
    {
        ["Planning"] = ["Probability", "Forecasting"],
        ["Control"] = ["Planning", "Probability", "Forecasting"],
    };

    /// <returns>The names of those that are down or stopping.</returns>
    public async Task<List<string>> CallAsync(string service, CancellationToken cancellation)
    {
        string[] names = [service, .. Below.GetValueOrDefault(service, [])];
        var states = await Task.WhenAll(names.Select(name => AskAsync(name, cancellation)));
        cancellation.ThrowIfCancellationRequested();

        // A run must not wait for ever behind a wrong key or access rule. Its own call will say what is wrong.
        return [.. names.Where((_, i) => states[i] is ServiceState.NotReady or ServiceState.Unreachable)];
    }

    public async Task<ServiceState> AskAsync(string service, CancellationToken cancellation)
    {
        try
        {
            var health = new Health.HealthClient(services.SingleTryInvoker(service));
            var answer = await health.CheckAsync(new(), null, DateTime.UtcNow + Patience, cancellation);
            return answer.Status == HealthCheckResponse.Types.ServingStatus.Serving
                ? ServiceState.Serving
                : ServiceState.NotReady;
        }
        catch (RpcException error)
        {
            return error.StatusCode
                is StatusCode.Unauthenticated or StatusCode.PermissionDenied or StatusCode.Unimplemented
                ? ServiceState.Refused
                : ServiceState.Unreachable;
        }
    }
}
