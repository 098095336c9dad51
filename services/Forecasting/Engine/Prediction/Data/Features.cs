using System.Numerics.Tensors;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>What is known of each period a day ahead. Stored models depend on every detail of it.</summary>
internal static class Features
{
    public const int RecipeVersion = 1;

    /// <summary>The measured days that show the state of the plant.</summary>
    public const int RecentDayCount = 14;

    /// <summary>The first features give the time of year.</summary>
    public const int YearFeatureCount = 2;

    // Yesterday is not over when tomorrow's forecast is due.
    private const int GapDays = 2;

    /// <summary>One array for each feature, with a value for each period.</summary>
    /// <param name="day">A day with weather.</param>
    /// <param name="ceilings">Its season's ceilings.</param>
    /// <param name="measured">Days that may be looked back on, oldest first.</param>
    public static double[][] Of(Day day, float[] ceilings, IEnumerable<Day> measured) =>
    [
        .. OfCalendar(day, ceilings),
        .. day.Weather!.SelectMany(OfWeather),
        .. OfPlant(Recent(measured, day.Start), ceilings),
    ];

    /// <summary>The latest days that were over in time for a forecast from <paramref name="start"/>.</summary>
    public static Day[] Recent(IEnumerable<Day> days, DateTimeOffset start) =>
        [.. days.Where(day => day.Generates && day.Start <= start.AddDays(-GapDays)).TakeLast(RecentDayCount)];

    /// <summary>The mean within so many hours of each period, as far as the day goes and values are known.</summary>
    public static double[] Smooth(double[] values, double hours)
    {
        var reach = Periods(values, hours);
        var means = new double[values.Length];
        for (var t = 0; t < values.Length; t++)
        {
            var (sum, count) = (0.0, 0);
            for (var s = Math.Max(0, t - reach); s <= Math.Min(values.Length - 1, t + reach); s++)
            {
                (sum, count) = double.IsNaN(values[s]) ? (sum, count) : (sum + values[s], count + 1);
            }

            means[t] = sum / count;
        }

        return means;
    }

    private static int Periods(double[] day, double hours) => (int)(hours * day.Length / 24);

    private static double[] Shift(double[] values, int periods) =>
        [.. values.Select((_, t) => values[Math.Clamp(t + periods, 0, values.Length - 1)])];

    // Weather models get the timing of clouds and fronts wrong, so the hours around a period count too.
    private static double[][] OfWeather(double[] values)
    {
        var (near, hour) = (Smooth(values, 0.5), Math.Max(1, Periods(values, 1)));
        var bends = Shift(values, -1).Zip(values, Shift(values, 1))
            .Select(three => Math.Abs(three.First - (2 * three.Second) + three.Third));
        return
        [
            near, Shift(near, -hour), Shift(near, hour), Smooth(values, 1.5), Smooth(values, 3),
            Array.ConvertAll(Smooth([.. bends], 2), Math.Sqrt), Constant(values.Average(), values.Length),
        ];
    }

    private static double[][] OfCalendar(Day day, float[] ceilings)
    {
        var sinceSolstice = 2 * Math.PI * (day.YearShare + (10 / 366.0));
        var angles = ceilings.Select((_, t) => 2 * Math.PI * (t + 0.5) / ceilings.Length).ToArray();
        return
        [
            Constant(Math.Cos(sinceSolstice), angles.Length), Constant(Math.Sin(sinceSolstice), angles.Length),
            Array.ConvertAll(angles, Math.Sin), Array.ConvertAll(angles, Math.Cos), Widened(ceilings),
        ];
    }

    // Recent peaks show failed inverters, soiling and snow. They are NaN, and so count as average, when unknown.
    private static IEnumerable<double[]> OfPlant(Day[] recent, float[] ceilings)
    {
        var days = Array.ConvertAll(recent, day => Smooth(Widened(day.Measured), 0.5));
        var usual = Smooth(Widened(ceilings), 3);
        foreach (var count in new[] { 3, 7, RecentDayCount })
        {
            var peaks = Constant(double.NaN, ceilings.Length);
            foreach (var day in days.TakeLast(count))
            {
                TensorPrimitives.MaxNumber<double>(peaks, day, peaks);
            }

            yield return [.. Smooth(peaks, 3).Zip(usual, (peak, top) => top > 0 ? peak / top : double.NaN)];
        }
    }

    private static double[] Widened(float[] shares) => Array.ConvertAll(shares, share => (double)share);

    private static double[] Constant(double value, int length) => [.. Enumerable.Repeat(value, length)];
}
