using System.Threading.Channels;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Tests;

/// <summary>A Planning service that stays at the stage the test gives it. The real one is too quick to watch.</summary>
internal sealed class HeldPlanning : PlanningService.PlanningServiceBase, IMeshModule
{
    private readonly Channel<Progress> script = Channel.CreateUnbounded<Progress>();

    public string Name => "Planning";

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton(this);

    public void Map(WebApplication app) => app.MapGrpcService<HeldPlanning>();

    public void Report(Progress progress) => script.Writer.TryWrite(progress);

    public void Fail() => script.Writer.Complete();

    public override async Task PlanHydroWind(
        PlanHydroWindRequest request,
        IServerStreamWriter<PlanHydroWindResponse> responseStream,
        ServerCallContext context)
    {
        if (request.ValidateOnly)
        {
            return;
        }

        await foreach (var progress in script.Reader.ReadAllAsync(context.CancellationToken))
        {
            await responseStream.WriteAsync(new() { Progress = progress }, context.CancellationToken);
        }

        throw new SolverException("The plan failed its check.");
    }
}
