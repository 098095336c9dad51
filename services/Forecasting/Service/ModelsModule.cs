using EnergyMesh.Forecasting.Service.Storage;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Forecasting.Service;

/// <summary>Trained models, kept in the data folder, and all that <see cref="ForecastingModule"/> serves.</summary>
public sealed class ModelsModule : IMeshModule
{
    private readonly ForecastingModule forecasting = new();

    public string Name => forecasting.Name;

    public void Register(WebApplicationBuilder builder)
    {
        forecasting.Register(builder);
        builder.Services
            .AddSingleton<ModelDatabase>()
            .AddHostedService(provider => provider.GetRequiredService<ModelDatabase>())
            .AddSingleton<ModelStore>();
    }

    public void Map(WebApplication app)
    {
        forecasting.Map(app);
        app.MapGrpcService<ModelApi>();
    }
}
