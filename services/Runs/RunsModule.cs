using EnergyMesh.Hosting;
using EnergyMesh.Runs.Scheduling;
using EnergyMesh.Runs.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs;

/// <summary>The front door: solves studies of every kind, and keeps runs in the data folder.</summary>
public sealed class RunsModule : IMeshModule
{
    private readonly StudiesModule studies = new();

    public string Name => "Runs";

    public void Register(WebApplicationBuilder builder)
    {
        studies.Register(builder);
        builder.Services
            .AddSingleton<RunDatabase>()
            .AddSingleton<RunStore>()
            .AddSingleton<RunQueue>()
            .AddHostedService<RunWorkers>();
    }

    public void Map(WebApplication app)
    {
        studies.Map(app);
        app.MapGrpcService<RunApi>();
    }
}
