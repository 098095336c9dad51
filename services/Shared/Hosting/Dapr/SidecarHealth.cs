using Dapr.AppCallback.Autogen.Grpc.v1;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>
/// Tells the sidecar that this process is there, also while it drains. A sidecar that has been told to stop waits only
/// until its app is unhealthy, and would take the calls under way with it.
/// </summary>
internal sealed class SidecarHealth : AppCallbackHealthCheck.AppCallbackHealthCheckBase
{
    public override Task<HealthCheckResponse> HealthCheck(Empty request, ServerCallContext context) =>
        Task.FromResult(new HealthCheckResponse());
}
