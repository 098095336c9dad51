using EnergyMesh.Control.Service.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Control.Service;

/// <summary>Live sessions, kept in the data folder, and all that <see cref="BacktestModule"/> serves.</summary>
public sealed class ControlModule : IMeshModule
{
    private readonly BacktestModule backtests = new();

    public string Name => "Control";

    public void Register(WebApplicationBuilder builder)
    {
        backtests.Register(builder);
        builder.Services
            .AddSingleton<SessionDatabase>()
            .AddHostedService(provider => provider.GetRequiredService<SessionDatabase>())
            .AddSingleton<SessionStore>()
            .AddSingleton<SessionCache>()
            .AddSingleton<SessionGates>()
            .AddSingleton<ScenarioSupply>()
            .AddSingleton<LiveSessions>()
            .AddSingleton<SetPointPublisher>()
            .AddHostedService(provider => provider.GetRequiredService<SetPointPublisher>())
            .AddSingleton<Stepper>()
            .AddSubscription<MeasurementEvent, MeasurementSubscriber>(Topics.Measurements);
    }

    public void Map(WebApplication app)
    {
        backtests.Map(app);
        app.MapGrpcService<ControlApi>();
    }
}
