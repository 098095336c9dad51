using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Building;

internal static class ScenarioTreeDefaults
{
    /// <summary>A copy of a valid study with every setting filled in. The report lists the defaults.</summary>
    public static ScenarioTreeStudy Apply(ScenarioTreeStudy given, Report report)
    {
        var study = given.Clone();
        if (!study.HasPeriodHours)
        {
            study.PeriodHours = report.Default("periodHours", 1);
        }

        if (study is { Process: not null, HasSampleCount: false })
        {
            study.SampleCount = report.Default("sampleCount", Math.Min(1000, FanSize.Of(study).MostScenarios));
        }

        if (study is { Process: not null, HasSeed: false })
        {
            study.Seed = report.Default("seed", 1u);
        }

        var size = FanSize.Of(study);
        if (!study.HasScenarioCount)
        {
            study.ScenarioCount = report.Default(
                "scenarioCount", study.HasTolerance ? size.Scenarios : Math.Min(50, size.Scenarios));
        }

        if (study.BranchingPeriods.Count == 0)
        {
            var doublings = (int)Math.Ceiling(Math.Log2(Math.Min(study.ScenarioCount, size.Scenarios)));
            var (count, span) = (Math.Min(doublings, size.Periods - 1), size.Periods - 1);
            study.BranchingPeriods.Add(Enumerable.Range(0, count).Select(stage => 1 + (stage * span / count)));
            report.Default("branchingPeriods", $"[{string.Join(", ", study.BranchingPeriods)}]");
        }

        return study;
    }
}
