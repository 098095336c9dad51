using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Checks mixes, and writes them into a result.</summary>
internal sealed class PortfolioEvidence(PortfolioStudy study, Year year, PortfolioResult result)
{
    /// <summary>Adds the study's own mix, if it has one, and the sweep: first its risks, then its totals.</summary>
    /// <exception cref="SolverException">A mix failed its check.</exception>
    public void Add(Mix? own, (Promise Promise, Mix? Mix)[] sweep, CancellationToken cancellation)
    {
        var mixes = sweep.Select(point => point.Mix).Prepend(own).OfType<Mix>().ToList();
        var (shortYears, byPeriod) = mixes.Count == 0
            ? ([], [])
            : new YearSimulator(year.Process, year.WarmUp, mixes)
                .Run(study.Seed, study.SimulationPathCount, cancellation);
        foreach (var (mix, count) in mixes.Zip(shortYears))
        {
            PortfolioAudit.Check(study, year.Annual, mix, count);
        }

        result.ExpectedDemandMw = study.DemandShare * year.Annual.Mean[^1];
        result.Assets.Add(study.Assets.Select((asset, i) => new AssetOutlook
        {
            Name = asset.Name,
            MeanCapacityFactor = year.Annual.Mean[i],
            StandardDeviation = Math.Sqrt(year.Annual.Row(i)[i]),
        }));
        foreach (var (i, (promise, mix)) in sweep.Index())
        {
            var point = new FrontierPoint { ShortfallRisk = promise.Risk, TotalCapacityMw = promise.TotalMw };
            (i < study.Sweep.ShortfallRisks.Count ? result.RiskSweep : result.TotalSweep).Add(point);
            if (mix is not null)
            {
                Describe(mix, 1 - ShareOfYears(shortYears[mixes.IndexOf(mix)]), point);
            }
        }

        if (own is not null)
        {
            Describe(own, 1 - ShareOfYears(shortYears[0]), byPeriod);
        }
    }

    private double ShareOfYears(int count) => (double)count / study.SimulationPathCount;

    private void Describe(Mix mix, double simulated, FrontierPoint point)
    {
        (point.Feasible, point.Binding) = (true, mix.IsBinding);
        point.CapacityMw.Add(mix.CapacityMw);
        (point.ProductionVariance, point.ExpectedProductionMw) = (mix.Variance, year.Annual.MeanOf(mix.CapacityMw));
        (point.ShortfallProbability, point.SimulatedReliability) = (mix.Risk.Value, simulated);
    }

    private void Describe(Mix mix, double simulated, int[] byPeriod)
    {
        result.CapacityMw.Add(mix.CapacityMw);
        result.UnusedAssets.Add(study.Assets.Where((_, i) => mix.CapacityMw[i] == 0).Select(asset => asset.Name));
        (result.ProductionVariance, result.ExpectedProductionMw) = (mix.Variance, year.Annual.MeanOf(mix.CapacityMw));
        (result.VarianceLowerBound, result.LeastVariance) = (mix.LowerBound, mix.LeastVariance);
        (result.ShortfallProbability, result.ShortfallProbabilityErrorBound) = mix.Risk;
        (result.Binding, result.SimulatedReliability) = (mix.IsBinding, simulated);

        var (lower, upper) = Wilson.Interval(simulated, study.SimulationPathCount);
        result.Simulation = new ReliabilitySimulation
        {
            PathCount = study.SimulationPathCount,
            Lower = lower,
            Upper = upper,
            ShortfallShare = { byPeriod.Select(ShareOfYears) },
        };
        result.Days = study.Coverage == Coverage.Daily ? Days(mix) : null;
    }

    private DailyOutlook Days(Mix mix)
    {
        var margins = new Margins(year, mix.Weights, blur: 1e-12 * mix.Promise.TotalMw);
        return new DailyOutlook
        {
            ProductionMw = { year.Periods.Select(day => day.MeanOf(mix.CapacityMw)) },
            DemandMw = { year.Periods.Select(day => study.DemandShare * day.Mean[^1]) },
            MarginStandardDeviationMw = { margins.Deviation },
            ShortfallProbability = { year.Periods.Select((_, t) => Normal.CDF(0, 1, -margins.Score(t, load: 0))) },
        };
    }
}
