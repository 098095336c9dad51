using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using Grpc.Core;

namespace EnergyMesh.Control.Service.Sessions;

/// <summary>Gets a session's scenarios. A plant must be controlled even while Forecasting fails or hangs.</summary>
internal sealed class ScenarioSupply(IScenarioSource source)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <returns>None if the session is to run on its point forecast.</returns>
    public async Task<IReadOnlyList<Scenario>> DrawAsync(
        SessionSetup setup, ICollection<string> warnings, CancellationToken cancellation)
    {
        if (SessionRules.Scenarios(setup, warnings) is not { } study)
        {
            return [];
        }

        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Patience);
        try
        {
            return (await source.GenerateAsync(study, limit.Token)).Scenarios;
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            warnings.Add(
                "The Forecasting service gave no scenarios, so the point forecast is used. "
                    + "Send the forecast again to retry.");
            return [];
        }
    }
}
