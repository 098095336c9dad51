using EnergyMesh.Control.V1;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

[Collection<SharedCluster>]
public sealed class NeighbourTests(SharedCluster cluster)
{
    private MeshCluster Mesh => cluster.Mesh;

    [Fact]
    public async Task A_dead_service_is_named_through_two_hops_and_is_found_again_after_its_restart()
    {
        var study = Studies.Example("firming", study => study.FirmingPlan.ExpectedProfit = new() { ScenarioCount = 2 });

        Mesh["Forecasting"].Kill();
        var error = await Record.ExceptionAsync(() => Mesh.Invoker("Runs").SolveAsync(study));
        await Mesh["Forecasting"].StartAsync();

        Assert.Equal(
            new Status(StatusCode.Unavailable, "The Forecasting service cannot be reached."),
            Assert.IsType<RpcException>(error).Status);
        Assert.True((await Mesh.Invoker("Runs").SolveAsync(study)).FirmingPlan.Profit > 0);
    }

    [Fact]
    public async Task A_step_is_answered_while_a_backtest_holds_the_slots_of_Control_and_Planning()
    {
        var control = new ControlService.ControlServiceClient(Mesh.Invoker("Control"));
        var study = LongStudies.All["backtest"]().FirmingBacktest;
        using var backtest = new BacktestService.BacktestServiceClient(Mesh.Invoker("Control"))
            .BacktestFirming(new() { Study = study }, Studies.Call);
        await backtest.ResponseStream.MoveNext();
        var end = backtest.LastAsync();

        var session = (await control.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session;
        var step = await control.StepAsync(
            new() { Id = session.Id, Measurement = new() { Period = 0, AvailableKw = 80 } }, Studies.Call);

        Assert.Equal(50, step.SetPoint.ExportKw, 1e-6);
        Assert.False(end.IsCompleted);
    }
}
