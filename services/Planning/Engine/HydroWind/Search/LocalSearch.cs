using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Where a local search ended.</summary>
/// <param name="Needs">The needs of its plan.</param>
/// <param name="KeepsPromise">Whether the search's gauge finds the plan as reliable as was asked.</param>
/// <param name="Score">Ranks plans that keep the promise by profit, and those that do not by reliability.</param>
/// <param name="Converged">Whether the plan is a local optimum.</param>
internal sealed record Candidate(double[] Needs, bool KeepsPromise, double Score, bool Converged);

/// <summary>Improves one start by SQP: first until it keeps the promise, then for profit.</summary>
internal sealed class LocalSearch(HydroWindSystem system, ReliabilityGauge gauge, Action<double?> onStep)
{
    private const double FeasibilityTolerance = 1e-7;
    private const double Reserve = 2 * FeasibilityTolerance;

    // A sampled probability is not worth optimising far beyond its own error.
    private readonly SqpOptions common = new()
    {
        Tolerance = gauge.IsSampled ? 1e-4 : 1e-7,
        FeasibilityTolerance = FeasibilityTolerance,
        MoveLimit = 1,
    };

    public async Task<Candidate> ImproveAsync(double[] needs, double promise, CancellationToken cancellation)
    {
        var safe = await KeepPromiseAsync(needs, promise, cancellation);
        if (!safe.KeepsPromise)
        {
            return safe;
        }

        var program = new ProfitProgram(system, gauge, promise, Reserve);
        var options = common with { OnStep = at => onStep(program.ProfitIfKept(at)) };
        var result = await SqpSolver.MinimiseAsync(program, program.PointAt(safe.Needs), options, cancellation);
        var best = NeedsOf(result, safe.Needs);
        return new Candidate(best, true, system.PlanFor(best).Profit, result.Status == SqpStatus.Converged);
    }

    private async Task<Candidate> KeepPromiseAsync(double[] needs, double promise, CancellationToken cancellation)
    {
        var program = new ReliabilityProgram(system, gauge, promise);

        // A sampled ratio can pass 1 by chance, so certainty is never taken as reached.
        var target = promise < 1 ? -Reserve : double.NegativeInfinity;
        var options = common with { Target = target, OnStep = _ => onStep(null) };
        var result = await SqpSolver.MinimiseAsync(program, program.PointAt(needs), options, cancellation);
        return new Candidate(
            NeedsOf(result, needs),
            result.Status == SqpStatus.TargetReached,
            -result.Best?.Objective ?? double.NegativeInfinity,
            result.Status == SqpStatus.Converged);
    }

    /// <summary>Raises the needs by the last digits that the solver's tolerance has left the water short.</summary>
    private double[] NeedsOf(SqpResult result, double[] start)
    {
        var found = result.Best?.Point[..system.PeriodCount] ?? start;
        var needs = found;
        for (var lift = 1e-11; !system.HasWaterFor(needs); lift *= 4)
        {
            needs = [.. found.Select((need, t) => system.NeedLimits[t].Clamp(need + lift))];
        }

        return needs;
    }
}
