using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Trees.Service;

/// <summary>Scenario trees, and the plans on them. It keeps nothing, and calls no other service.</summary>
public sealed class TreesModule : IMeshModule
{
    public string Name => "Trees";

    public void Register(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<TreeApi>().AddSingleton<CommitmentApi>();

    public void Map(WebApplication app)
    {
        app.MapGrpcService<TreeApi>();
        app.MapGrpcService<CommitmentApi>();
    }
}
