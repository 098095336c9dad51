using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace EnergyMesh.Hosting;

public static class MeshClients
{
    /// <summary>
    /// Registers the gRPC client of a neighbour, at its configured address or else in this process. The client can be
    /// resolved once the host has started; a hosted service must wait for that.
    /// </summary>
    /// <param name="services">The module's services.</param>
    /// <param name="neighbour">The <see cref="IMeshModule.Name"/> of the module that serves the client.</param>
    public static IServiceCollection AddMeshClient<TClient>(this IServiceCollection services, string neighbour)
        where TClient : ClientBase<TClient>
    {
        services.AddSingleton(new MeshDirectory.Neighbour(neighbour));
        services.TryAddSingleton(provider =>
        {
            var invoker = provider.GetRequiredService<MeshDirectory>().Channel(neighbour).CreateCallInvoker();
            return (TClient)Activator.CreateInstance(typeof(TClient), invoker)!;
        });
        return services;
    }
}
