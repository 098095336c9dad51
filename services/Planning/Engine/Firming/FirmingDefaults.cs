using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Firming;

internal static class FirmingDefaults
{
    /// <summary>A copy of a study with its planner's settings filled in. The report lists the defaults.</summary>
    public static FirmingPlanStudy Apply(FirmingPlanStudy given, Report report)
    {
        var study = given.Clone();
        NoteTerms(study, report);
        if (study.Robust is { } robust)
        {
            Fill(robust, study.Contract?.PricePerKwh.Count ?? 0, report);
        }
        else if (study.ExpectedProfit is { } expected)
        {
            Fill(expected, report);
        }
        else if (study.Deterministic is null)
        {
            study.Deterministic = new DeterministicPlanner();
            report.Default("deterministic", "{}");
        }

        return study;
    }

    // FirmingDay fills these in.
    private static void NoteTerms(FirmingPlanStudy study, Report report)
    {
        if (study.Plant?.Battery is { } battery)
        {
            Note(battery.HasMinKwh, "plant.battery.minKwh", 0);
            Note(battery.HasInitialKwh, "plant.battery.initialKwh", battery.MinKwh);
            Note(battery.HasFinalKwh, "plant.battery.finalKwh", battery.MinKwh);
            Note(battery.HasWearCostPerKwh, "plant.battery.wearCostPerKwh", 0);
        }

        if (study is { Contract: { } contract, Plant: { } plant })
        {
            Note(contract.HasToleranceKw, "contract.toleranceKw", 0);
            Note(contract.MinEngagementKw.Count > 0, "contract.minEngagementKw", 0);
            Note(contract.MaxEngagementKw.Count > 0, "contract.maxEngagementKw", plant.CapacityKw);
            Note(contract.MaxExportKw.Count > 0, "contract.maxExportKw", plant.CapacityKw);
        }

        void Note(bool isGiven, string field, double value)
        {
            if (!isGiven)
            {
                report.Default(field, value);
            }
        }
    }

    private static void Fill(RobustPlanner robust, int periodCount, Report report)
    {
        if (!robust.HasQuantile && !robust.HasQuantileDepth)
        {
            robust.Quantile = report.Default("robust.quantile", 0.2);
        }

        if (!robust.HasBudget && !robust.HasBudgetDepth)
        {
            robust.Budget = report.Default("robust.budget", periodCount / 4);
        }

        if (!robust.HasAbsoluteGap && !robust.HasRelativeGap)
        {
            robust.RelativeGap = report.Default("robust.relativeGap", 1e-4);
        }

        if (robust.Algorithm == RobustAlgorithm.Unspecified)
        {
            report.Default("robust.algorithm", "ROBUST_ALGORITHM_CCG");
        }

        if (robust.WorstCaseSearch == WorstCaseSearch.Unspecified)
        {
            report.Default("robust.worstCaseSearch", "WORST_CASE_SEARCH_EXACT");
        }

        if (!robust.HasTimeLimitSeconds)
        {
            robust.TimeLimitSeconds = report.Default("robust.timeLimitSeconds", 300);
        }
    }

    private static void Fill(ExpectedProfitPlanner expected, Report report)
    {
        if (expected is { Scenarios.Count: 0, HasScenarioCount: false })
        {
            expected.ScenarioCount = report.Default("expectedProfit.scenarioCount", 30);
        }

        if (expected is { Scenarios.Count: 0, HasSeed: false })
        {
            expected.Seed = report.Default("expectedProfit.seed", 1u);
        }

        if (!expected.HasCvarTail)
        {
            expected.CvarTail = report.Default("expectedProfit.cvarTail", 0.1);
        }
    }
}
