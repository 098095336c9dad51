using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>What a plant does at each time of day and year, from the days that are nearest in the year.</summary>
internal static class Climatology
{
    private const int SeasonCount = 24;
    private const int FewestDays = 45;

    // At dawn a small ceiling would make shares of it wild.
    private const float LowestCeiling = 0.05f;

    public static IEnumerable<Season> Of(Day[] days, double[] levels) => Enumerable.Range(0, SeasonCount)
        .Select(season => days
            .OrderBy(day => Distance(day.YearShare, (season + 0.5) / SeasonCount))
            .Take(Math.Max(FewestDays, days.Length / 6)))
        .Select(nearest => Describe([.. nearest], levels));

    public static Season For(this IReadOnlyList<Season> seasons, Day day) =>
        seasons[(int)(day.YearShare * seasons.Count)];

    /// <summary>How far apart two times of year are, in years.</summary>
    public static double Distance(double first, double second) => 0.5 - Math.Abs(Math.Abs(first - second) - 0.5);

    private static Season Describe(Day[] days, double[] levels)
    {
        var season = new Season();
        var (quantiles, highest) = (new float[levels.Length], new double[days[0].Measured.Length]);
        for (var t = 0; t < highest.Length; t++)
        {
            var shares = days.Select(day => day.Measured[t]).Where(share => !float.IsNaN(share)).ToArray();
            Empirical.Quantiles(shares, levels, quantiles);
            season.Quantiles.Add(quantiles);
            highest[t] = shares.LastOrDefault();
        }

        var smooth = Features.Smooth(highest, hours: 0.5);
        season.Ceilings.Add(
            highest.Select((top, t) => top > Day.Nothing ? Math.Max(LowestCeiling, (float)smooth[t]) : 0));
        return season;
    }
}
