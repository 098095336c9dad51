using System.Runtime.CompilerServices;
using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;

namespace EnergyMesh.Control.Service.Sessions;

/// <summary>Changes a session one call at a time, and on disk before it caches, announces or answers.</summary>
internal sealed class LiveSessions(SessionStore store, SessionCache cache, SessionGates gates, ScenarioSupply supply)
{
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
        await store.AddAsync(id, setup, scenarios, warnings);
        cache.Keep(id, entry);
        return await store.ReadAsync(id, CancellationToken.None);
    }

    public async Task<SetPoint> StepAsync(string id, Measurement? measurement, CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        using var turn = await gate.Changes.TakeAsync();
        cancellation.ThrowIfCancellationRequested();
        var entry = cache.Find(id) ?? await LoadAsync(id, cancellation);
        var (answer, next) = entry.Session.Step(measurement ?? new());
        var known = entry.Session.Decisions.Count;
        if (!ReferenceEquals(next, entry.Session))
        {
            // If the write fails, only the store knows whether it happened.
            cache.Drop(id);
            await (next.Decisions.Count > known
                ? store.AppendAsync(id, next.Decisions, known)
                : store.DoubtAsync(id, known - 1, next.Decisions[^1].Doubt));
            cache.Keep(id, entry with { Session = next });
            gate.Announce();
        }

        return answer;
    }

    /// <returns>The warnings.</returns>
    /// <exception cref="InvalidInputException">The forecast is refused.</exception>
    public async Task<List<string>> UpdateAsync(string id, GenerationForecast? forecast, CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        using var update = await gate.Forecasts.TakeAsync();
        var warnings = new List<string>();
        var (before, _) = await store.ReadInputsAsync(id, cancellation);
        var setup = SessionRules.WithForecast(before, forecast, warnings);
        var scenarios = await supply.DrawAsync(setup, warnings, cancellation);
        var entry = SessionCache.Build(setup, scenarios);

        using var turn = await gate.Changes.TakeAsync();
        var decisions = await store.ReadDecisionsAsync(id, cancellation);
        cache.Drop(id);
        await store.ReplaceInputsAsync(id, setup, scenarios, warnings);
        cache.Keep(id, entry.With(decisions));
        gate.Announce();
        return warnings;
    }

    /// <summary>Reads from the store, so a watcher never holds up a step.</summary>
    public async IAsyncEnumerable<Session> WatchAsync(
        string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var gate = gates.Take(id);
        while (true)
        {
            var change = gate.NextChange;
            var session = await store.ReadAsync(id, cancellation);
            yield return session;
            if (session.NextPeriod == session.PeriodCount)
            {
                yield break;
            }

            await change.WaitAsync(cancellation);
        }
    }

    private async Task<SessionCache.Entry> LoadAsync(string id, CancellationToken cancellation)
    {
        var (setup, scenarios) = await store.ReadInputsAsync(id, cancellation);
        var entry = SessionCache.Build(setup, scenarios).With(await store.ReadDecisionsAsync(id, cancellation));
        cache.Keep(id, entry);
        return entry;
    }
}
