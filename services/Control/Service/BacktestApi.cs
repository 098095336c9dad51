using EnergyMesh.Control.Engine.Backtest;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Grpc.Core;

namespace EnergyMesh.Control.Service;

internal sealed class BacktestApi(FirmingBacktester backtester) : BacktestService.BacktestServiceBase
{
    public override Task BacktestFirming(
        BacktestFirmingRequest request, IServerStreamWriter<BacktestFirmingResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new FirmingBacktestStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? backtester.ValidateAsync(study, cancellation)
            : stream.SolveAsync(
                async progress => new() { Result = await backtester.RunAsync(study, progress, cancellation) },
                progress => new() { Progress = progress },
                cancellation);
    }
}
