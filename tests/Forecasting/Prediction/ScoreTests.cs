using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Tests.Prediction;

public sealed class ScoreTests
{
    [Theory]
    [InlineData(0.19, 0.81, true)]
    [InlineData(0.13, 0.87, false)]
    [InlineData(0.02, 0.98, false)]
    public void A_fan_that_holds_too_few_measurements_is_warned_of(double belowLowest, double belowHighest, bool warns)
    {
        var result = new ForecastTrainingResult
        {
            Report = new(),
            Model = new() { Method = ForecastMethod.Climatology, Levels = { 0.1, 0.5, 0.9 } },
            Scores = { new MethodScore { Method = ForecastMethod.Climatology } },
        };
        result.Scores[0].ObservedShares.Add([belowLowest, 0.5, belowHighest]);

        TrainingVerdict.Write(new() { Method = ForecastMethod.Climatology }, result);

        Assert.Equal(warns ? 1 : 0, result.Report.Warnings.Count);
        Assert.All(result.Report.Warnings, warning => Assert.Contains("held 62% of the held-out", warning));
    }

    private static readonly double[] Levels = [0.1, 0.5, 0.9];

    private readonly Random random = new(1);

    [Fact]
    public void The_true_quantiles_of_a_uniform_variable_have_their_closed_form_scores()
    {
        var days = Enumerable.Range(0, 1000).Select(i => (new[] { (i + 0.5f) / 1000 }, new[] { 0.1f, 0.5f, 0.9f }));

        var score = Scores.Of([.. days], Levels, 0, 0);

        Assert.All(Levels, (q, k) => Assert.Equal(q * (1 - q) / 2, score.QuantileScoreByLevel[k], 1e-5));
        Assert.Equal(Levels, score.ObservedShares);
    }

    [Fact]
    public void The_crps_is_the_papers_double_sum_even_if_quantiles_cross()
    {
        for (var trial = 0; trial < 50; trial++)
        {
            var (y, q) = (random.NextSingle(), Levels.Select(_ => random.NextSingle()).ToArray());
            var expected = q.Average(a => Math.Abs(a - y)) - (q.Average(a => q.Average(b => Math.Abs(a - b))) / 2);

            Assert.Equal(expected, Scores.Of([([y], q)], Levels, 0, 0).Crps, 1e-6);
        }
    }

    [Fact]
    public void Only_scored_and_measured_periods_count_and_the_night_does_not_flatter_reliability()
    {
        float[] measured = [1, 0, float.NaN, 0.5f, 1];
        float[] quantiles = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0.3f, 0.5f, 0.6f, 0, 0, 0];

        var score = Scores.Of([(measured, quantiles)], Levels, 1, 3);

        Assert.Equal(((0.1 * 0.2) + (0.1 * 0.1)) / 3 / 2, score.QuantileScore, 1e-7);
        Assert.Equal([0, 0.5, 1], score.ObservedShares.Select(share => Math.Round(share, 12)));
        Assert.Equal((1, 0), (score.CrpsByPeriod[0], score.CrpsByPeriod[2]));
    }

    [Fact]
    public void Calibration_turns_a_narrow_and_biased_fan_into_the_true_quantiles()
    {
        var days = Enumerable.Range(0, 20_000).Select(_ => (new[] { random.NextSingle() }, new[] { 0.5f, 0.6f, 0.7f }));
        float[] quantiles = [0.5f, 0.6f, 0.7f];

        Calibration.Apply(Calibration.Fit([.. days], Levels), quantiles);

        Assert.All(Levels, (level, k) => Assert.Equal(level, quantiles[k], 0.01));
    }
}
