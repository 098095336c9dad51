using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

public sealed class OperationTests
{
    [Fact]
    public async Task One_trace_follows_a_run_through_the_services_and_no_token_leaves_them()
    {
        await using var collector = await Collector.StartAsync();
        string[] services = ["Probability", "Planning", "Control", "Runs"];
        await using var cluster = await MeshCluster.StartAsync(services, process =>
        {
            process.Variables["OTEL_EXPORTER_OTLP_ENDPOINT"] = collector.Address;
            process.Variables["OTEL_EXPORTER_OTLP_PROTOCOL"] = "http/protobuf";
        });
        var control = new ControlService.ControlServiceClient(cluster.Invoker("Control"));
        var session = (await control.OpenSessionAsync(new() { Setup = Studies.Day() }, Studies.Call)).Session;
        await control.StepAsync(new() { Id = session.Id, Measurement = new() { Period = 0 } }, Studies.Call);

        var run = await new RunService.RunServiceClient(cluster.Invoker("Runs"))
            .RunAsync(Studies.Example("hydro-wind"));
        await Wait.UntilAsync(() => cluster.Dapr.Events.Any(envelope => envelope.Topic == Topics.FinishedRuns));
        var exitCodes = await Task.WhenAll(cluster.Processes.Select(process => process.TerminateAsync()));

        Assert.Equal([0, 0, 0, 0], exitCodes);
        var spans = collector.Spans.ToDictionary(span => span.Id);
        var last = spans.Values.Last(span => span.Service == AppIds.Probability);
        Assert.Equal(
            [
                (AppIds.Probability, "ComputeRectangle"), (AppIds.Planning, "PlanHydroWind"), (AppIds.Runs, "run"),
                (AppIds.Runs, "CreateRun"),
            ],
            Ancestry(last).Select(span => (span.Service, span.Name.Split('/')[^1])));
        Assert.Single(Ancestry(last).DistinctBy(span => span.Trace));
        Assert.DoesNotContain(spans.Values, span => span.Name.Contains("Health"));
        Assert.Superset(
            new HashSet<(string, string)>
            {
                (AppIds.Planning, "energymesh.solve.duration"), (AppIds.Planning, "energymesh.queue.depth"),
                (AppIds.Control, "energymesh.control.step.duration"),
            },
            collector.Metrics);
        var finished = cluster.Dapr.Events.First(envelope => envelope.Topic == Topics.FinishedRuns);
        Assert.Equal(run.Id, MessageJson.Parse<Run>(finished.Data.ToStringUtf8()).Id);
        var told = collector.Text + string.Concat(cluster.Processes.Select(process => process.Log));
        var apps = cluster.Processes.Select(process => cluster.Dapr.App(AppIds.Of(process.Service)));
        Assert.DoesNotContain(apps, app => told.Contains(app.ApiToken) || told.Contains(app.AppToken));

        IEnumerable<Collector.Span> Ancestry(Collector.Span span) =>
            [span, .. spans.TryGetValue(span.Parent, out var parent) ? Ancestry(parent) : []];
    }

    [Fact]
    public async Task SIGTERM_gives_a_solve_the_drain_time_and_then_tells_its_caller_to_come_back()
    {
        await using var cluster = await MeshCluster.StartAsync(
            ["Probability"], process => process.Arguments.AddRange("--DrainSeconds", "0.2"));
        var (process, idle) = (cluster["Probability"], cluster.CpuSeconds);
        var solve = new ProbabilityService.ProbabilityServiceClient(cluster.Invoker("Probability"))
            .ComputeRectangleAsync(new() { Study = LongStudies.All["rectangle"]().RectangleProbability }, Studies.Call);
        await Wait.UntilAsync(() => cluster.CpuSeconds > idle + 1);

        Assert.Equal(0, await process.TerminateAsync());

        var error = await Assert.ThrowsAsync<RpcException>(() => solve.ResponseAsync);
        Assert.Equal(Drain.Refusal().GetRpcStatus(), error.GetRpcStatus());
    }
}
