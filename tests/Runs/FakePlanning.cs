using System.Diagnostics;
using System.Threading.Channels;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Planning.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs.Tests;

/// <summary>A Planning service whose every hydro-wind solve waits for the test to say what happens next.</summary>
internal sealed class FakePlanning : PlanningService.PlanningServiceBase, IMeshModule
{
    private readonly Channel<Solve> solves = Channel.CreateUnbounded<Solve>();

    public string Name => "Planning";

    /// <summary>The solves that have begun and that the test has not taken.</summary>
    public int Untaken => solves.Reader.Count;

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton(this);

    public void Map(WebApplication app) => app.MapGrpcService<FakePlanning>();

    public Task<Solve> NextAsync() => solves.Reader.NextAsync();

    public override async Task PlanHydroWind(
        PlanHydroWindRequest request,
        IServerStreamWriter<PlanHydroWindResponse> responseStream,
        ServerCallContext context)
    {
        if (request.Study.Hydro?.MaxVolumeM3 < 0)
        {
            throw new InvalidInputException("hydro.maxVolumeM3", "is negative.");
        }

        if (!request.ValidateOnly)
        {
            var solve = new Solve(request.Study, responseStream) { Trace = Activity.Current?.TraceId };
            using var registration = context.CancellationToken.Register(solve.Cancelled.SetResult);
            solves.Writer.TryWrite(solve);
            await Task.WhenAny(solve.Result.Task, solve.Cancelled.Task);
            context.CancellationToken.ThrowIfCancellationRequested();
            await responseStream.WriteAsync(new PlanHydroWindResponse { Result = await solve.Result.Task });
        }
    }

    public override Task PlanFirming(
        PlanFirmingRequest request, IServerStreamWriter<PlanFirmingResponse> responseStream, ServerCallContext context)
    {
        var result = new FirmingPlanResult
        {
            EngagementKw = { request.Study.PeriodHours },
            Report = new Report { Termination = Termination.Optimal },
        };
        return request.ValidateOnly ? Task.CompletedTask : responseStream.WriteAsync(new() { Result = result });
    }

    internal sealed record Solve(HydroWindStudy Study, IServerStreamWriter<PlanHydroWindResponse> Stream)
    {
        public ActivityTraceId? Trace { get; init; }

        public TaskCompletionSource<HydroWindResult?> Result { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Cancelled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task ReportAsync(int iteration) =>
            Stream.WriteAsync(new PlanHydroWindResponse { Progress = new Progress { Iteration = iteration } });

        /// <summary>Ends the call as a sidecar does whose app has died.</summary>
        public void Crash() => Result.SetException(new RpcException(new Status(StatusCode.Unavailable, "EOF")));

        public void Finish(double profit = 1, Termination termination = Termination.Optimal) =>
            Result.SetResult(new HydroWindResult
            {
                Profit = profit,
                Report = new Report { Termination = termination, Detail = "Planned." },
            });
    }
}
