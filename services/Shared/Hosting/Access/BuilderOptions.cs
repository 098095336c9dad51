using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Hosting;

public static class BuilderOptions
{
    /// <summary>The settings, for a module whose registrations depend on them.</summary>
    public static MeshOptions Options(this WebApplicationBuilder builder) =>
        builder.Services.Select(service => service.ImplementationInstance).OfType<MeshOptions>().Single();
}
