using System.Runtime.CompilerServices;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;

namespace EnergyMesh.Control.Service.Sessions;

/// <summary>
/// Changes a session one call at a time, and on disk before it caches, announces or answers. Of two replicas that
/// decide at once, the first to write stands, and the other decides again from there.
/// </summary>
internal sealed class LiveSessions(
    SessionDatabase database,
    SessionStore store,
    SessionCache cache,
    SessionGates gates,
    ScenarioSupply supply,
    SetPointPublisher publisher)
{
    // Announcements do the work. This only lets a watcher learn of an outage.
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(30);

    private readonly SessionWriter writer = new(database);

    /// <exception cref="InvalidInputException">The setup is refused.</exception>
    public async Task<Session> OpenAsync(SessionSetup given, CancellationToken cancellation)
    {
        var violations = new Violations();
        Labels.Check(violations, given.Name, given.Start, given.TimeZone);
        SessionRules.Check(violations, given);
        violations.ThrowIfAny();

        var warnings = new List<string>();
        var setup = SessionRules.Tidy(given, warnings);
        var scenarios = await supply.DrawAsync(setup, warnings, cancellation);
        var entry = SessionCache.Build(setup, scenarios);
        if (entry.Session.Operator.OpeningWarning is { } warning)
        {
            warnings.Add(warning);
        }

        var id = Guid.CreateVersion7().ToString("N");
        using var gate = gates.Take(id);
        using var turn = await gate.Changes.TakeAsync();
        cache.Keep(id, entry.At(await writer.AddAsync(id, setup, scenarios, warnings), []));
        return await store.ReadAsync(id, CancellationToken.None);
    }

    /// <param name="id">The session.</param>
    /// <param name="measurement">What the plant has sent.</param>
    /// <param name="backfills">Whether the measurement of a period that was skipped is still booked.</param>
    /// <param name="cancellation">Stops the step until it is being written.</param>
    public async Task<SetPoint> StepAsync(
        string id, Measurement? measurement, bool backfills, CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        using var turn = await gate.Changes.TakeAsync();
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            var entry = await LoadAsync(id, cancellation);
            var (answer, next) = entry.Session.Step(measurement ?? new());
            if (backfills && measurement is not null)
            {
                next = next.Backfill(measurement);
            }

            if (ReferenceEquals(next, entry.Session) || await StoreAsync(id, entry, next.Decisions))
            {
                publisher.Offer(id, measurement, answer, next);
                return answer;
            }
        }
    }

    /// <summary>How many periods a step on this measurement would skip now.</summary>
    public async Task<int> CountSkippedAsync(string id, Measurement measurement, CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        using var turn = await gate.Changes.TakeAsync();
        return (await LoadAsync(id, cancellation)).Session.CountSkipped(measurement);
    }

    /// <returns>The warnings.</returns>
    /// <exception cref="InvalidInputException">The forecast is refused.</exception>
    public async Task<List<string>> UpdateAsync(string id, GenerationForecast? forecast, CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        using var update = await gate.Forecasts.TakeAsync();
        while (true)
        {
            var warnings = new List<string>();
            var basis = await store.ReadRevisionAsync(id, cancellation);
            var (before, _) = await store.ReadInputsAsync(id, cancellation);
            var setup = SessionRules.WithForecast(before, forecast, warnings);
            var scenarios = await supply.DrawAsync(setup, warnings, cancellation);
            var entry = SessionCache.Build(setup, scenarios);

            using var turn = await gate.Changes.TakeAsync();
            cancellation.ThrowIfCancellationRequested();
            cache.Drop(id);
            if (await writer.ReplaceInputsAsync(id, basis, setup, scenarios, warnings) is { } now)
            {
                cache.Keep(id, entry.At(now, await store.ReadDecisionsAsync(id, CancellationToken.None)));
                return warnings;
            }
        }
    }

    /// <summary>Reads from the store, so a watcher never holds up a step.</summary>
    public async IAsyncEnumerable<Session> WatchAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var changes = database.Subscribe(id);
        Session? shown = null;
        Revision? known = null;
        while (true)
        {
            var revision = await database.ReadForWatchAsync(
                () => store.ReadRevisionAsync(id, cancellation), cancellation);
            var session = revision == known
                ? shown!
                : await database.ReadForWatchAsync(() => store.ReadAsync(id, cancellation), cancellation);
            if (!session.Equals(shown))
            {
                yield return session;
            }

            if (session.NextPeriod == session.PeriodCount)
            {
                yield break;
            }

            (shown, known) = (session, revision);
            await changes.WaitAsync(Poll, cancellation);
        }
    }

    /// <summary>Says whether the decisions were stored, which they are not if another replica came first.</summary>
    private async Task<bool> StoreAsync(string id, SessionCache.Entry basis, IReadOnlyList<Decision> decisions)
    {
        // If the write fails, only the store knows whether it happened.
        cache.Drop(id);
        if (await writer.DecideAsync(id, basis.Revision, basis.Session.Decisions, decisions) is not { } revision)
        {
            return false;
        }

        cache.Keep(id, basis.At(revision, decisions));
        return true;
    }

    /// <summary>Takes from the cache whatever no other replica has changed since.</summary>
    private async Task<SessionCache.Entry> LoadAsync(string id, CancellationToken cancellation)
    {
        var entry = cache.Find(id);
        if (entry is not null && !database.IsShared)
        {
            return entry;
        }

        var revision = await store.ReadRevisionAsync(id, cancellation);
        if (entry?.Revision == revision)
        {
            return entry;
        }

        if (entry?.Revision.ForecastVersion != revision.ForecastVersion)
        {
            var (setup, scenarios) = await store.ReadInputsAsync(id, cancellation);
            entry = SessionCache.Build(setup, scenarios);
        }

        entry = entry.At(revision, await store.ReadDecisionsAsync(id, cancellation));
        cache.Keep(id, entry);
        return entry;
    }
}
