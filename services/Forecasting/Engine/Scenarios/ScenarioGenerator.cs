using System.Diagnostics;
using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Scenarios;

/// <summary>Lays the ranks of earlier days, and then those of a Gaussian copula, over a day's quantiles.</summary>
public static class ScenarioGenerator
{
    // An earlier day's weight halves with this many days after it. The copula as a whole counts as a few days.
    private const double HalfLifeDays = 100;
    private const double CopulaDays = 3;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static ScenarioResult Generate(ScenarioStudy study, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        ScenarioValidation.Check(study);
        var report = new Report { Termination = Termination.Converged };
        var count = study.HasScenarioCount ? study.ScenarioCount : report.Default("scenarioCount", 30);
        var seed = study.HasSeed ? study.Seed : report.Default("seed", 1u);
        var fan = new QuantileFan(study.Forecast.Tidy(study.CapacityKw, report.Warnings), study.CapacityKw);

        var remembered = RankPaths(study, cancellation).Take(count)
            .Select(ranks => ranks.Select((rank, t) => fan.AtRank(t, rank)))
            .Select((kw, age) => Path(kw, Math.Pow(0.5, age / HalfLifeDays)))
            .ToList();
        var drawnCount = count - remembered.Count;
        var drawn = Copula.Draw(drawnCount, fan.PeriodCount, study.PeriodHours, seed)
            .Select(scores => Path(scores.Select((score, t) => fan.AtScore(t, score)), CopulaDays / drawnCount));

        var result = new ScenarioResult { Scenarios = { remembered, drawn }, Report = report };
        var total = result.Scenarios.Sum(scenario => scenario.Weight);
        foreach (var scenario in result.Scenarios)
        {
            scenario.Weight /= total;
        }

        report.Method = remembered.Count == 0 ? "Gaussian copula" : "Rank paths of earlier days";
        report.Detail = $"Of {count} scenarios, {remembered.Count} follow earlier days and {drawnCount} a copula.";
        report.Seconds = clock.Elapsed.TotalSeconds;
        return result;
    }

    private static Scenario Path(IEnumerable<double> kw, double weight) => new() { ValuesKw = { kw }, Weight = weight };

    /// <summary>The latest first.</summary>
    private static IEnumerable<double[]> RankPaths(ScenarioStudy study, CancellationToken cancellation)
    {
        foreach (var day in study.History.Reverse())
        {
            cancellation.ThrowIfCancellationRequested();
            var fan = new QuantileFan(day.Forecast.Tidy(study.CapacityKw, []), study.CapacityKw);
            if (fan.Ranks(day.MeasuredKw) is { } ranks)
            {
                yield return ranks;
            }
        }
    }
}
