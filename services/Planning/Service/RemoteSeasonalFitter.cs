using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine;
using Grpc.Core;

namespace EnergyMesh.Planning.Service;

internal sealed class RemoteSeasonalFitter(FitService.FitServiceClient client) : ISeasonalFitter
{
    public Task ValidateAsync(SeasonalFitStudy study, CancellationToken cancellation) =>
        CallAsync(new() { Study = study, ValidateOnly = true }, cancellation);

    public async Task<SeasonalFitResult> FitAsync(SeasonalFitStudy study, CancellationToken cancellation) =>
        await CallAsync(new() { Study = study }, cancellation)
            ?? throw new SolverException("The Forecasting service ended the fit without a result.");

    private async Task<SeasonalFitResult?> CallAsync(FitSeasonalRequest request, CancellationToken cancellation)
    {
        try
        {
            using var call = client.FitSeasonal(request, cancellationToken: cancellation);
            return (await call.ResponseStream.ReadAllAsync(cancellation).LastOrDefaultAsync(cancellation))?.Result;
        }
        catch (RpcException error) when (error.AsRefusal() is { } refusal)
        {
            throw refusal;
        }
    }
}
