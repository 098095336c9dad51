using System.Diagnostics;
using System.Threading.Channels;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Hosting;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Control.Service;

/// <summary>
/// Publishes set-points in order and in the background, so that no step waits for the broker. While the broker is
/// away they are kept, and the oldest are given up first.
/// </summary>
internal sealed partial class SetPointPublisher(IMeshEvents events, ILogger<SetPointPublisher> logger)
    : BackgroundService
{
    private const int MostKept = 1000;

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LastChance = TimeSpan.FromSeconds(1);

    private readonly Channel<(SetPointEvent Event, ActivityContext Step)> waiting =
        Channel.CreateBounded<(SetPointEvent, ActivityContext)>(
            new BoundedChannelOptions(MostKept) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true },
            _ => MeshTelemetry.CountDroppedEvent(Topics.SetPoints));

    /// <summary>Publishes only for the period in force, so that an old measurement brings back no set-point.</summary>
    public void Offer(string id, Measurement? measurement, SetPoint answer, ControlSession session)
    {
        if (measurement is { HasPeriod: true, Period: >= 0 } && measurement.Period == session.Decisions.Count - 1)
        {
            var message = new SetPointEvent { SessionId = id, SetPoint = answer };
            waiting.Writer.TryWrite((message, Activity.Current?.Context ?? default));
        }
    }

    public override async Task StopAsync(CancellationToken cancellationToken)
    {
        waiting.Writer.TryComplete();
        await Task.WhenAny(ExecuteTask ?? Task.CompletedTask, Task.Delay(LastChance, cancellationToken));
        await base.StopAsync(cancellationToken);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await foreach (var (message, step) in waiting.Reader.ReadAllAsync(stoppingToken))
            {
                using var span = MeshTelemetry.Source.StartActivity("send set-point", ActivityKind.Producer, step);
                await PublishAsync(message, stoppingToken);
            }
        }
        catch (Exception) when (stoppingToken.IsCancellationRequested)
        {
            // A host whose start has failed would log this as a crash.
        }
    }

    // Once the line behind it is full, this is the oldest. So one that the broker never takes cannot block the rest.
    private async Task PublishAsync(SetPointEvent message, CancellationToken cancellation)
    {
        for (var attempt = 1; attempt == 1 || waiting.Reader.Count < MostKept; attempt++)
        {
            try
            {
                await events.PublishAsync(Topics.SetPoints, message, cancellation);
                return;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                if (attempt == 1)
                {
                    LogFault(message.SessionId, error.GetBaseException().Message);
                }
            }

            await Task.Delay(Pause, cancellation);
        }

        MeshTelemetry.CountDroppedEvent(Topics.SetPoints);
    }

    [LoggerMessage(LogLevel.Warning, "A set-point of session {Id} cannot be published yet: {Reason}")]
    private partial void LogFault(string id, string reason);
}
