using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Control.Service.Storage;

/// <summary>Changes sessions, and announces each change under the session's id.</summary>
internal sealed class SessionWriter(SessionDatabase database)
{
    public Task<Revision> AddAsync(
        string id, SessionSetup setup, IReadOnlyList<Scenario> scenarios, List<string> warnings)
    {
        var heading = new Session
        {
            Id = id,
            Setup = new SessionSetup { Name = setup.Name, Start = setup.Start, TimeZone = setup.TimeZone },
            CreateTime = DateTimeOffset.UtcNow.ToTimestamp(),
            PeriodCount = setup.EngagementKw.Count,
            Earnings = new Earnings(),
        };
        var row = new SessionRow
        {
            Id = id,
            Heading = heading.ToByteArray(),
            Setup = setup.ToByteArray(),
            Warnings = Pack(warnings),
            Scenarios = Pack(scenarios),
        };
        return database.WriteAsync(id, context =>
        {
            context.Add(row);
            return Task.FromResult(new Revision(row.Version, row.ForecastVersion));
        });
    }

    /// <summary>Writes the decisions from the first on that differs from those <paramref name="stored"/>.</summary>
    /// <returns>The new revision. Null if another replica changed the session first; nothing is then written.</returns>
    public Task<Revision?> DecideAsync(
        string id, Revision basis, IReadOnlyList<Decision> stored, IReadOnlyList<Decision> decisions) =>
        database.WriteAsync(id, async context =>
        {
            var unchanged = context.Sessions.Where(row => row.Id == id && row.Version == basis.Version);
            if (await unchanged.ExecuteUpdateAsync(set => set.SetProperty(row => row.Version, basis.Version + 1)) == 0)
            {
                return null;
            }

            var first = stored.Zip(decisions).TakeWhile(pair => ReferenceEquals(pair.First, pair.Second)).Count();
            if (first < stored.Count)
            {
                await context.Decisions.Where(row => row.SessionId == id && row.Period >= first).ExecuteDeleteAsync();
            }

            context.AddRange(Enumerable.Range(first, decisions.Count - first).Select(t => Row(id, decisions, t)));
            context.Announce(id);
            return basis with { Version = basis.Version + 1 };
        });

    /// <returns>The new revision, or null if another replica replaced the forecast first.</returns>
    public Task<Revision?> ReplaceInputsAsync(
        string id, Revision basis, SessionSetup setup, IReadOnlyList<Scenario> scenarios, List<string> warnings)
    {
        var (setupBytes, scenarioBytes, warningBytes) = (setup.ToByteArray(), Pack(scenarios), Pack(warnings));
        return database.WriteAsync(id, async context =>
        {
            var session = context.Sessions.Where(row => row.Id == id);
            var unchanged = session.Where(row => row.ForecastVersion == basis.ForecastVersion);
            var count = await unchanged.ExecuteUpdateAsync(set => set
                .SetProperty(row => row.Version, row => row.Version + 1)
                .SetProperty(row => row.ForecastVersion, row => row.ForecastVersion + 1)
                .SetProperty(row => row.Setup, setupBytes)
                .SetProperty(row => row.Warnings, warningBytes)
                .SetProperty(row => row.Scenarios, scenarioBytes));
            context.Announce(id);
            return count == 0
                ? null
                : await session.Select(row => new Revision(row.Version, row.ForecastVersion)).SingleAsync();
        });
    }

    private static DecisionRow Row(string id, IReadOnlyList<Decision> decisions, int period) => new()
    {
        SessionId = id,
        Period = period,
        Measurement = decisions[period].Measurement?.ToByteArray(),
        LateMeasurement = decisions[period].LateMeasurement?.ToByteArray(),
        SetPoint = decisions[period].SetPoint.ToByteArray(),
        EarningsSoFar = decisions.Take(period + 1).Select(one => one.SetPoint.Earnings).Sum().ToByteArray(),
        DoubtBelowKwh = decisions[period].Doubt.Lower,
        DoubtAboveKwh = decisions[period].Doubt.Upper,
    };

    private static byte[] Pack(List<string> warnings) => new Session { Warnings = { warnings } }.ToByteArray();

    private static byte[]? Pack(IReadOnlyList<Scenario> scenarios) =>
        scenarios.Count == 0 ? null : new ScenarioResult { Scenarios = { scenarios } }.ToByteArray();
}
