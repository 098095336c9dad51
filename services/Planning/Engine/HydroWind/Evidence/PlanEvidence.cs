using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Puts plans into a result, each only after it has passed the audit and the simulation.</summary>
internal sealed class PlanEvidence(HydroWindStudy study, HydroWindResult result)
{
    private readonly WindSimulator wind = new(study);
    private readonly WindReplay? replay = study.WindHistory is null ? null : WindReplay.Of(study, result.Report);

    public void AddPlans(Outcome own, IReadOnlyList<Outcome> sweep, CancellationToken cancellation)
    {
        var kept = sweep.Append(own).Distinct().Where(outcome => outcome.KeepsPromise).ToList();
        var pathCount = kept.Count == 0 ? 0 : study.SimulationPathCount;
        var counts = CoverageCount.Simulate(wind, kept.Select(outcome => outcome.Plan), pathCount, cancellation);
        var coverage = kept.Zip(counts).ToDictionary();
        foreach (var (outcome, count) in coverage)
        {
            PlanAudit.CheckSchedule(study, outcome.Plan);
            PlanAudit.CheckReliability(outcome.Reliability, count.Share, count.PathCount);
        }

        result.Sweep.Add(sweep.Select(point => Describe(point, coverage.GetValueOrDefault(point), cancellation)));
        if (own.KeepsPromise)
        {
            AddOwn(own, coverage[own], cancellation);
        }
    }

    public void AddStressTest(Plan plan, Plan riskNeglecting, CancellationToken cancellation)
    {
        PlanAudit.CheckSchedule(study, riskNeglecting);
        result.StressTest = new IntradayStressTest(study, wind).Run(plan, riskNeglecting, cancellation);
    }

    private SweepPoint Describe(Outcome point, CoverageCount? coverage, CancellationToken cancellation)
    {
        if (coverage is null)
        {
            return new SweepPoint { PromisedReliability = point.Promise };
        }

        var described = new SweepPoint
        {
            PromisedReliability = point.Promise,
            Feasible = true,
            Profit = point.Plan.Profit,
            Reliability = point.Reliability.Value,
            SimulatedReliability = coverage.Share,
        };
        if (replay is not null)
        {
            described.HistoricalReliability = replay.Share(point.Plan, cancellation);
        }

        return described;
    }

    private void AddOwn(Outcome own, CoverageCount coverage, CancellationToken cancellation)
    {
        var plan = own.Plan;
        result.Profit = plan.Profit;
        result.Reliability = own.Reliability.Value;
        result.ReliabilityErrorBound = own.Reliability.Error;
        result.SaleMw.Add(plan.SaleMw);
        result.SupportMw.Add(plan.SupportMw);
        result.SpillM3PerHour.Add(plan.SpillM3PerHour);
        result.VolumeM3.Add(plan.VolumeM3);
        result.SimulatedReliability = coverage.Share;
        result.Simulation = coverage.Describe();
        result.History = replay?.Check(plan, cancellation);
        result.WindPaths.Add(wind.PowerPaths(study.WindPathCount, cancellation).Select(path => new WindPath
        {
            PowerMw = { path },
            CoversDemand = Enumerable.Range(0, path.Length).All(t => wind.Covers(t, path[t], plan.SupportMw[t])),
        }));
    }
}
