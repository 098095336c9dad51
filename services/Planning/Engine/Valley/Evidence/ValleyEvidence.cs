using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>Puts plans into a result, each only after its water has been followed and simulated.</summary>
internal sealed class ValleyEvidence(HydroValleyStudy study, ValleyModel model, HydroValleyResult result)
{
    /// <exception cref="SolverException">A plan failed its check.</exception>
    public void Add(ChanceConstrainedResult solved, CancellationToken cancellation)
    {
        result.Comparison.Add(solved.Comparison.Select(outcome => outcome.Clone()));
        var planned = result.Comparison.Where(outcome => outcome.Values.Count > 0).ToList();
        var accounts = planned.ConvertAll(outcome => new WaterAccount(study, model.Read(outcome.Values)));
        var simulated = new LevelSimulation(study).Run(accounts, cancellation);
        foreach (var (outcome, account, (reliability, fans)) in planned.Zip(accounts, simulated))
        {
            account.Check(outcome.Objective);
            (outcome.Objective, outcome.SimulatedReliability) = (account.Objective, reliability);
            if (outcome.GuaranteesReliability && reliability < study.Reliability - Noise(study.Reliability))
            {
                throw Contradiction($"it promises {study.Reliability:F5}", reliability);
            }

            foreach (var fan in fans)
            {
                fan.Method = outcome.Method;
                fan.StandardDeviationM3.Add(model.Inflows.DeviationsM3[study.IndexOf(fan.Reservoir)]);
                result.Fans.Add(fan);
            }
        }

        // They speak of the linear model, and of its own small simulation.
        foreach (var outcome in result.Comparison)
        {
            outcome.Values.Clear();
            outcome.Detail = "";
        }

        if (solved.Values.Count > 0)
        {
            AddOwn(solved, accounts[0], simulated[0].Reliability);
        }
    }

    private void AddOwn(ChanceConstrainedResult solved, WaterAccount account, double simulated)
    {
        // The simulation forgives a solver's rounding, which counts where a level hardly varies.
        var forgiven = model.Inflows.RandomLevels.Sum(level =>
            account.SlacksM3[level.Reservoir] / model.Inflows.DeviationsM3[level.Reservoir][level.Period]);
        var error = Noise(solved.Reliability) + (2 * solved.Checks[0].ReliabilityErrorBound);
        if (!(simulated >= solved.Reliability - error && simulated <= solved.Reliability + error + forgiven))
        {
            throw Contradiction($"its reliability was computed as {solved.Reliability:F5}", simulated);
        }

        result.Objective = account.Objective;
        result.Revenue = account.Revenue;
        result.WaterValueChange = account.WaterValueChange;
        result.Reliability = solved.Reliability;
        result.SimulatedReliability = simulated;
        result.SimulationCount = study.Options.SimulationCount;
        (result.SimulatedLower, result.SimulatedUpper) = Wilson.Interval(simulated, result.SimulationCount);
        result.Reservoirs.Add(account.Reservoirs);
        result.Turbines.Add(account.Turbines);
        result.Pumps.Add(account.Pumps);
        if (solved.HasBound)
        {
            result.Bound = solved.Bound;
            result.Gap = Math.Max(0, solved.Bound - result.Objective) / Math.Max(Math.Abs(result.Objective), 1e-9);
        }
    }

    /// <summary>Five standard errors, and five paths more for the sake of rare events.</summary>
    private double Noise(double share) =>
        5 * (Math.Sqrt(share * (1 - share) / study.Options.SimulationCount) + (1.0 / study.Options.SimulationCount));

    private SolverException Contradiction(string claim, double simulated) => new(
        $"The plan failed its check: {claim}, but it keeps the levels on {simulated:F5} of "
        + $"{study.Options.SimulationCount} simulated paths.");
}
