using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

internal static class SampleCall
{
    public static DrawSampleResponse Draw(DrawSampleRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var refusals = new Refusals(request.Distribution);
        var draws = refusals.Name(() => request.Distribution.ToGaussian(refusals)
            .WithTails(request.HasDegreesOfFreedom, request.DegreesOfFreedom)
            .SampleWithin([.. request.Lower], [.. request.Upper], request.DrawCount, request.Seed, cancellation));

        var response = new DrawSampleResponse
        {
            DrawCount = draws.Count,
            AcceptanceRate = (double)draws.Count / Math.Max(1, draws.ProposalCount),
            Report = Describe(draws, request.DrawCount),
        };
        for (var i = 0; i < draws.Count; i++)
        {
            response.Values.AddRange(draws[i].ToArray());
        }

        response.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return response;
    }

    private static Report Describe(Draws draws, int wanted)
    {
        var kept = $"{draws.Count:N0} of {draws.ProposalCount:N0} candidates were kept.";
        var report = new Report { Method = "Acceptance and rejection" };
        (report.Termination, report.Detail) = draws.Outcome switch
        {
            DrawOutcome.Complete => (Termination.Converged, kept),
            DrawOutcome.EmptyBox => (Termination.Infeasible, "The box has probability 0, so nothing can be drawn."),
            _ => (Termination.LimitReached, kept),
        };
        if (draws.Outcome == DrawOutcome.TooRare)
        {
            report.Warnings.Add(
                $"Too few candidates are kept to make {wanted:N0} draws in one call. Those made are exact. " +
                "Ask for fewer, or widen the box.");
        }

        return report;
    }
}
