using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Forecasts every usable day by a model whose training saw none of that day's fold.</summary>
internal sealed class CrossValidation(ForecastTrainingStudy study, History history)
{
    private readonly double[] levels = [.. study.Levels];
    private readonly Dictionary<(ForecastMethod Method, Day Day), float[]> forecasts = [];
    private readonly IntradayErrors intraday =
        new(history.Days[0].Measured.Length, study.FirstScoredPeriod, study.LastScoredPeriod);

    public Day[] Days { get; } = Array.FindAll(history.Days, day => day.IsUsable);

    /// <summary>Folds are equal in days that generate, so that each leaves enough to learn from.</summary>
    public Day[][] Folds(Random random)
    {
        var folds = Enumerable.Range(0, study.FoldCount).Select(_ => new List<Day>()).ToArray();
        var dealt = Days.ToArray();
        if (study.FoldLayout != FoldLayout.Blocks)
        {
            random.Shuffle(dealt);
        }

        var (generatingCount, seen) = (dealt.Count(day => day.Generates), 0);
        foreach (var day in dealt)
        {
            folds[Math.Min(seen * folds.Length / generatingCount, folds.Length - 1)].Add(day);
            seen += day.Generates ? 1 : 0;
        }

        return Array.ConvertAll(folds, fold => fold.ToArray());
    }

    /// <summary>As in operation, a day's forecast looks back on all that was measured in time for it.</summary>
    public void Forecast(Day[] fold, ModelParameters parameters, CancellationToken cancellation)
    {
        var forecaster = new Forecaster(parameters, levels);
        var samples = Array.ConvertAll(fold, day => parameters.Sample(day, history.Days));
        foreach (var (method, days) in forecaster.Forecast(samples, cancellation))
        {
            foreach (var (day, quantiles) in fold.Zip(days))
            {
                forecasts[(method, day)] = quantiles;
            }
        }

        if (study.Intraday)
        {
            var issues = IntradayErrors.Issues(samples);
            intraday.Add(issues, forecaster.Intraday.Forecast(parameters.IntradayMembers, issues, cancellation));
        }
    }

    public float[]? Quantiles(ForecastMethod method, Day day) => forecasts.GetValueOrDefault((method, day));

    /// <summary>The best first. Of equals, the simpler method wins.</summary>
    public IEnumerable<MethodScore> MethodScores() => forecasts.Keys.Select(key => key.Method).Distinct()
        .Select(method =>
        {
            var days = Array.ConvertAll(Days, day => (day.Measured, forecasts[(method, day)]));
            var score = Scores.Of(days, levels, study.FirstScoredPeriod, study.LastScoredPeriod);
            score.Method = method;
            return score;
        })
        .OrderBy(score => (score.QuantileScore, score.Method));

    public IEnumerable<IntradayScore> IntradayScores(ForecastMethod method)
    {
        var median = Array.IndexOf(levels, 0.5);
        return intraday.ByLead((day, t) => forecasts[(method, day)][(t * levels.Length) + median]);
    }
}
