using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A valid study's lists, cut into days.</summary>
internal sealed class History
{
    // Gaps in a weather variable are bridged as long as a day has this share of its values.
    private const double LeastWeather = 0.75;

    private readonly int periodCount;

    /// <summary>The weather must be in the order of the model's.</summary>
    public History(
        ForecastModel model,
        DateTimeOffset start,
        IReadOnlyList<double> measuredKw,
        IReadOnlyList<WeatherSeries> weather)
    {
        periodCount = model.PeriodCount();
        var length = Math.Max(measuredKw.Count, weather[0].Values.Count);
        var winds = Winds([.. model.WeatherNames.Select(name => name.ToUpperInvariant())]);
        Days = [.. Enumerable.Range(0, (length + periodCount - 1) / periodCount).Select(day => new Day(
            start.AddDays(day),
            Array.ConvertAll(Cut(measuredKw, day), kw => (float)Math.Clamp(kw / model.CapacityKw, 0, 1)),
            Weather(day)))];

        double[][]? Weather(int day)
        {
            var variables = weather.Select(series => Cut(series.Values, day)).ToList();
            if (variables.Any(values => values.Count(double.IsFinite) < LeastWeather * periodCount))
            {
                return null;
            }

            variables.ForEach(Bridge);
            var speeds = winds.Select(wind => variables[wind.U].Zip(variables[wind.V], double.Hypot).ToArray());
            return [.. variables, .. speeds];
        }
    }

    public Day[] Days { get; }

    /// <summary>The last day with a measurement.</summary>
    public Day? Latest => Days.LastOrDefault(day => day.MeasuredCount > 0);

    /// <summary>The first run of days with weather after the last measurement.</summary>
    public Day[] Ahead() =>
    [
        .. Days.Skip(Array.FindLastIndex(Days, day => day.MeasuredCount > 0) + 1)
            .SkipWhile(day => day.Weather is null)
            .TakeWhile(day => day.Weather is not null),
    ];

    private static List<(int U, int V)> Winds(List<string> names) =>
    [
        .. names.Select((name, u) => (U: u, V: name[0] == 'U' ? names.IndexOf($"V{name[1..]}") : -1))
            .Where(wind => wind.V >= 0),
    ];

    /// <summary>Draws straight lines across gaps, and level ones to the ends of the day.</summary>
    private static void Bridge(double[] values)
    {
        for (var t = 0; t < values.Length; t++)
        {
            if (double.IsNaN(values[t]))
            {
                var next = Array.FindIndex(values, t, double.IsFinite);
                values[t] = t == 0 ? values[next]
                    : next < 0 ? values[t - 1]
                    : double.Lerp(values[t - 1], values[next], 1.0 / (next - t + 1));
            }
        }
    }

    private double[] Cut(IReadOnlyList<double> values, int day) =>
        [.. Enumerable.Range(day * periodCount, periodCount).Select(i => i < values.Count ? values[i] : double.NaN)];
}
