using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Building;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Tests;

public class TreeBuilderTests
{
    [Fact]
    public void One_stage_is_plain_forward_selection_and_is_near_the_best_subset()
    {
        Assert.All(Enumerable.Range(0, 40), seed =>
        {
            var study = Walks(seed, scenarios: 10, periods: 5);
            study.ScenarioCount = 1 + (seed % 5);
            study.BranchingPeriods.Add(1);
            List<int> chosen = [];
            while (chosen.Count < study.ScenarioCount)
            {
                chosen.Add(Enumerable.Range(0, 10).MinBy(next => Reduced(study.Fan, [.. chosen, next])));
            }

            var best = Enumerable.Range(0, 1 << 10)
                .Where(bits => int.PopCount(bits) == study.ScenarioCount)
                .Min(bits => Reduced(study.Fan, [.. Enumerable.Range(0, 10).Where(i => ((bits >> i) & 1) == 1)]));

            var distance = Build(study).Distance;

            Assert.Equal(Reduced(study.Fan, chosen), distance, 1e-12);
            Assert.InRange(distance, best - 1e-12, 1.35 * best);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(60)]
    public void The_result_is_a_tree_with_the_count_the_weights_and_the_distance_that_it_claims(int count)
    {
        var study = Walks(count, scenarios: 60, periods: 12);
        study.ScenarioCount = count;

        var result = Build(study);

        var (tree, weights) = (ScenarioTree.From(result.Tree), study.Fan.Weights);
        Assert.Equal((12, count, count), (tree.PeriodCount, tree.Leaves.Length, result.ScenarioCount));
        Assert.All(result.LeafOfScenario.Zip(weights).GroupBy(pair => pair.First, pair => pair.Second), leaf =>
            Assert.Equal(leaf.Sum() / weights.Sum(), result.Tree.Probability[leaf.Key], 1e-12));
        Assert.Equal(
            Distance(study.Fan, scenario => [.. result.Series.SelectMany(series => Path(series, scenario))]),
            result.Distance,
            1e-12);

        IEnumerable<double> Path(NodeSeries series, int scenario)
        {
            var values = new Stack<double>();
            for (var node = result.LeafOfScenario[scenario]; node >= 0; node = result.Tree.Parent[node])
            {
                values.Push(series.Values[node]);
            }

            return values;
        }
    }

    [Fact]
    public void A_tighter_tolerance_is_kept_with_more_scenarios()
    {
        var study = Walks(3, scenarios: 200, periods: 24);
        List<int> counts = [];
        foreach (var tolerance in new[] { 2, 1, 0.5, 0 })
        {
            study.Tolerance = tolerance;
            var result = Build(study);
            Assert.InRange(result.Distance, 0.7 * tolerance, tolerance);
            Assert.Equal(Termination.Converged, result.Report.Termination);
            counts.Add(result.ScenarioCount);
        }

        Assert.Equal(counts.Distinct().Order(), counts);
        study.ScenarioCount = 3;
        Assert.Equal(Termination.LimitReached, Build(study).Report.Termination);
    }

    [Fact]
    public void Scenarios_share_nodes_until_they_differ_and_an_uncertain_first_period_is_averaged()
    {
        double[][] paths = [[1, 5, 6, 7], [3, 5, 6, 8], [1, 5, 9, 7], [3, 5, 9, 7]];
        var series = new FanSeries { Scenarios = { paths.Select(path => new FanPath { Values = { path } }) } };

        var result = Build(new ScenarioTreeStudy { Fan = new ScenarioFan { Series = { series } } });

        Assert.Equal([-1, 0, 1, 1, 2, 2, 3], result.Tree.Parent);
        Assert.Equal([1, 1, 0.5, 0.5, 0.25, 0.25, 0.5], result.Tree.Probability);
        Assert.Equal([2, 5, 6, 9, 7, 8, 7], result.Series[0].Values);
        Assert.Equal(0.5, result.Series[0].Distance);
        Assert.Contains("first period", Assert.Single(result.Report.Warnings));
    }

    [Fact]
    public void A_tree_from_a_process_follows_its_moments_and_its_seed()
    {
        var study = Process(0.9);
        study.ScenarioCount = 200;

        var result = Build(study);

        var leaves = result.LeafOfScenario.Select(leaf => result.Series[0].Values[leaf]).ToList();
        var deviation = 5 * Math.Sqrt((1 - Math.Pow(0.9, 24)) / (1 - 0.81));
        Assert.Equal(10, leaves.Average(), 0.15 * deviation);
        Assert.Equal(deviation, Math.Sqrt(leaves.Average(value => (value - 10) * (value - 10))), 0.15 * deviation);
        Assert.Equal(result.Series, Build(study).Series);
        study.Seed = 2;
        Assert.NotEqual(result.Series, Build(study).Series);
        study.NonNegativeSeries.Add(0);
        Assert.Equal(0, Build(study).Series[0].Values.Min());
    }

    [Fact]
    public void Bad_input_is_refused_by_its_field()
    {
        AssertRefused("fan", study => study.ClearSource());
        AssertRefused("fan.series", study => study.Fan.Series.Clear());
        AssertRefused("fan.series[0].scenarios", study => study.Fan.Series[0].Scenarios.Clear());
        AssertRefused("fan.series[1].scenarios", study => study.Fan.Series[1].Scenarios.RemoveAt(0));
        AssertRefused("fan.series[1].scenarios[2].values", study => study.Fan.Series[1].Scenarios[2].Values.Add(1));
        AssertRefused("fan.series[0].scale", study => study.Fan.Series[0].Scale = 0);
        AssertRefused("fan.weights[1]", study => study.Fan.Weights[1] = 0);
        AssertRefused("scenarioCount", study => study.ScenarioCount = 0);
        AssertRefused("tolerance", study => study.Tolerance = double.NaN);
        AssertRefused("branchingPeriods[1]", study => study.BranchingPeriods.Add([2, 2]));
        AssertRefused("branchingPeriods[0]", study => study.BranchingPeriods.Add(5));
        AssertRefused("nonNegativeSeries[0]", study => study.NonNegativeSeries.Add(2));
        AssertRefused("sampleCount", study => (study.Process, study.SampleCount) = (Process(0.9).Process, 10_001));
        AssertRefused("process.coefficients", study => study.Process = Process(1e5).Process);

        static void AssertRefused(string field, Action<ScenarioTreeStudy> spoil)
        {
            var study = Walks(1, scenarios: 3, periods: 5);
            spoil(study);
            var refusal = Assert.Throws<InvalidInputException>(() => Build(study));
            Assert.Equal(field, Assert.Single(refusal.Violations).Field);
        }
    }

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e4)]
    public void The_tree_does_not_depend_on_the_unit_of_its_series(double unit)
    {
        var study = Process(0.8);
        var expected = Build(study);
        study.Process.InnovationCovariance[0] *= unit * unit;

        Assert.Equal(expected.LeafOfScenario, Build(study).LeafOfScenario);
    }

