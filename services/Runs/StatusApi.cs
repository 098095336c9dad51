using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Grpc.Core;
using Grpc.Health.V1;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class StatusApi(IServiceProvider services) : StatusService.StatusServiceBase
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    public override async Task<ListServicesResponse> ListServices(
        ListServicesRequest request, ServerCallContext context)
    {
        var names = StudyKinds.All.Values.Select(kind => kind.Service).Distinct().Order(StringComparer.Ordinal);
        var answers = names.Select(async name =>
            new ServiceStatus { Name = name, State = await AskAsync(name, context.CancellationToken) });
        return new ListServicesResponse { Services = { await Task.WhenAll(answers) } };
    }

    private async Task<ServiceState> AskAsync(string service, CancellationToken cancellation)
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
            return error.StatusCode is StatusCode.Unauthenticated or StatusCode.PermissionDenied
                ? ServiceState.Refused
                : ServiceState.Unreachable;
        }
    }
}
