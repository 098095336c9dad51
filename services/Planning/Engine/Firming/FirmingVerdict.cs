using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>Words the report. Sentences count periods from 1.</summary>
internal sealed class FirmingVerdict(FirmingPlanStudy study, FirmingPlanResult result)
{
    // A gap below this share of the bound does not show in the figures of a sentence.
    private const double InvisibleGap = 1e-5;

    private readonly Report report = result.Report;

    public void RampsFail(Infeasibility fault)
    {
        var (needed, possible) = fault.Required > fault.Reachable ? ("least", "most") : ("most", "least");
        var origin = study.Contract.HasPreviousEngagementKw ? "yesterday's engagement and " : "";
        (report.Termination, report.Infeasibility, report.Method) = (Termination.Infeasible, fault, "Ramp limits");
        report.Detail = $"The engagement in period {fault.Period + 1} must be at {needed} {fault.Required:G6} kW, but "
            + $"from {origin}the limits before it the ramps reach at {possible} {fault.Reachable:G6} kW.";
    }

    public void FinalChargeMoved(double askedKwh, double aimedKwh, string where) => report.Warnings.Add(
        $"The final charge of {askedKwh:G6} kWh cannot be reached {where}. The plan aims for the nearest that can, "
        + $"{aimedKwh:G6} kWh.");

    public void FinalChargeMoved(double askedKwh, int scenarioCount) => report.Warnings.Add(
        $"The final charge of {askedKwh:G6} kWh cannot be reached in {scenarioCount} of the scenarios. Each of them "
        + "aims for the nearest that it can reach.");

    public void Deterministic(double precision)
    {
        report.Method = "Linear program on one path";
        Conclude($"The plan earns {Money(result.Profit)} if generation follows the path planned on.", precision);
    }

    public void Expected(double precision)
    {
        report.Method = $"Linear program over {Count(result.ScenarioProfits.Count, "scenario")}";
        Conclude(
            $"The plan earns {Money(result.ExpectedProfit)} on average, and {Money(result.Cvar)} in the worst "
            + $"{100 * study.ExpectedProfit.CvarTail:G4}% of the scenarios.",
            precision);
    }

    public void Robust(double precision, double gap, bool timedOut)
    {
        var settings = study.Robust;
        var search = settings.WorstCaseSearch == WorstCaseSearch.BigM ? "big-M subproblem" : "exact worst-case search";
        report.Method = $"{(settings.Algorithm == RobustAlgorithm.Benders ? "Benders cuts" : "CCG")} with the {search}";
        Conclude(
            $"The plan earns {Money(result.Profit)} on the median, and at least {Money(result.WorstCaseProfit)} if "
            + $"generation is low in up to {Count(result.Budget, "period")}.",
            precision,
            gap,
            timedOut ? $"The time limit of {settings.TimeLimitSeconds:G4} s came first" : null);
    }

    private static string Count(int count, string thing) => $"{count} {thing}{(count == 1 ? "" : "s")}";

    // Two decimals would show a small plant's figures as zero.
    private static string Money(double amount) => Math.Abs(amount) is > 0 and < 0.1 ? $"{amount:G3}" : $"{amount:N2}";

    private void Conclude(string outcome, double precision, double allowedGap = 0, string? limit = null)
    {
        var gap = result.UpperBound - result.LowerBound;
        var isClosed = gap <= Math.Max(InvisibleGap * Math.Abs(result.UpperBound), precision);
        (report.Termination, var quality) = gap <= Math.Max(precision, allowedGap)
            ? (Termination.Optimal, isClosed ? "No plan does better." : $"No plan does over {Money(gap)} better.")
            : (Termination.LimitReached, $"{limit ?? "The search stalled"}, so a plan may do up to {gap:G3} better.");
        report.Detail = $"{outcome} {quality}";
    }
}
