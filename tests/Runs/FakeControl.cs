using EnergyMesh.Common.V1;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Runs.Tests;

/// <summary>A Control service whose backtest ends at once, with the study's period as its profit.</summary>
internal sealed class FakeControl : BacktestService.BacktestServiceBase, IMeshModule
{
    public string Name => "Control";

    public void Register(WebApplicationBuilder builder)
    {
    }

    public void Map(WebApplication app) => app.MapGrpcService<FakeControl>();

    public override Task BacktestFirming(
        BacktestFirmingRequest request, IServerStreamWriter<BacktestFirmingResponse> stream, ServerCallContext context)
    {
        var result = new FirmingBacktestResult
        {
            HindsightProfit = request.Study.PeriodHours,
            Report = new Report { Termination = Termination.Optimal },
        };
        return request.ValidateOnly ? Task.CompletedTask : stream.WriteAsync(new() { Result = result });
    }
}
