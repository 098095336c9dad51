using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Probability.Service;
using EnergyMesh.Probability.V1;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Probability.Tests.Service;

/// <summary>The service on a free loopback port, and a real client of it.</summary>
public sealed class ProbabilityServer : IAsyncLifetime
{
    private MeshHost? host;

    public ProbabilityService.ProbabilityServiceClient Client => new(host!.Channel);

    /// <summary>Reads the fields of a study, in JSON with single quotes.</summary>
    public static RectangleProbabilityStudy Study(string fields) =>
        JsonParser.Default.Parse<RectangleProbabilityStudy>($"{{{fields.Replace('\'', '"')}}}");

    public async ValueTask InitializeAsync() => host = await MeshHost.StartAsync(new(), new ProbabilityModule());

    public ValueTask DisposeAsync() => host!.DisposeAsync();

    public async Task<RectangleProbabilityResult> ComputeAsync(
        RectangleProbabilityStudy? study,
        bool validateOnly = false)
    {
        var request = new ComputeRectangleRequest { Study = study, ValidateOnly = validateOnly };
        return (await Client.ComputeRectangleAsync(request, cancellationToken: Token)).Result;
    }

    /// <summary>The one violation, which must be the same whether the study is computed or only validated.</summary>
    public async Task<Violation> RefusalAsync(RectangleProbabilityStudy? study)
    {
        var computing = await Assert.ThrowsAsync<RpcException>(() => ComputeAsync(study));
        var validating = await Assert.ThrowsAsync<RpcException>(() => ComputeAsync(study, validateOnly: true));
        Assert.Equal(StatusCode.InvalidArgument, computing.StatusCode);
        Assert.Equal(computing.Status.Detail, validating.Status.Detail);
        return Assert.Single(computing.AsRefusal()!.Violations);
    }
}
