using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class StatusApi(HealthProbe probe) : StatusService.StatusServiceBase
{
    public override async Task<ListServicesResponse> ListServices(
        ListServicesRequest request, ServerCallContext context)
    {
        var names = StudyKinds.All.Values.Select(kind => kind.Service).Distinct().Order(StringComparer.Ordinal);
        var answers = names.Select(async name =>
            new ServiceStatus { Name = name, State = await probe.AskAsync(name, context.CancellationToken) });
        return new ListServicesResponse { Services = { await Task.WhenAll(answers) } };
    }
}
