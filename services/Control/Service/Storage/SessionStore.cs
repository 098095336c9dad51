using EnergyMesh.Contracts;
using EnergyMesh.Control.Engine.Sessions;
using EnergyMesh.Control.V1;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;
using EnergyMesh.Storage;
using Google.Protobuf;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Control.Service.Storage;

/// <summary>Reads sessions. <see cref="SessionWriter"/> changes them.</summary>
internal sealed class SessionStore(SessionDatabase database)
{
    /// <summary>What is read after this is at least as new.</summary>
    public async Task<Revision> ReadRevisionAsync(string id, CancellationToken cancellation) =>
        await database.ReadAsync(context => context.Sessions
            .Where(row => row.Id == id)
            .Select(row => new Revision(row.Version, row.ForecastVersion))
            .SingleOrDefaultAsync(cancellation)) ?? throw NotFound(id);

    /// <summary>What a session's controller is built from.</summary>
    public async Task<(SessionSetup Setup, IReadOnlyList<Scenario> Scenarios)> ReadInputsAsync(
        string id, CancellationToken cancellation)
    {
        var row = await database.ReadAsync(
            context => context.Sessions.SingleOrDefaultAsync(row => row.Id == id, cancellation)) ?? throw NotFound(id);
        var drawn = ScenarioResult.Parser.ParseFrom(row.Scenarios ?? []);
        return (SessionSetup.Parser.ParseFrom(row.Setup), drawn.Scenarios);
    }

    public async Task<List<Decision>> ReadDecisionsAsync(string id, CancellationToken cancellation)
    {
        var rows = await database.ReadAsync(context => context.Decisions
            .Where(row => row.SessionId == id)
            .OrderBy(row => row.Period)
            .ToListAsync(cancellation));
        return rows.ConvertAll(row => new Decision(
            row.Measurement is null ? null : Measurement.Parser.ParseFrom(row.Measurement),
            SetPoint.Parser.ParseFrom(row.SetPoint),
            new Limits(row.DoubtBelowKwh, row.DoubtAboveKwh))
        {
            LateMeasurement = row.LateMeasurement is null ? null : Measurement.Parser.ParseFrom(row.LateMeasurement),
        });
    }

    public async Task<Session> ReadAsync(string id, CancellationToken cancellation)
    {
        // Decisions first: the forecast that is shown is then never older than the one they were made on.
        var decisions = await ReadDecisionsAsync(id, cancellation);
        var row = await database.ReadAsync(context => context.Sessions
            .Where(row => row.Id == id)
            .Select(row => new { row.Heading, row.Setup, row.Warnings, HasScenarios = row.Scenarios != null })
            .SingleOrDefaultAsync(cancellation)) ?? throw NotFound(id);
        var session = Session.Parser.ParseFrom(row.Heading);
        session.Setup = SessionSetup.Parser.ParseFrom(row.Setup);
        session.Setup.Controller = SessionRules.Running(session.Setup, row.HasScenarios);
        session.MergeFrom(row.Warnings);
        session.SetPoints.Add(decisions.Select(decision => decision.SetPoint));
        session.NextPeriod = decisions.Count;
        session.Earnings = session.SetPoints.Select(point => point.Earnings).Sum();
        return session;
    }

    public async Task<ListSessionsResponse> ListAsync(Page page, CancellationToken cancellation)
    {
        var rows = await database.ReadAsync(context => context.Sessions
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
            .ToListAsync(cancellation));
        var list = new ListSessionsResponse { NextPageToken = page.NextToken([.. rows.Select(row => row.Number)]) };
        foreach (var row in rows.Take(page.Size))
        {
            var session = Session.Parser.ParseFrom(row.Heading);
            session.MergeFrom(row.Warnings);
            session.NextPeriod = row.Count;
            session.Earnings = Earnings.Parser.ParseFrom(row.Earnings ?? []);
            list.Sessions.Add(session);
        }

        return list;
    }

    private static RpcException NotFound(string id) =>
        new(new Status(StatusCode.NotFound, $"No session has the id \"{Violations.Excerpt(id)}\"."));
}