    private static ScenarioTreeResult Build(ScenarioTreeStudy study) =>
        TreeBuilder.Build(study, new Progress<Progress>(), TestContext.Current.CancellationToken);

    private static ScenarioTreeStudy Process(double correlation) => new()
    {
        Process = new AutoregressiveProcess
        {
            Series = { new ProcessSeries { Trend = { Enumerable.Repeat(10.0, 12) } } },
            Coefficients = { correlation },
            InnovationCovariance = { 25 },
        },
    };

    // Two series of random walks from 0, a hundred times apart in size, with unequal weights.
    private static ScenarioTreeStudy Walks(int seed, int scenarios, int periods)
    {
        var random = new Random(seed);
        var weights = Enumerable.Range(0, scenarios).Select(_ => 1 + random.NextDouble());
        return new ScenarioTreeStudy { Fan = new() { Series = { Series(1), Series(100) }, Weights = { weights } } };

        FanSeries Series(double scale) =>
            new() { Scale = scale, Scenarios = { Enumerable.Range(0, scenarios).Select(_ => Walk(scale)) } };

        FanPath Walk(double scale)
        {
            var path = new FanPath { Values = { 0 } };
            while (path.Values.Count < periods)
            {
                path.Values.Add(path.Values[^1] + (scale * 3 * (random.NextDouble() - 0.5)));
            }

            return path;
        }
    }

    private static double[] Joined(ScenarioFan fan, int scenario) =>
        [.. fan.Series.SelectMany(series => series.Scenarios[scenario].Values)];

    private static double MeanSquare(ScenarioFan fan, int scenario, double[] other) => Joined(fan, scenario)
        .Select((value, i) => Math.Pow((value - other[i]) / fan.Series[i * fan.Series.Count / other.Length].Scale, 2))
        .Average();

    private static double Distance(ScenarioFan fan, Func<int, double[]> standIn) => Math.Sqrt(
        fan.Weights.Select((weight, i) => weight * MeanSquare(fan, i, standIn(i))).Sum() / fan.Weights.Sum());

    private static double Reduced(ScenarioFan fan, List<int> kept) =>
        Distance(fan, i => kept.Select(one => Joined(fan, one)).MinBy(path => MeanSquare(fan, i, path))!);
}
