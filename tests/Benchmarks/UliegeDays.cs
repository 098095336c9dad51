using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Benchmarks;

/// <summary>One day: a study without its planner, and what a controller comes to know.</summary>
internal sealed record UliegeDay(string Date, FirmingPlanStudy Plan, double[] IntradayKw, double[] MeasuredKw);

/// <summary>The plant and the tariff of Dumas et al., on each day that has all forecasts and measurements.</summary>
internal static class UliegeDays
{
    private const int PeriodCount = 96;

    public static HashSet<string> TestDates { get; } =
        [.. File.ReadLines(Repository.PathOf("../shared/data/uliege/test-days.csv")).Skip(1)];

    public static Task<Study> BacktestAsync() =>
        StudyFile.ReadAsync(Repository.PathOf("tests/RealData/uliege-backtest.json"));

    public static async Task<List<UliegeDay>> LoadAsync()
    {
        var history = (await BacktestAsync()).FirmingBacktest;
        var days = Enumerable.Range(0, history.MeasuredKw.Count / PeriodCount).Select(Day);
        return [.. days.Where(day => !double.IsNaN(day.MeasuredKw.Sum() + day.IntradayKw.Sum()))];

        UliegeDay Day(int index)
        {
            var quantiles = history.Forecast.Quantiles
                .Select(whole => new Quantile { Level = whole.Level, ValuesKw = { Cut(whole.ValuesKw) } });
            var plan = new FirmingPlanStudy
            {
                PeriodHours = history.PeriodHours,
                Plant = history.Plant,
                Contract = history.Contract,
                Forecast = new() { Quantiles = { quantiles } },
            };
            var date = DateOnly.Parse(history.FirstDay).AddDays(index);
            return new UliegeDay($"{date:O}", plan, Cut(history.IntradayKw), Cut(history.MeasuredKw));

            double[] Cut(IEnumerable<double> values) =>
                [.. values.Skip(index * PeriodCount).Take(PeriodCount).Select(kw => Math.Max(0, kw))];
        }
    }
}
