using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Grpc.Health.V1;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>Asks a service whether it is there.</summary>
internal sealed class HealthProbe(IServiceProvider services)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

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
