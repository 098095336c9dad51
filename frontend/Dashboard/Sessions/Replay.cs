using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Dashboard.Runs;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Sessions;

/// <summary>
/// Stands in for a plant: sends a session one measurement for each period. The page learns the set-points from the
/// session's stream, as it does for a real plant. It is used from one circuit, so from one thread at a time.
/// </summary>
internal sealed class Replay(SessionsGateway sessions, Session session, IReadOnlyList<ReplaySource> sources)
{
    private int nextPeriod = session.NextPeriod;

    // Each press of Play or Pause ends the loop of the press before.
    private int presses;

    public static IReadOnlyList<(int PeriodsPerSecond, string Label)> Speeds { get; } =
        [(1, "1 period a second"), (4, "4 a second"), (12, "12 a second"), (0, "Fastest")];

    public required ReplaySettings Settings
    {
        get;
        set
        {
            field = value;
            PasteError = null;
        }
    }

    public IReadOnlyList<ReplaySource> Sources => sources;

    public ReplaySource Source => sources.FirstOrDefault(source => source.Key == Settings.Source, sources[0]);

    public bool IsPlaying { get; private set; }

    public string? PasteError { get; private set; }

    public Problem? Problem { get; private set; }

    /// <summary>Another tab may have moved the session on. The stream may also lag behind this replay.</summary>
    public void Follow(Session latest) => nextPeriod = Math.Max(nextPeriod, latest.NextPeriod);

    public void Pause()
    {
        presses++;
        IsPlaying = false;
    }

    /// <summary>Steps until the day is over, a step fails or the replay is paused.</summary>
    public async Task PlayAsync()
    {
        var press = ++presses;
        IsPlaying = true;
        while (press == presses)
        {
            var beat = Task.Delay(Settings.PeriodsPerSecond > 0 ? 1000 / Settings.PeriodsPerSecond : 0);
            if (!await StepAsync())
            {
                Pause();
                return;
            }

            await beat;
        }
    }

    /// <summary>Sends the next period's measurement, and tells whether it was taken.</summary>
    public async Task<bool> StepAsync()
    {
        var period = nextPeriod;
        if (period >= session.PeriodCount)
        {
            return false;
        }

        Problem = null;
        try
        {
            await sessions.StepAsync(session.Id, Measure(period));
            nextPeriod = Math.Max(nextPeriod, period + 1);
            return true;
        }
        catch (InvalidInputException refusal)
        {
            PasteError = $"The list {refusal.Violations[0].Description}";
        }
        catch (RpcException error)
        {
            Problem = Problem.Of(error, "session");
        }

        return false;
    }

    private Measurement Measure(int period)
    {
        var available = (Source.AvailableKw ?? ReplaySource.Read(Settings.Pasted, session.PeriodCount))[period];
        return double.IsNaN(available) ? new() { Period = period } : new() { Period = period, AvailableKw = available };
    }
}
