using System.Threading.Channels;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Hosting.Tests;

/// <summary>A Planning service whose solves last until the test lets them go, and then ask Probability.</summary>
internal sealed class HeldSolvers : IMeshModule
{
    private readonly Channel<Solve> started = Channel.CreateUnbounded<Solve>();

    public string Name => "Planning";

    public int StartedCount => started.Reader.Count;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    /// <summary>The profit is 1.</summary>
    public static async Task<double?> PlanAsync(
        ChannelBase channel, bool validateOnly = false, CancellationToken? cancellation = null)
    {
        using var call = new PlanningService.PlanningServiceClient(channel).PlanHydroWind(
            new() { ValidateOnly = validateOnly },
            deadline: DateTime.UtcNow.AddMinutes(2),
            cancellationToken: cancellation ?? Token);
        return (await call.ResponseStream.ReadAllAsync(Token).LastOrDefaultAsync(Token))?.Result.Profit;
    }

    public Task<Solve> NextAsync() =>
        started.Reader.ReadAsync(Token).AsTask().WaitAsync(TimeSpan.FromMinutes(2), Token);

    public void Register(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton(this).AddMeshClient<ProbabilityService.ProbabilityServiceClient>("Probability");

    public void Map(WebApplication app) => app.MapGrpcService<Api>();

    public sealed class Solve
    {
        public TaskCompletionSource Release { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public TaskCompletionSource Cancelled { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    internal sealed class Api(HeldSolvers solvers, ProbabilityService.ProbabilityServiceClient neighbour)
        : PlanningService.PlanningServiceBase
    {
        public override Task PlanHydroWind(
            PlanHydroWindRequest request,
            IServerStreamWriter<PlanHydroWindResponse> stream,
            ServerCallContext context) => request.ValidateOnly
                ? Task.CompletedTask
                : stream.SolveAsync(_ => SolveAsync(context.CancellationToken), _ => new(), context.CancellationToken);

        [Unqueued]
        public override Task PlanFirming(
            PlanFirmingRequest request, IServerStreamWriter<PlanFirmingResponse> stream, ServerCallContext context) =>
            stream.WriteAsync(new());

        private async Task<PlanHydroWindResponse> SolveAsync(CancellationToken cancellation)
        {
            var solve = new Solve();
            using var noticed = cancellation.Register(solve.Cancelled.SetResult);
            solvers.started.Writer.TryWrite(solve);
            await solve.Release.Task;
            var answer = await neighbour.ComputeRectangleAsync(
                new() { Study = new() { Upper = { 1 } } }, cancellationToken: cancellation);
            return new() { Result = new() { Profit = answer.Result.Probability } };
        }
    }
}
