using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Hosting;

/// <summary>A service or front end. It runs the same alone in a process as beside all the others.</summary>
public interface IMeshModule
{
    /// <summary>The name by which its neighbours find it, such as "Probability".</summary>
    string Name { get; }

    void Register(WebApplicationBuilder builder);

    void Map(WebApplication app);
}
