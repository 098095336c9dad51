using EnergyMesh.Control.Engine.Backtest;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Grpc.Core;

namespace EnergyMesh.Control.Service;

internal sealed class BacktestApi(FirmingBacktester backtester) : BacktestService.BacktestServiceBase
{
    public override Task BacktestFirming(
        BacktestFirmingRequest request,
        IServerStreamWriter<BacktestFirmingResponse> stream,
        ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), backtester.ValidateAsync, backtester.RunAsync, context);
}
