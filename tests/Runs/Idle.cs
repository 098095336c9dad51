using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Runs.Tests;

/// <summary>A service that Runs must know of, but that no test calls.</summary>
internal sealed class Idle(string name) : IMeshModule
{
    public string Name => name;

    public void Register(WebApplicationBuilder builder)
    {
    }

    public void Map(WebApplication app)
    {
    }
}
