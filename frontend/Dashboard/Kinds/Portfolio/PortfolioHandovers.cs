using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Kinds;

internal static class PortfolioHandovers
{
    private const double MostCapacityFactor = 1.5;

    /// <summary>Offered for a year or more. Small series are capacity factors, and large ones demand.</summary>
    public static IEnumerable<Handover> FromSeasonalFit(Study study, StudyResult result)
    {
        var (asked, fit) = (study.SeasonalFit, result.SeasonalFit);
        var isDemand = asked.Series
            .Zip(fit.Series, (given, fitted) => new SeasonalSeries(given) { Name = fitted.Name })
            .ToLookup(series => series.Values.Any(value => Math.Abs(value) > MostCapacityFactor));
        if (fit.Annual is null || isDemand.Count < 2)
        {
            yield break;
        }

        var portfolio = new PortfolioStudy
        {
            Assets = { isDemand[false].Select(series => new PortfolioAsset { Name = series.Name }) },
            PeriodHours = asked.PeriodHours,
            HistoryStart = asked.HistoryStart,
            History = new()
            {
                CapacityFactors = { isDemand[false] },
                DemandMw = { isDemand[true] },
                VectorAutoregression = asked.VectorAutoregression ? Inclusion.Always : Inclusion.Never,
            },
        };
        yield return new Handover(
            "Choose a portfolio",
            new Study { Portfolio = portfolio },
            "portfolio.assets",
            "portfolio.periodHours",
            "portfolio.historyStart",
            "portfolio.history");
    }
}
