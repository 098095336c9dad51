using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;
using EnergyMesh.Processes;
using static EnergyMesh.Planning.Engine.Shares;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Words the report. Sentences count periods from 1.</summary>
internal sealed class ValleyVerdict(HydroValleyStudy study, InflowMoments inflows, HydroValleyResult result)
{
    private const double Quantile95 = 1.6448536269514722;

    private Report Report => result.Report;

    public void LevelFails((ValleyReservoir, Infeasibility) cause)
    {
        var (reservoir, fault) = cause;
        Report.Method = "Water balance";
        var (period, reachable) = (study.NameOf(fault.Period), $"{fault.Reachable:N0} m³");
        Infeasible(fault, fault.Reachable > fault.Required
            ? $"{reservoir.Name} overflows in {period} even at the expected inflows: it holds at least {reachable}, "
                + $"and its limit is {fault.Required:N0} m³. Allow more spill, or start with less water."
            : $"{reservoir.Name} runs short in {period} even at the expected inflows: it holds at most {reachable}, "
                + $"and it must hold {fault.Required:N0} m³.");
    }

    /// <summary>Takes over the solver's report, and puts its outcome in the words of the valley.</summary>
    public void Conclude(ChanceConstrainedResult solved)
    {
        Report.MergeFrom(solved.Report);
        if (solved.HasMaxReliability)
        {
            result.MaxReliability = solved.MaxReliability;
        }

        if (solved.Values.Count > 0)
        {
            Solved(solved.Comparison[0].GuaranteesReliability);
        }
        else if (Report.Termination == Termination.Infeasible)
        {
            PromiseFails();
        }
    }

    private void PromiseFails()
    {
        var highest = ChanceVerdict.Percent(result.MaxReliability);
        if (!result.HasMaxReliability || (result.MaxReliability >= study.Reliability && IsApproximation()))
        {
            Infeasible(
                new() { Field = "options.method", Required = study.Reliability },
                $"This method finds no plan for {Percent(study.Reliability)}, because it asks more of each level than "
                + "the promise does. Use the joint method"
                + (result.HasMaxReliability ? $", which reaches up to {highest}." : "."));
            return;
        }

        var (n, t) = inflows.RandomLevels.MinBy(level => Room(level.Reservoir, level.Period));
        Infeasible(
            new() { Field = "reliability", Required = study.Reliability, Reachable = result.MaxReliability },
            $"No plan keeps all levels with probability {Percent(study.Reliability)}; the highest is {highest}. "
            + $"{study.Reservoirs[n].Name} has the least room, in {study.NameOf(t)}: its limits are "
            + $"{Room(n, t):G3} standard deviations of its level apart.");
    }

    private void Solved(bool isGuaranteed)
    {
        // The solver has warned of a missed promise too, but from its own small simulation.
        if (!isGuaranteed && result.SimulatedUpper < study.Reliability)
        {
            Report.Warnings.Clear();
            var kept = Percent(Math.Round(result.SimulatedReliability, 4));
            Report.Warnings.Add($"The plan keeps all levels on only {kept} of the simulated paths, and "
                + $"{Percent(study.Reliability)} was asked for.");
        }

        var quality = Report.Termination == Termination.LimitReached ? " The search ended early." : "";
        var bound = result.HasBound ? $" No plan that keeps the promise gains more than {result.Bound:N2}." : "";
        var chance = inflows.RandomLevels.Count == 0
            ? ", which are certain"
            : $" with probability {Percent(Math.Round(result.Reliability, result.Reliability > 0.999 ? 8 : 4))}";
        Report.Detail = $"The plan gains {result.Objective:N2}, and keeps all levels{chance}.{quality}{bound}";
        WarnOfPlan();
        WarnOfInputs();
    }

    private bool IsApproximation() =>
        study.Options.Method is ChanceMethod.Bonferroni or ChanceMethod.Ellipsoid or ChanceMethod.Individual;

    private double Room(int n, int t) =>
        (study.Reservoirs[n].MaxVolumeM3[t] - study.Reservoirs[n].MinVolumeM3[t]) / inflows.DeviationsM3[n][t];

    private void WarnOfPlan()
    {
        var spilling = result.Reservoirs.Where(reservoir => reservoir.SpillM3PerS.Sum() > 0);
        Warn("The plan spills water at {0}.", spilling.Select(reservoir =>
            $"{reservoir.Name} ({reservoir.SpillM3PerS.Sum() * study.PeriodSeconds:#,0.###} m³)"));

        var paying = result.Turbines.Where(turbine => turbine.PowerMw.Zip(study.PricePerMwh).Any(
            period => period is { First: > 1e-6, Second: < 0 }));
        Warn("The plan generates at a negative price with {0}, to move water.", paying.Select(one => one.Name));
    }

    private void WarnOfInputs()
    {
        Warn(
            "The water left in {0} has no value, so the plan has no reason to keep any. Give waterValues.",
            study.Reservoirs.Where(reservoir => reservoir.WaterValues.Count == 0).Select(reservoir => reservoir.Name));

        var process = new Autoregression(study.Inflows.Process);
        var (means, deviations) = (process.Mean(), process.StandardDeviations());
        var taken = study.Reservoirs.Select(reservoir => study.SeriesOf(reservoir)).Where(i => i >= 0).Distinct();
        Warn(
            "The Gaussian model gives the inflow {0} a chance above 5% of being negative in some period. A river's "
            + "floods are then larger, and its droughts milder, than the promise allows for.",
            taken.Where(i => means[i].Zip(deviations[i]).Any(period => period.First < Quantile95 * period.Second))
                .Select(i => $"\"{Violations.Excerpt(study.Inflows.Process.Series[i].Name)}\""));
    }

    private void Warn(string sentence, IEnumerable<string> subjects)
    {
        if (string.Join(", ", subjects) is { Length: > 0 } list)
        {
            Report.Warnings.Add(string.Format(sentence, list));
        }
    }

    private void Infeasible(Infeasibility fault, string detail) =>
        (Report.Termination, Report.Infeasibility, Report.Detail) = (Termination.Infeasible, fault, detail);
}
