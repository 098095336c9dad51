using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Probability.Service;

/// <summary>Gaussian and t probabilities and their derivatives. It keeps nothing, and calls no other service.</summary>
public sealed class ProbabilityModule : IMeshModule
{
    public string Name => "Probability";

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton<ProbabilityApi>();

    public void Map(WebApplication app) => app.MapGrpcService<ProbabilityApi>();
}
