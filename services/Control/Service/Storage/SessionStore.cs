using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;
using EnergyMesh.Storage;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Control.Service.Storage;

/// <summary>
/// Reads and writes sessions. Writes take no token: a caller who leaves must not leave them in doubt.
/// </summary>
internal sealed class SessionStore(SessionDatabase database)
{
    // SQLite has one writer, and its driver makes a second one sleep for far longer than a step takes.
    private readonly Turns writes = new();

    public Task AddAsync(string id, SessionSetup setup, IReadOnlyList<Scenario> scenarios, List<string> warnings)
    {
        var heading = new Session
        {
            Id = id,
            Setup = new SessionSetup { Name = setup.Name, Start = setup.Start, TimeZone = setup.TimeZone },
            CreateTime = DateTimeOffset.UtcNow.ToTimestamp(),
            PeriodCount = setup.EngagementKw.Count,
            Earnings = new Earnings(),
        };
        return InsertAsync(new SessionRow
        {
            Id = id,
            Heading = heading.ToByteArray(),
            Setup = setup.ToByteArray(),
            Warnings = warnings,
            Scenarios = Pack(scenarios),
        });
    }

    /// <summary>Adds the decisions from period <paramref name="from"/> on, all of them or none.</summary>
    public Task AppendAsync(string id, IReadOnlyList<Decision> decisions, int from) =>
        InsertAsync([.. decisions.Index().Skip(from).Select(decision => new DecisionRow
        {
            SessionId = id,
            Period = decision.Index,
            Measurement = decision.Item.Measurement?.ToByteArray(),
            SetPoint = decision.Item.SetPoint.ToByteArray(),
            EarningsSoFar = decisions.Take(decision.Index + 1).Select(one => one.SetPoint.Earnings).Sum().ToByteArray(),
        })]);

    public async Task DoubtAsync(string id, int period, Limits doubt)
    {
        using var turn = await writes.TakeAsync();
        await using var context = database.Connect();
        await context.Decisions.Where(row => row.SessionId == id && row.Period == period).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.DoubtBelowKwh, doubt.Lower)
            .SetProperty(row => row.DoubtAboveKwh, doubt.Upper));
    }

    public async Task ReplaceInputsAsync(
        string id, SessionSetup setup, IReadOnlyList<Scenario> scenarios, List<string> warnings)
    {
        var (setupBytes, scenarioBytes) = (setup.ToByteArray(), Pack(scenarios));
        using var turn = await writes.TakeAsync();
        await using var context = database.Connect();
        await context.Sessions.Where(row => row.Id == id).ExecuteUpdateAsync(set => set
            .SetProperty(row => row.Setup, setupBytes)
            .SetProperty(row => row.Warnings, warnings)
            .SetProperty(row => row.Scenarios, scenarioBytes));
    }

    /// <summary>What a session's controller is built from.</summary>
    public async Task<(SessionSetup Setup, IReadOnlyList<Scenario> Scenarios)> ReadInputsAsync(
        string id, CancellationToken cancellation)
    {
        await using var context = database.Connect();
        var row = await context.Sessions.SingleOrDefaultAsync(row => row.Id == id, cancellation) ?? throw NotFound(id);
        var drawn = ScenarioResult.Parser.ParseFrom(row.Scenarios ?? []);
        return (SessionSetup.Parser.ParseFrom(row.Setup), drawn.Scenarios);
    }

    public async Task<List<Decision>> ReadDecisionsAsync(string id, CancellationToken cancellation)
    {
        await using var context = database.Connect();
        var rows = await context.Decisions
            .Where(row => row.SessionId == id)
            .OrderBy(row => row.Period)
            .ToListAsync(cancellation);
        return rows.ConvertAll(row => new Decision(
            row.Measurement is null ? null : Measurement.Parser.ParseFrom(row.Measurement),
            SetPoint.Parser.ParseFrom(row.SetPoint),
            new Limits(row.DoubtBelowKwh, row.DoubtAboveKwh)));
    }

    public async Task<Session> ReadAsync(string id, CancellationToken cancellation)
    {
        // Decisions first: the forecast that is shown is then never older than the one they were made on.
        var decisions = await ReadDecisionsAsync(id, cancellation);
        await using var context = database.Connect();
        var row = await context.Sessions
            .Where(row => row.Id == id)
            .Select(row => new { row.Heading, row.Setup, row.Warnings, HasScenarios = row.Scenarios != null })
            .SingleOrDefaultAsync(cancellation) ?? throw NotFound(id);
        var session = Session.Parser.ParseFrom(row.Heading);
        session.Setup = SessionSetup.Parser.ParseFrom(row.Setup);
        session.Setup.Controller = SessionRules.Running(session.Setup, row.HasScenarios);
        session.Warnings.Add(row.Warnings);
        session.SetPoints.Add(decisions.Select(decision => decision.SetPoint));
        session.NextPeriod = decisions.Count;
        session.Earnings = session.SetPoints.Select(point => point.Earnings).Sum();
        return session;
    }

    public async Task<ListSessionsResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        await using var context = database.Connect();
        var rows = await context.Sessions
            .Where(row => row.Number < page.Before)
            .OrderByDescending(row => row.Number)
            .Take(page.Size + 1)
            .Select(row => new
            {
                row.Number,
                row.Heading,
                row.Warnings,
                Count = context.Decisions.Count(decision => decision.SessionId == row.Id),
                Earnings = context.Decisions
                    .Where(decision => decision.SessionId == row.Id)
                    .OrderByDescending(decision => decision.Period)
                    .Select(decision => decision.EarningsSoFar)
                    .FirstOrDefault(),
            })
            .ToListAsync(cancellation);
        var list = new ListSessionsResponse { NextPageToken = page.NextToken([.. rows.Select(row => row.Number)]) };
        foreach (var row in rows.Take(page.Size))
        {
            var session = Session.Parser.ParseFrom(row.Heading);
            session.Warnings.Add(row.Warnings);
            session.NextPeriod = row.Count;
            session.Earnings = Earnings.Parser.ParseFrom(row.Earnings ?? []);
            list.Sessions.Add(session);
        }

        return list;
    }

    private static byte[]? Pack(IReadOnlyList<Scenario> scenarios) =>
        scenarios.Count == 0 ? null : new ScenarioResult { Scenarios = { scenarios } }.ToByteArray();

    private static RpcException NotFound(string id) =>
        new(new Status(StatusCode.NotFound, $"No session has the id \"{Violations.Excerpt(id)}\"."));

    private async Task InsertAsync(params object[] rows)
    {
        using var turn = await writes.TakeAsync();
        await using var context = database.Connect();
        context.AddRange(rows);
        await context.SaveChangesAsync();
    }
}
