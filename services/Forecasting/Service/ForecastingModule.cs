using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Forecasting.Service;

/// <summary>The part of the Forecasting service that stores nothing. It calls no other service.</summary>
public sealed class ForecastingModule : IMeshModule
{
    public string Name => "Forecasting";

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton<ForecastingApi>();

    public void Map(WebApplication app)
    {
        app.MapGrpcService<ImportApi>();
        app.MapGrpcService<FitApi>();
        app.MapGrpcService<PredictionApi>();
        app.MapGrpcService<ForecastingApi>();
    }
}
