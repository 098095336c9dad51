using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>The note's questions of validation: how a mix would have fared, and how normal its margin is.</summary>
internal sealed class Hindsight(History history, Year year, Mix mix)
{
    private const double LeastCoverage = 0.9;
    private const int DaysApart = 8;

    private readonly bool isDaily = history.Study.Coverage == Coverage.Daily;
    private readonly Margins model = new(year, mix.Weights, blur: 1e-12 * mix.Promise.TotalMw);

    public PortfolioHindsight Describe()
    {
        // A gap in an asset that gets nothing hides nothing.
        var used = mix.Weights.Zip(history.Series).Where(series => series.First != 0).ToList();
        var known = Enumerable.Range(0, history.Length)
            .Select(t => (Period: t, Margin: used.Sum(series => series.First * series.Second[t])))
            .Where(period => !double.IsNaN(period.Margin))
            .ToList();
        var years = known
            .GroupBy(period => (int)((period.Period + 0.5) / history.PeriodsPerYear), period => period.Margin)
            .Where(margins => margins.Count() >= LeastCoverage * history.PeriodsPerYear)
            .Select(margins => (Number: margins.Key + 1, Margin: isDaily ? margins.Min() : margins.Average()))
            .ToList();
        return new PortfolioHindsight
        {
            YearCount = years.Count,
            ShortYearCount = years.Count(one => one.Margin < 0),
            Years = { years.Select(one => one.Number) },
            YearMarginMw = { years.Select(one => one.Margin) },
            PeriodCount = known.Count,
            ShortPeriodCount = known.Count(period => period.Margin < 0),
            Shape = isDaily
                ? Normality.Of([.. known.Select(day => -model.Score(SameDay(day.Period), day.Margin))], DaysApart)
                : Normality.Of([.. years.Select(one => -model.Score(0, one.Margin))], spacing: 1),
        };
    }

    // The day of the modelled year, which follows the history, on the same day of the week and nearest in the season.
    private int SameDay(int day)
    {
        var ahead = day - history.Length;
        var inSeason = ahead - (history.PeriodsPerYear * Math.Floor(ahead / history.PeriodsPerYear));
        var nearest = ahead + (7 * (int)Math.Round((inSeason - ahead) / 7));
        return nearest < 0 ? nearest + 7 : nearest >= model.Count ? nearest - 7 : nearest;
    }
}
