using EnergyMesh.Common.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Benchmarks;

internal static class FirmingBenchmarks
{
    private const double Gap = 0.5;

    public static async Task RunAsync(Product product)
    {
        var days = (await UliegeDays.LoadAsync()).ConvertAll(day => day.Plan);
        await AgainstBaselinesAsync(product, Spread(days, 24));
        Console.WriteLine();
        await OtherPlannersAsync(product, Spread(days, 12));
        Console.WriteLine();
        await AllDaysAsync(product, days);
    }

    private static async Task AgainstBaselinesAsync(Product product, List<FirmingPlanStudy> days)
    {
        MarkdownTable.Head("Baseline", "Days", "Time", "Baseline's time", "Speed-up", "Largest difference in profit");
        var studies = days.ConvertAll(day => Robust(day));
        await CompareAsync("Peer", studies, await Peer.SolveAsync(warmUp: studies[0], studies));

        var (few, bigM) = (Spread(studies, 5), new List<StudyResult>());
        foreach (var study in few.Select(study => study.Clone()))
        {
            study.FirmingPlan.Robust.WorstCaseSearch = WorstCaseSearch.BigM;
            study.FirmingPlan.Robust.TimeLimitSeconds = 15;
            bigM.Add(await product.SolveAsync(study));
        }

        var stopped = bigM.Count(result => result.FirmingPlan.Report.Termination != Termination.Optimal);
        await CompareAsync($"Big-M ({stopped} days cut off at 15 s)", few, bigM);

        async Task CompareAsync(string name, List<Study> compared, List<StudyResult> baseline)
        {
            var (results, seconds) = await product.TimeAsync(compared);
            var theirs = Median(baseline.Select(result => result.FirmingPlan.Report.Seconds));
            var difference = results.Zip(baseline, (ours, other) =>
                Math.Abs(ours.FirmingPlan.WorstCaseProfit - other.FirmingPlan.WorstCaseProfit)).Max();
            MarkdownTable.Row(
                name, $"{compared.Count}", Ms(seconds), Ms(theirs), $"{theirs / seconds:F0}×", $"{difference:F2}");
        }
    }

    private static async Task OtherPlannersAsync(Product product, List<FirmingPlanStudy> days)
    {
        MarkdownTable.Head("Planner", "Days", "Time");
        await TimeAsync("Deterministic", plan => plan.Deterministic = new());
        await TimeAsync("Robust by Benders", plan => plan.Robust.Algorithm = RobustAlgorithm.Benders);
        await TimeAsync("Expected profit, 40 scenarios", plan => plan.ExpectedProfit = new() { ScenarioCount = 40 });

        async Task TimeAsync(string name, Action<FirmingPlanStudy> choose)
        {
            var studies = days.ConvertAll(day => Robust(day));
            studies.ForEach(study => choose(study.FirmingPlan));
            MarkdownTable.Row(name, $"{days.Count}", Ms((await product.TimeAsync(studies)).Seconds));
        }
    }

    private static async Task AllDaysAsync(Product product, List<FirmingPlanStudy> days)
    {
        MarkdownTable.Head("Quantile", "Budget", "Gaps closed", "Most iterations", "Median time", "Longest time");
        foreach (var quantile in new[] { 0.1, 0.2, 0.3, 0.4 })
        {
            foreach (var budget in new[] { 12, 24, 36, 48 })
            {
                var plans = new List<FirmingPlanResult>();
                foreach (var day in days)
                {
                    plans.Add((await product.SolveAsync(Robust(day, quantile, budget))).FirmingPlan);
                }

                MarkdownTable.Row(
                    $"{quantile}",
                    $"{budget}",
                    $"{plans.Count(plan => plan.UpperBound - plan.LowerBound <= Gap)} of {days.Count}",
                    $"{plans.Max(plan => plan.Report.IterationCount)}",
                    Ms(Median(plans.Select(plan => plan.Report.Seconds))),
                    Ms(plans.Max(plan => plan.Report.Seconds)));
            }
        }
    }

    private static Study Robust(FirmingPlanStudy day, double quantile = 0.2, int budget = 24) =>
        new() { FirmingPlan = new(day) { Robust = new() { Quantile = quantile, Budget = budget, AbsoluteGap = Gap } } };

    private static List<T> Spread<T>(List<T> all, int count) =>
        [.. Enumerable.Range(0, count).Select(k => all[k * all.Count / count])];

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }

    private static string Ms(double seconds) => $"{1000 * seconds:N1} ms";
}
