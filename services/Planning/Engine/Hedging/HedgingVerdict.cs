using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Hedging;

/// <summary>Puts the result of the general model into the words and units of the study.</summary>
internal sealed class HedgingVerdict(SupplyHedgingStudy study, HedgingModel model, SupplyHedgingResult result)
{
    public void Describe(ChanceConstrainedResult solved)
    {
        result.Report.MergeFrom(solved.Report);
        result.ExpectedLoadMw.Add(model.Periods.Select(model.ExpectedLoadMw));
        foreach (var outcome in solved.Comparison)
        {
            outcome.Values.Clear();
            result.Comparison.Add(outcome);
        }

        if (solved.HasMaxReliability)
        {
            result.MaxReliability = solved.MaxReliability;
        }

        if (solved.Values.Count > 0)
        {
            AddPlan(solved, solved.Checks[0]);
        }
        else if (solved.Report.Termination == Termination.Infeasible)
        {
            ExplainInfeasibility(result.Report);
        }
    }

    private void AddPlan(ChanceConstrainedResult solved, ConstraintCheck check)
    {
        result.Cost = solved.Objective;
        result.Sources.Add(model.Plans(solved.Values));
        (result.SimulatedReliability, result.SimulatedLower, result.SimulatedUpper) =
            (check.SimulatedReliability, check.SimulatedLower, check.SimulatedUpper);
        result.SimulationCount = model.General.Options.SimulationCount;
        result.FailureShares.Add(check.FailureShares);
        if (solved.HasBound)
        {
            result.LowerBound = solved.Bound;
        }

        if (solved.HasReliability)
        {
            result.Reliability = solved.Reliability;
        }
    }

    /// <summary>Taking nothing keeps every certain row, so it is always the promise that fails.</summary>
    private void ExplainInfeasibility(Report report)
    {
        var period = model.Periods.MinBy(t => model.ExpectedCapacityMw(t) - model.ExpectedLoadMw(t));
        var (load, capacity) = (model.ExpectedLoadMw(period), model.ExpectedCapacityMw(period));
        report.Infeasibility = capacity < load
            ? new Infeasibility
            {
                Field = study.Load.Sample is null ? study.Load.Leader().Field : "load.sample.scenarios",
                Period = period,
                Required = load,
                Reachable = capacity,
            }
            : new() { Field = "reliability", Required = study.Reliability, Reachable = result.MaxReliability };
        report.Detail += $" Supply is tightest in period {period + 1}, where the sources can deliver "
            + $"{capacity:#,0.#} MW on average for an expected load of {load:#,0.#} MW.";
        string[] limits =
        [
            .. study.HasMaxSurplusMw ? ["maxSurplusMw"] : Array.Empty<string>(),
            .. study.Sources.Index().Where(entry => entry.Item.HasEnergyMwh)
                .Select(entry => $"sources[{entry.Index}].energyMwh"),
        ];
        if (capacity >= load && limits.Length > 0)
        {
            report.Detail += $" The cause may also be {string.Join(" or ", limits)}.";
        }
    }
}
