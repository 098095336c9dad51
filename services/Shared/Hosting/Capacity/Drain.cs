using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;

namespace EnergyMesh.Hosting;

/// <summary>The time between the signal to stop and the end of the calls that were under way.</summary>
public sealed class Drain : IDisposable
{
    private readonly CancellationTokenSource over = new();
    private readonly CancellationTokenRegistration countdown;

    public Drain(IHostApplicationLifetime lifetime, MeshOptions options)
    {
        Begun = lifetime.ApplicationStopping;
        Over = over.Token;
        countdown = Begun.Register(() => over.CancelAfter(TimeSpan.FromSeconds(options.DrainSeconds)));
    }

    /// <summary>The process has been told to stop. Watches end now, and no new work is taken.</summary>
    public CancellationToken Begun { get; }

    /// <summary>The drain time is up, and every call that is left is cancelled.</summary>
    public CancellationToken Over { get; }

    public static RpcException Refusal() =>
        TryLater.Because(StatusCode.Unavailable, "The server is stopping. Try again later.");

    public void Dispose()
    {
        countdown.Dispose();
        over.Dispose();
    }

    /// <summary>Cancels a call while its connection is still open, so that its caller learns why.</summary>
    internal async Task LimitAsync(HttpContext context, RequestDelegate next)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, Over);
        if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcMethodMetadata>() is not null)
        {
            context.RequestAborted = either.Token;
        }

        await next(context);
    }
}
