using Dapr.AppCallback.Autogen.Grpc.v1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EnergyMesh.Hosting;

/// <summary>Gives the sidecar the readiness of this process. While it fails, nothing is sent here.</summary>
internal sealed class SidecarHealth(HealthCheckService health) : AppCallbackHealthCheck.AppCallbackHealthCheckBase
{
    public override async Task<HealthCheckResponse> HealthCheck(Empty request, ServerCallContext context) =>
        (await health.CheckHealthAsync(context.CancellationToken)).Status == HealthStatus.Unhealthy
            ? throw new RpcException(new Status(StatusCode.Unavailable, "The service is not ready."))
            : new HealthCheckResponse();
}
