using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Cli.Tests;

/// <summary>A Planning service that accepts every study, and answers when and what the test says.</summary>
internal sealed class FakePlanning : PlanningService.PlanningServiceBase, IMeshModule
{
    public TaskCompletionSource Started { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public TaskCompletionSource<HydroWindResult> Result { get; } = new();

    public string Name => "Planning";

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton(this);

    public void Map(WebApplication app) => app.MapGrpcService<FakePlanning>();

    public override async Task PlanHydroWind(
        PlanHydroWindRequest request,
        IServerStreamWriter<PlanHydroWindResponse> responseStream,
        ServerCallContext context)
    {
        if (!request.ValidateOnly)
        {
            Started.TrySetResult();
            await responseStream.WriteAsync(new() { Result = await Result.Task.WaitAsync(context.CancellationToken) });
        }
    }
}
