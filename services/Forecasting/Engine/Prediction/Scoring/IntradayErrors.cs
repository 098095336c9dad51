using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>Adds up the squared errors of intraday forecasts and of their two rivals, by lead time.</summary>
internal sealed class IntradayErrors(int periodCount, int firstScored, int lastScored)
{
    private readonly List<(Day Day, int First, float[] Forecast)> forecasts = [];

    /// <summary>A forecast on every hour of the day that follows a measurement by daylight.</summary>
    public static Issue[] Issues(IEnumerable<Sample> days) =>
    [
        .. from day in days
           from first in Enumerable.Range(1, day.PeriodCount - 1)
           where first % Math.Max(1, day.PeriodCount / 24) == 0 && day.Weights[first - 1] > 0
           select new Issue(day, first),
    ];

    public void Add(Issue[] issues, float[][] shares) =>
        forecasts.AddRange(issues.Zip(shares, (issue, forecast) => (issue.Day.Day, issue.First, forecast)));

    /// <summary>The scores of the lead times that occur in scored periods.</summary>
    public IEnumerable<IntradayScore> ByLead(Func<Day, int, float> dayAheadMedian)
    {
        for (var lead = 1; lead < periodCount; lead++)
        {
            var (model, persistence, dayAhead, count) = (0.0, 0.0, 0.0, 0);
            foreach (var (day, first, forecast) in forecasts)
            {
                var t = first + lead - 1;
                if (t >= firstScored && t <= lastScored && !float.IsNaN(day.Measured[t]))
                {
                    model += Square(forecast[t] - day.Measured[t]);
                    persistence += Square(day.Measured[first - 1] - day.Measured[t]);
                    dayAhead += Square(dayAheadMedian(day, t) - day.Measured[t]);
                    count++;
                }
            }

            if (count > 0)
            {
                yield return new IntradayScore
                {
                    LeadHours = lead * 24.0 / periodCount,
                    ModelRmse = Math.Sqrt(model / count),
                    PersistenceRmse = Math.Sqrt(persistence / count),
                    DayAheadRmse = Math.Sqrt(dayAhead / count),
                };
            }
        }
    }

    private static double Square(double error) => error * error;
}
