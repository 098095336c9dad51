using EnergyMesh.Contracts;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace EnergyMesh.Hosting;

public static class MeshEvents
{
    /// <summary>Gives the events of a topic to a subscriber, read by the rules of a study file.</summary>
    public static IServiceCollection AddSubscription<TMessage, TSubscriber>(
        this IServiceCollection services, string topic)
        where TMessage : IMessage, new()
        where TSubscriber : class, ISubscriber<TMessage>
    {
        services.TryAddSingleton<TSubscriber>();
        return services.AddSingleton(new Subscriptions.Entry(topic, (provider, json, cancellation) =>
        {
            var message = new TMessage();
            MessageJson.Merge(message, json);
            return provider.GetRequiredService<TSubscriber>().ReceiveAsync(message, cancellation);
        }));
    }

    internal static void AddEvents(this IServiceCollection services, MeshOptions options) => services
        .AddSingleton<Subscriptions>()
        .AddSingleton<IMeshEvents>(provider => options.Dapr.Endpoint is null
            ? provider.GetRequiredService<Subscriptions>()
            : new SidecarEvents(options));

    internal static void MapSidecarCallbacks(this WebApplication app)
    {
        app.MapGrpcService<SidecarDeliveries>();
        app.MapGrpcService<SidecarHealth>().AllowAnonymous();
    }
}
