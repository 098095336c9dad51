using EnergyMesh.Contracts;
using Grpc.Core;
using Grpc.Net.Client;
using Grpc.Net.Client.Configuration;

namespace EnergyMesh.Hosting;

/// <summary>A channel to another process, which rides out a restart or a full queue of about two seconds.</summary>
internal static class RetryingChannel
{
    /// <summary>A call that may have stored something before its connection broke must not be made twice.</summary>
    private static readonly MethodName[] Storing =
    [
        new() { Service = Runs.V1.RunService.Descriptor.FullName },
        new() { Service = Control.V1.ControlService.Descriptor.FullName },
        new() { Service = Forecasting.V1.PredictionService.Descriptor.FullName, Method = "TrainForecast" },
    ];

    public static GrpcChannel Open(Uri address, string? credential)
    {
        var options = MeshChannel.OptionsFor(address, credential);
        var once = new MethodConfig();
        Array.ForEach(Storing, once.Names.Add);
        var again = new MethodConfig
        {
            Names = { MethodName.Default },
            RetryPolicy = new RetryPolicy
            {
                MaxAttempts = 5,
                InitialBackoff = TimeSpan.FromSeconds(0.25),
                BackoffMultiplier = 2,
                MaxBackoff = TimeSpan.FromSeconds(2),
                RetryableStatusCodes = { StatusCode.Unavailable, StatusCode.ResourceExhausted },
            },
        };
        options.ServiceConfig = new ServiceConfig { MethodConfigs = { once, again } };
        return GrpcChannel.ForAddress(address, options);
    }
}
