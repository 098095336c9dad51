using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.Service.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Storage;
using Grpc.Core;

namespace EnergyMesh.Control.Service;

internal sealed class ControlApi(LiveSessions sessions, SessionStore store, Stepper stepper, Drain drain)
    : ControlService.ControlServiceBase
{
    public override async Task<OpenSessionResponse> OpenSession(
        OpenSessionRequest request, ServerCallContext context) =>
        new() { Session = await sessions.OpenAsync(request.Setup ?? new(), context.CancellationToken) };

    [Unqueued]
    public override async Task<GetSessionResponse> GetSession(GetSessionRequest request, ServerCallContext context) =>
        new() { Session = await store.ReadAsync(request.Id, context.CancellationToken) };

    [Unqueued]
    public override Task<ListSessionsResponse> ListSessions(ListSessionsRequest request, ServerCallContext context) =>
        store.ListAsync(Page.Of(request.PageSize, request.PageToken), context.CancellationToken);

    [Unqueued]
    public override Task WatchSession(
        WatchSessionRequest request, IServerStreamWriter<WatchSessionResponse> stream, ServerCallContext context) =>
        UntilShutdownAsync(context, async cancellation =>
        {
            await foreach (var session in sessions.WatchAsync(request.Id, cancellation))
            {
                await stream.WriteAsync(new WatchSessionResponse { Session = session }, CancellationToken.None);
            }
        });

    [Unqueued]
    public override async Task<StepResponse> Step(StepRequest request, ServerCallContext context) => new()
    {
        SetPoint = await stepper.StepAsync(
            request.Id, request.Measurement, backfills: false, context.CancellationToken),
    };

    public override async Task<UpdateForecastResponse> UpdateForecast(
        UpdateForecastRequest request, ServerCallContext context) =>
        new() { Warnings = { await sessions.UpdateAsync(request.Id, request.Forecast, context.CancellationToken) } };

    [Unqueued]
    public override Task Control(
        IAsyncStreamReader<ControlRequest> requests,
        IServerStreamWriter<ControlResponse> responses,
        ServerCallContext context) =>
        UntilShutdownAsync(context, async cancellation =>
        {
            await foreach (var request in requests.ReadAllAsync(cancellation))
            {
                ControlResponse response = request switch
                {
                    { Step: { } step } => new() { Step = await Step(step, context) },
                    { UpdateForecast: { } update } => new() { UpdateForecast = await UpdateOrWarn(update, context) },
                    _ => throw new InvalidInputException("", "The request must have a step or an updateForecast."),
                };
                await responses.WriteAsync(response, CancellationToken.None);
            }
        });

    public override Task<SettleResponse> Settle(SettleRequest request, ServerCallContext context) =>
        Task.FromResult(Settlement.Of(request.Delivery ?? new()));

    // An error would end the stream, and a bad forecast must not cost the plant its next set-point.
    private async Task<UpdateForecastResponse> UpdateOrWarn(UpdateForecastRequest request, ServerCallContext context)
    {
        try
        {
            return await UpdateForecast(request, context);
        }
        catch (InvalidInputException refusal)
        {
            return new() { Warnings = { $"The forecast is refused, and the one before it stays. {refusal.Message}" } };
        }
    }

    // These streams last all day, so a server that waited for them could not stop.
    private async Task UntilShutdownAsync(ServerCallContext context, Func<CancellationToken, Task> serve)
    {
        var stopping = drain.Begun;
        using var either = CancellationTokenSource.CreateLinkedTokenSource(context.CancellationToken, stopping);
        try
        {
            await serve(either.Token);
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            throw TryLater.Because(StatusCode.Unavailable, "The server is stopping. Sessions are kept.");
        }
    }
}
