using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;
using static EnergyMesh.Studies.ForecastWords;

namespace EnergyMesh.Benchmarks;

/// <summary>Five-fold cross-validation by day, against the published forecasts and against climatology.</summary>
internal static class ForecastBenchmarks
{
    private const int PeriodCount = 96;

    private static readonly double[] Levels = [.. Enumerable.Range(1, 9).Select(tenths => tenths / 10.0)];
    private static readonly ForecastMethod[] Methods = Enum.GetValues<ForecastMethod>()[1..];

    public static async Task RunAsync(Product product)
    {
        var uliege = await ReadAsync("uliege-training");
        uliege.Method = ForecastMethod.Unspecified;
        uliege.ClearMemberCount();
        ScorePublished(uliege);

        // Blocks come first: with random days, a model has seen the days on either side of the one that it forecasts.
        MarkdownTable.Head(
            ["Quantile score", "Days", .. Methods.Select(ForecastWords.Label), "Seconds", "CPU seconds"]);
        await RowAsync("ULiège, blocks", new(uliege) { FoldLayout = FoldLayout.Blocks });

        // The folds of seed 1 were fixed before any setting was tried. The other seeds were not tried at all.
        var first = await RowAsync("ULiège, random days, seed 1, with intraday", new(uliege) { Intraday = true });
        foreach (var seed in new uint[] { 2, 3, 4, 5 })
        {
            await RowAsync($"ULiège, random days, seed {seed}", new(uliege) { Seed = seed });
        }

        await RowAsync("GEFCom solar", await ReadAsync("gefcom-solar"));
        await RowAsync("GEFCom wind", await ReadAsync("gefcom-wind"));

        Console.WriteLine();
        MarkdownTable.Head("ULiège, seed 1", "CRPS", "Below the 10% quantile", "Below the median", "Below the 90%");
        foreach (var score in first.Scores)
        {
            var shares = score.ObservedShares.Where((_, k) => k % 4 == 0).Select(Words.Percent);
            MarkdownTable.Row([score.Method.Label(), Score(score.Crps), .. shares]);
        }

        Console.WriteLine();
        MarkdownTable.Head("Intraday RMSE by lead", "Encoder-decoder", "Persistence", "Day-ahead median");
        foreach (var lead in first.IntradayScores.Where(lead => lead.LeadHours is 0.25 or 1 or 2 or 4 or 6))
        {
            MarkdownTable.Row(
                $"{lead.LeadHours} h", Score(lead.ModelRmse), Score(lead.PersistenceRmse), Score(lead.DayAheadRmse));
        }

        async Task<ForecastTrainingResult> RowAsync(string name, ForecastTrainingStudy study)
        {
            var before = Environment.CpuUsage.TotalTime;
            var result = (await product.SolveAsync(new() { ForecastTraining = study })).ForecastTraining;
            var cpu = (Environment.CpuUsage.TotalTime - before).TotalSeconds;
            var scores = result.Scores.OrderBy(score => score.Method).Select(score => Score(score.QuantileScore));
            var (days, seconds) = (result.Model.DayCount, result.Report.Seconds);
            MarkdownTable.Row([name, $"{days}", .. scores, $"{seconds:F0}", $"{cpu:F0}"]);
            return result;
        }
    }

    private static async Task<ForecastTrainingStudy> ReadAsync(string name) =>
        (await StudyFile.ReadAsync(Repository.PathOf($"tests/RealData/{name}.json"))).ForecastTraining;

    /// <summary>Also takes the days that they lack out of the study, so that all are scored on the same.</summary>
    private static void ScorePublished(ForecastTrainingStudy study)
    {
        var published = new[] { "flow", "lstm" }.ToDictionary(name => name, name => Published(name, study.CapacityKw));
        var measured = new Dictionary<string, float[]>();
        foreach (var (day, values) in study.MeasuredKw.ToArray().Chunk(PeriodCount).Index())
        {
            var date = $"{study.HistoryStart.ToDateTime().AddDays(day):yyyy-MM-dd}";
            if (values.All(double.IsFinite) && published.Values.All(days => days.ContainsKey(date)))
            {
                measured[date] = Array.ConvertAll(values, kw => (float)(kw / study.CapacityKw));
                continue;
            }

            for (var t = 0; t < values.Length; t++)
            {
                study.MeasuredKw[(day * PeriodCount) + t] = double.NaN;
            }
        }

        MarkdownTable.Head("Published", "Days", "Quantile score", "CRPS");
        foreach (var (name, quantiles) in published)
        {
            var days = measured.Select(day => (day.Value, quantiles[day.Key])).ToList();
            var score = Scores.Of(days, Levels, study.FirstScoredPeriod, study.LastScoredPeriod);
            MarkdownTable.Row(name, $"{days.Count}", Score(score.QuantileScore), Score(score.Crps));
        }

        Console.WriteLine();
    }

    /// <summary>Each date's quantiles as shares of capacity, crossings and all.</summary>
    private static Dictionary<string, float[]> Published(string name, double capacityKw) => File
        .ReadLines(Repository.PathOf($"../shared/data/uliege/quantiles-{name}.csv"))
        .Skip(1)
        .GroupBy(line => line[..10], line => line.Split(',').Skip(1).Select(kw => double.Parse(kw) / capacityKw))
        .ToDictionary(day => day.Key, day => day.SelectMany(period => period.Select(share => (float)share)).ToArray());
}
