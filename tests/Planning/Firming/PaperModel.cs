using EnergyMesh.Firming;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Planning.Tests.Firming;

/// <summary>Constraints (5) to (10) as the paper writes them, in OR-Tools.</summary>
internal sealed class PaperModel : IDisposable
{
    private const double Unlimited = double.PositiveInfinity;

    private readonly FirmingDay day;
    private readonly bool hasBinaries;
    private readonly Solver solver;
    private readonly Variable[] engagement;

    /// <param name="day">The plant and the contract.</param>
    /// <param name="hasBinaries">Whether (6) holds as written, or gives way to charge ≤ generation.</param>
    /// <param name="engagementKw">A fixed engagement, or null to choose one.</param>
    public PaperModel(FirmingDay day, bool hasBinaries, double[]? engagementKw = null)
    {
        (this.day, this.hasBinaries, solver) = (day, hasBinaries, Solver.CreateSolver(hasBinaries ? "SCIP" : "GLOP"));
        engagement = engagementKw is null
            ? [.. day.Periods.Select(period => Variable(period.EngagementKw.Lower, period.EngagementKw.Upper))]
            : [.. engagementKw.Select(kw => Variable(kw, kw))];
        var before = day.PreviousEngagementKw is { } previous ? Variable(previous, previous) : Variable(0, Unlimited);
        for (var t = 0; engagementKw is null && t < day.PeriodCount; before = engagement[t++])
        {
            solver.Add(engagement[t] - before <= day.Periods[t].RampKw);
            solver.Add(before - engagement[t] <= day.Periods[t].RampKw);
        }
    }

    /// <summary>The final charge, or the nearest that all of these paths reach.</summary>
    public static double NearestFinalKwh(FirmingDay day, IEnumerable<double[]> paths) =>
        paths.Min(path => day.ReachableFinalKwh(path, 0, day.Store.InitialKwh));

    public LinearExpr Profit(double[] pathKw, double finalKwh)
    {
        var (store, hours, profit) = (day.Store, day.Hours, new LinearExpr());
        var stored = Variable(store.InitialKwh, store.InitialKwh);
        foreach (var (t, (tariff, _, _, maxExportKw)) in day.Periods.Index())
        {
            var (used, export) = (Variable(0, pathKw[t]), Variable(0, maxExportKw));
            var (charge, discharge) = (Variable(0, store.MaxChargeKw), Variable(0, store.MaxDischargeKw));
            var (under, over) = (Variable(0, Unlimited), Variable(0, Unlimited));
            var after = Variable(store.BandKwh.Lower, store.BandKwh.Upper);
            KeepApart(charge, discharge, used);
            solver.Add(export == used + discharge - charge);
            var inflow = (store.ChargeEfficiency * charge) - (discharge / store.DischargeEfficiency);
            solver.Add(after == stored + (hours * inflow));
            solver.Add(under >= engagement[t] - tariff.ToleranceKw - export);
            solver.Add(over >= export - engagement[t] - tariff.ToleranceKw);
            var costs = (tariff.UnderPenalty * under) + (tariff.OverPenalty * over)
                + (store.WearCostPerKwh * discharge);
            (profit, stored) = (profit + (hours * ((tariff.Price * export) - costs)), after);
        }

        solver.Add(stored == finalKwh);
        return profit;
    }

    public LinearExpr Least(IEnumerable<LinearExpr> values)
    {
        var least = Variable(-Unlimited, Unlimited);
        foreach (var value in values)
        {
            solver.Add(least <= value);
        }

        return 1 * least;
    }

    /// <returns>Null if the model is infeasible.</returns>
    public double? Maximize(LinearExpr objective)
    {
        using var exactly = new MPSolverParameters();
        exactly.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        solver.Maximize(objective);
        return solver.Solve(exactly) == Solver.ResultStatus.OPTIMAL ? solver.Objective().Value() : null;
    }

    public void Dispose() => solver.Dispose();

    private Variable Variable(double least, double most) => solver.MakeNumVar(least, most, "");

    private void KeepApart(Variable charge, Variable discharge, Variable used)
    {
        if (hasBinaries)
        {
            var isCharging = solver.MakeBoolVar("");
            solver.Add(charge <= day.Store.MaxChargeKw * isCharging);
            solver.Add(discharge <= day.Store.MaxDischargeKw * (1 - isCharging));
        }
        else
        {
            solver.Add(charge <= used);
        }
    }
}
