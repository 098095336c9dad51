using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs;

/// <summary>
/// The half of <see cref="RunsModule"/> that solves studies and keeps nothing. Host one or the other.
/// </summary>
public sealed class StudiesModule : IMeshModule
{
    public string Name => "Studies";

    public void Register(WebApplicationBuilder builder)
    {
        builder.Services.AddSingleton<Dispatcher>();
        foreach (var kind in StudyKinds.All.Values)
        {
            kind.AddClient(builder.Services);
        }
    }

    public void Map(WebApplication app) => app.MapGrpcService<StudyApi>();
}
