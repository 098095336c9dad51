using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Dispatch;
using EnergyMesh.Runs.Scheduling;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using EnergyMesh.Storage;
using Grpc.Core;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class RunApi(Dispatcher dispatcher, RunStore store, RunQueue queue) : RunService.RunServiceBase
{
    public override async Task<CreateRunResponse> CreateRun(CreateRunRequest request, ServerCallContext context)
    {
        var study = request.Study ?? new Study();
        await dispatcher.ValidateAsync(study, context.CancellationToken);
        return new CreateRunResponse { Run = await queue.AddAsync(study) };
    }

    public override async Task<GetRunResponse> GetRun(GetRunRequest request, ServerCallContext context) =>
        new() { Run = await FindAsync(request.Id, context) };

    public override Task<ListRunsResponse> ListRuns(ListRunsRequest request, ServerCallContext context) =>
        store.ListAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);

    public override async Task WatchRun(
        WatchRunRequest request, IServerStreamWriter<WatchRunResponse> responseStream, ServerCallContext context)
    {
        if (queue.Find(request.Id) is { } live)
        {
            await foreach (var progress in live.WatchAsync(context.CancellationToken))
            {
                await responseStream.WriteAsync(new WatchRunResponse { Progress = progress });
            }
        }

        var run = await FindAsync(request.Id, context);
        if (run.EndTime is null)
        {
            throw new RpcException(new Status(
                StatusCode.Unavailable, $"Run {run.Id} was interrupted. It starts again when the server does."));
        }

        await responseStream.WriteAsync(new WatchRunResponse { Run = run });
    }

    public override async Task<CancelRunResponse> CancelRun(CancelRunRequest request, ServerCallContext context)
    {
        await queue.CancelAsync(request.Id);
        return new CancelRunResponse { Run = await FindAsync(request.Id, context) };
    }

    private async Task<Run> FindAsync(string id, ServerCallContext context) =>
        await store.FindAsync(id, context.CancellationToken)
        ?? throw new RpcException(new Status(StatusCode.NotFound, $"No run has the id \"{Violations.Excerpt(id)}\"."));
}
