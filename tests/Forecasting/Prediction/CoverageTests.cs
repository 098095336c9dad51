using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Forecasting.Tests.Prediction;

/// <summary>Night noise and clipped periods are no misses, and do not hide a narrow fan.</summary>
public sealed class CoverageTests
{
    private static readonly double[] Levels = [.. Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)];

    [Theory]
    [InlineData("night-noise")]
    [InlineData("clipped")]
    public void A_fan_that_holds_in_daylight_gets_no_warning(string name)
    {
        var text = File.ReadAllText(Repository.PathOf($"tests/Forecasting/Prediction/forecast-{name}.json"));

        var (result, _) = MessageJson.Parse<Study>(text).ForecastTraining.Train(threadCount: 2);

        var score = result.Scores.Single(one => one.Method == result.Model.Method);
        Assert.InRange(score.Coverage, 0.76, 0.88);
        Assert.InRange(score.ObservedShares[^1] - score.ObservedShares[0], 0.72, 0.85);
        Assert.DoesNotContain(result.Report.Warnings, warning => warning.Contains("The fan held"));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(0.7f)]
    public void True_quantiles_lie_on_the_diagonal_whatever_the_clipping_limit(float limit)
    {
        var score = Score(limit, width: 1);

        Assert.All(Levels, (level, k) => Assert.Equal(level, score.ObservedShares[k], 0.03));
        Assert.InRange(score.Coverage, 0.8, 0.88);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(0)]
    public void A_narrow_fan_is_warned_of_despite_nights_and_clipping(double width)
    {
        var result = new ForecastTrainingResult
        {
            Report = new(),
            Model = new() { Method = ForecastMethod.Climatology, Levels = { Levels } },
            Scores = { new MethodScore(Score(limit: 1, width)) { Method = ForecastMethod.Climatology } },
        };

        TrainingVerdict.Write(new() { Method = ForecastMethod.Climatology }, result);

        Assert.Contains("The fan held", Assert.Single(result.Report.Warnings));
    }

    /// <summary>
    /// Days of a noisy night and a noon whose output is uniform within 0.2 of a known centre, up to a limit. The
    /// forecast's fan has this share of the true width.
    /// </summary>
    private static MethodScore Score(float limit, double width)
    {
        var random = new Random(1);
        var days = Enumerable.Range(0, 10_000).Select(_ =>
        {
            var centre = limit * (0.4 + (0.8 * random.NextDouble()));
            float[] measured = [0.003f * random.NextSingle(), Output(centre, random.NextDouble(), 1)];
            float[] quantiles = [.. new float[Levels.Length], .. Levels.Select(level => Output(centre, level, width))];
            return (measured, quantiles);
        });
        return Scores.Of([.. days], Levels, 0, 1);

        float Output(double centre, double level, double share) =>
            (float)Math.Min(limit, centre + (0.4 * share * (level - 0.5)));
    }
}
