using System.Runtime.CompilerServices;
using EnergyMesh.Firming;
using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>
/// The paper's subproblem (17): the dual of the dispatch, with the products linearised by (19), solved by SCIP. A small
/// M or the time limit can make it miss the worst path, so it only proposes paths. Only this class loads OR-Tools.
/// </summary>
internal sealed class BigMSearch(FirmingDay day, UncertaintySet set)
{
    private const int TimeLimitMilliseconds = 10_000;
    private const double Unlimited = double.PositiveInfinity;

    // SCIP's tolerances and the first M are absolute, so every study is scaled to the paper's tariff and plant.
    private const double PaperPeakPrice = 0.3;
    private const double PaperCapacityKw = 466.4;

    private readonly double priceUnit = day.PriceScale() / PaperPeakPrice;
    private readonly double powerUnit = day.CapacityKw / PaperCapacityKw;
    private double bigM = 1;

    /// <returns>Whether M was low enough to hide a path.</returns>
    public bool RaiseBigM()
    {
        var wasLow = bigM < day.Hours * day.PricelessWorth / priceUnit;
        bigM *= wasLow ? 10 : 1;
        return wasLow;
    }

    /// <returns>The worst path found in time, or the median if none was.</returns>
    [MethodImpl(MethodImplOptions.NoInlining)] // Trying to inline it would load OR-Tools for every robust plan.
    public WorstCase Find(double[] engagementKw, CancellationToken cancellation)
    {
        using var solver = Solver.CreateSolver("SCIP");
        var isLow = AddDual(solver, engagementKw);
        solver.SetTimeLimit(TimeLimitMilliseconds);

        // SCIP would otherwise take Ctrl+C away from the host.
        solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
        var status = Interruption.Run(solver.Solve, solver.InterruptSolve, cancellation);
        var found = status is Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE;
        var path = set.Path(set.UncertainPeriods.Where(t => found && isLow[t].SolutionValue() > 0.5));
        return WorstPathSearch.Find(day, UncertaintySet.Only(path), engagementKw);
    }

    /// <returns>The variables z.</returns>
    private Variable[] AddDual(Solver solver, double[] engagementKw)
    {
        var (store, goal) = (day.Store, solver.Objective());
        var isLow = solver.MakeBoolVarArray(day.PeriodCount);
        var priceless = day.PricelessWorth / priceUnit;
        var worths = solver.MakeNumVarArray(day.PeriodCount, -priceless, priceless);
        solver.Add(isLow.Sum() <= set.Budget);
        goal.SetMinimization();
        goal.SetCoefficient(worths[0], (store.InitialKwh - store.BandKwh.Lower) / powerUnit);
        var final = (store.FinalKwh - store.BandKwh.Lower) / powerUnit;
        goal.SetCoefficient(worths[^1], goal.GetCoefficient(worths[^1]) - final);
        for (var t = 0; t < day.PeriodCount; t++)
        {
            var generation = AddPeriod(solver, t, engagementKw[t], worths[t]);
            var product = Multiplier(solver, set.LowKw[t] - set.MedianKw[t]);
            solver.Add(product <= bigM * isLow[t]);
            solver.Add(product <= generation);
            solver.Add(generation - product <= bigM * (1 - isLow[t]));
            if (t > 0)
            {
                solver.Add(Multiplier(solver, store.BandKwh.Upper - store.BandKwh.Lower) >= worths[t] - worths[t - 1]);
            }
        }

        return isLow;
    }

    /// <summary>Constraints (16) for exported generation, for discharging and for charging.</summary>
    /// <returns>The multiplier of the limit on generation.</returns>
    private Variable AddPeriod(Solver solver, int t, double engagementKw, Variable worth)
    {
        var (store, hours, terms, tariff) = (day.Store, day.Hours, day.Periods[t], day.Periods[t].Tariff);
        var generation = Multiplier(solver, set.MedianKw[t]);
        var under = Multiplier(solver, tariff.ToleranceKw - engagementKw, hours * tariff.UnderPenalty / priceUnit);
        var over = Multiplier(solver, tariff.ToleranceKw + engagementKw, hours * tariff.OverPenalty / priceUnit);
        var margin = (hours * tariff.Price / priceUnit) + under - over - Multiplier(solver, terms.MaxExportKw);
        var drawn = hours * ((store.WearCostPerKwh / priceUnit) + (worth / store.DischargeEfficiency));
        solver.Add(generation >= margin);
        solver.Add(Multiplier(solver, store.MaxDischargeKw) >= margin - drawn);
        solver.Add(generation + Multiplier(solver, store.MaxChargeKw) >= hours * store.ChargeEfficiency * worth);
        return generation;
    }

    /// <summary>The multiplier of a limit, which enters the dual objective times that limit.</summary>
    private Variable Multiplier(Solver solver, double limit, double most = Unlimited)
    {
        var multiplier = solver.MakeNumVar(0, most, "");
        solver.Objective().SetCoefficient(multiplier, limit / powerUnit);
        return multiplier;
    }
}
