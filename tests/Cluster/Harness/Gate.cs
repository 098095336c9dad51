using EnergyMesh.Hosting;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Cluster.Tests;

/// <summary>While it is shut, holds each solve until its caller has gone.</summary>
internal sealed class Gate : Interceptor, IMeshModule
{
    public string Name => "Gate";

    public bool IsShut { get; set; }

    public bool IsHolding { get; private set; }

    public void Register(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton(this).AddGrpc(grpc => grpc.Interceptors.Add<Gate>());

    public void Map(WebApplication app)
    {
    }

    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        if (IsShut && request is ComputeRectangleRequest { ValidateOnly: false })
        {
            IsHolding = true;
            await Task.Delay(Timeout.Infinite, context.CancellationToken);
        }

        return await continuation(request, context);
    }
}
