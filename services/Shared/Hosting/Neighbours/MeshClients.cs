using Grpc.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace EnergyMesh.Hosting;

public static class MeshClients
{
    /// <summary>
    /// Registers the gRPC client of a neighbour, wherever it runs. A call that cannot get through ends with
    /// <c>UNAVAILABLE</c> and the neighbour's name. The client can be resolved once the host has started; a hosted
    /// service must wait for that.
    /// </summary>
    /// <param name="services">The module's services.</param>
    /// <param name="neighbour">The <see cref="IMeshModule.Name"/> of the module that serves the client.</param>
    public static IServiceCollection AddMeshClient<TClient>(this IServiceCollection services, string neighbour)
        where TClient : ClientBase<TClient>
    {
        services.AddSingleton(new MeshDirectory.Neighbour(neighbour));
        services.TryAddSingleton(provider =>
        {
            var invoker = provider.GetRequiredService<MeshDirectory>().Invoker(neighbour, retries: true);
            return (TClient)Activator.CreateInstance(typeof(TClient), invoker)!;
        });
        return services;
    }

    /// <summary>Calls a neighbour as its clients do, but never twice. For a caller that counts its own tries.</summary>
    public static CallInvoker SingleTryInvoker(this IServiceProvider services, string neighbour) =>
        services.GetRequiredService<MeshDirectory>().Invoker(neighbour, retries: false);
}
