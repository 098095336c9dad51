using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;
using static EnergyMesh.Planning.Engine.Shares;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Words the report. Sentences count periods from 1.</summary>
internal sealed class HydroWindVerdict(HydroWindStudy study, Report report)
{
    private bool IsConvex => study.Wind.Speed is null;

    private bool UsesGenz => study.Method == Method.Genz;

    public void ReservoirFails(Infeasibility fault)
    {
        var (period, reachable, required) = (Name(fault.Period), $"{fault.Reachable:N0} m³", $"{fault.Required:N0} m³");
        report.Method = "Water balance";
        Infeasible(fault, fault.Reachable > fault.Required
            ? $"The reservoir overflows in {period}: even with the turbine at full power it holds {reachable}, "
                + $"and its limit is {required}. Allow spill, or start with less water."
            : $"The reservoir runs short in {period}: even with the turbine off it holds {reachable}, "
                + $"and it must hold {required}.");
    }

    public void PromiseFails(double highest, Infeasibility? waterFault)
    {
        report.Method = SearchMethod();
        var fault = new Infeasibility { Field = "reliability", Required = study.Reliability, Reachable = highest };
        var gaps = study.DemandMw.Select(demand => demand - study.Hydro.MaxPowerMw - study.Wind.RatedPowerMw).ToList();
        var period = IsConvex ? -1 : gaps.FindIndex(gap => gap > 0);
        if (period >= 0)
        {
            fault.Period = period;
            Infeasible(fault, $"Demand in {Name(period)} is {gaps[period]:G4} MW more than the turbine and the "
                + "wind farm can deliver together, so no reliability above 0 can be promised.");
            return;
        }

        if (waterFault is not null)
        {
            fault.Period = waterFault.Period;
            Infeasible(fault, "Even with the wind farm at its rated power, covering demand leaves the reservoir "
                + $"{waterFault.Required - waterFault.Reachable:N0} m³ short in {Name(waterFault.Period)}, so no "
                + "reliability above 0 can be promised.");
            return;
        }

        var advice = UsesGenz ? " A higher accuracy level needs a smaller margin." : "";
        Infeasible(fault, $"No plan was found that covers demand with probability {Percent(study.Reliability)}. "
            + $"With this water and turbine the highest found is {Percent(Math.Floor(highest * 1e4) / 1e4)}."
            + advice);
    }

    public void Solved(Outcome outcome, double riskNeglectingProfit)
    {
        var plan = outcome.Plan;
        report.Method = study.Reliability == 0 ? "Merit order" : SearchMethod();
        var promiseIsFree = plan.Profit >= riskNeglectingProfit - (1e-9 * Math.Abs(riskNeglectingProfit));
        (report.Termination, var quality) = (outcome.Converged, IsConvex && !UsesGenz) switch
        {
            _ when promiseIsFree => (Termination.Optimal, "No plan earns more, with or without a promise."),
            (false, _) => (Termination.LimitReached, "The search ended early, so a better plan may be near."),
            (true, true) => (Termination.Optimal, "No plan earns more."),
            _ when IsConvex => (Termination.LocallyOptimal, "It is the best plan on its sample, within the margin."),
            _ => (Termination.LocallyOptimal, "It is a local optimum; more starts may find a better one."),
        };
        report.Detail = $"The plan earns {plan.Profit:N2} and covers demand with probability "
            + $"{Percent(Rounded(outcome.Reliability.Value))}. {quality}";
        WarnOfLosses(plan);
    }

    /// <exception cref="SolverException">The plan earns more than any can.</exception>
    public void Bounded(HydroWindResult result, double bound)
    {
        var turnover = study.PricePerMwh.Sum(Math.Abs) * study.PeriodHours * study.Hydro.MaxPowerMw;
        if (bound < result.Profit - (1e-6 * turnover))
        {
            throw new SolverException($"The plan earns {result.Profit}, but hyperplanes bound that by {bound}.");
        }

        (result.Bound, result.Gap) = (Math.Max(bound, result.Profit), ChanceModel.Gap(-result.Profit, -bound));
        report.Detail += $" Supporting hyperplanes bound the profit by {result.Bound:N2}.";
    }

    // Two digits of a small risk are kept, so that it does not read as certainty.
    private static double Rounded(double probability) =>
        Math.Round(probability, (int)Math.Clamp(Math.Ceiling(-Math.Log10(1 - probability)) + 1, 4, 10));

    private string Name(int period) =>
        $"period {period + 1} (hour {period * study.PeriodHours:G6} to {(period + 1) * study.PeriodHours:G6})";

    private void WarnOfLosses(Plan plan)
    {
        var paidSales = plan.SaleMw.Where((sale, t) => sale > 0 && study.PricePerMwh[t] < 0).Count();
        if (paidSales > 0)
        {
            report.Warnings.Add($"The plan sells at a negative price in {paidSales} of its periods, because the "
                + "reservoir would overflow. Allowing spill avoids that.");
        }

        var spilled = plan.SpillM3PerHour.Sum() * study.PeriodHours;
        if (spilled > 0)
        {
            report.Warnings.Add($"The plan spills {spilled:N0} m³ of water.");
        }
    }

    private string SearchMethod() =>
        $"SQP from {study.StartCount} {(study.StartCount == 1 ? "start" : "starts")}, on "
        + (UsesGenz ? $"Genz's method up to level {study.AccuracyLevel}" : "the exact recursion");

    private void Infeasible(Infeasibility fault, string detail) =>
        (report.Termination, report.Infeasibility, report.Detail) = (Termination.Infeasible, fault, detail);
}
