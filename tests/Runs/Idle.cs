using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace EnergyMesh.Runs.Tests;

/// <summary>A service that Runs must know of, but that no test calls.</summary>
internal sealed class Idle(string name, bool isReady = true) : IMeshModule
{
    public string Name => name;

    public void Register(WebApplicationBuilder builder) => builder.Services.AddHealthChecks()
        .AddCheck(name, () => isReady ? HealthCheckResult.Healthy() : HealthCheckResult.Unhealthy());

    public void Map(WebApplication app)
    {
    }
}
