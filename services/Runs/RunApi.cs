using EnergyMesh.Contracts;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.Storage;
using EnergyMesh.Runs.V1;
using EnergyMesh.Storage;
using Grpc.Core;

namespace EnergyMesh.Runs;

[Unqueued]
internal sealed class RunApi(RunIntake intake, RunStore store, RunWatch watch, RunDatabase database)
    : RunService.RunServiceBase
{
    public override async Task<CreateRunResponse> CreateRun(CreateRunRequest request, ServerCallContext context)
    {
        var (study, key) = (request.Study ?? new Study(), KeyOf(request, context));
        return new CreateRunResponse { Run = await intake.AcceptAsync(study, key, context.CancellationToken) };
    }

    public override async Task<GetRunResponse> GetRun(GetRunRequest request, ServerCallContext context) =>
        new() { Run = await FindAsync(request.Id, context) };

    public override Task<ListRunsResponse> ListRuns(ListRunsRequest request, ServerCallContext context) =>
        store.ListAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);

    public override async Task WatchRun(
        WatchRunRequest request, IServerStreamWriter<WatchRunResponse> responseStream, ServerCallContext context)
    {
        await foreach (var progress in watch.FollowAsync(request.Id, context.CancellationToken))
        {
            await responseStream.WriteAsync(new WatchRunResponse { Progress = progress });
        }

        var ended = await database.ReadForWatchAsync(() => FindAsync(request.Id, context), context.CancellationToken);
        await responseStream.WriteAsync(new WatchRunResponse { Run = ended });
    }

    public override async Task<CancelRunResponse> CancelRun(CancelRunRequest request, ServerCallContext context)
    {
        await store.CancelAsync(request.Id);
        return new CancelRunResponse { Run = await FindAsync(request.Id, context) };
    }

    public override async Task<RenameRunResponse> RenameRun(RenameRunRequest request, ServerCallContext context)
    {
        var violations = new Violations();
        Labels.Check(violations, request.Name, start: null, timeZone: "");
        violations.ThrowIfAny();
        return new() { Run = await store.RenameAsync(request.Id, request.Name) ?? throw NotFound(request.Id) };
    }

    public override async Task<DeleteRunResponse> DeleteRun(DeleteRunRequest request, ServerCallContext context) =>
        await store.DeleteAsync(request.Id) ? new() : throw NotFound(request.Id);

    private static string KeyOf(CreateRunRequest request, ServerCallContext context)
    {
        var header = $"{context.GetHttpContext().Request.Headers["Idempotency-Key"]}";
        return header.Length == 0 || header == request.IdempotencyKey ? request.IdempotencyKey
            : request.IdempotencyKey.Length == 0 ? header
            : throw new InvalidInputException("idempotencyKey", "differs from the Idempotency-Key header; give one.");
    }

    private static RpcException NotFound(string id) =>
        new(new Status(StatusCode.NotFound, $"No run has the id \"{Violations.Excerpt(id)}\"."));

    private async Task<Run> FindAsync(string id, ServerCallContext context) =>
        await store.FindAsync(id, context.CancellationToken) ?? throw NotFound(id);
}
