using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.Scheduling;
using EnergyMesh.Runs.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs;

/// <summary>The front door: solves studies of every kind, and keeps runs.</summary>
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
            .AddSingleton<RunIntake>()
            .AddSingleton<Leases>()
            .AddSingleton<HealthProbe>()
            .AddSingleton<Attempt>()
            .AddSingleton<Pauses>()
            .AddSingleton<RunMetrics>()
            .AddSingleton<Worker>()
            .AddSingleton<Scheduler>()
            .AddSingleton<Publisher>()
            .AddSingleton<RunWatch>()
            .AddSingleton<RunsLifetime>()
            .AddHostedService(provider => provider.GetRequiredService<RunsLifetime>());
    }

    public void Map(WebApplication app)
    {
        studies.Map(app);
        app.MapGrpcService<RunApi>();
        app.MapGrpcService<StatusApi>();
    }
}
