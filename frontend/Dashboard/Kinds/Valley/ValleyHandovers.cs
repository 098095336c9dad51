using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

internal static class ValleyHandovers
{
    private const int MostNamed = 5;

    private static readonly string[] NotWater = ["price", "demand", "load", "reserve", "wind", "solar", "renewable"];

    /// <summary>The plan keeps its own periods, and begins where the history ends.</summary>
    public static IEnumerable<Handover> FromSeasonalFit(Study study, StudyResult result)
    {
        var (fit, hours) = (result.SeasonalFit, study.SeasonalFit.PeriodHours);
        var rivers = fit.Process.Series.Select(series => series.Name)
            .Where(name => !NotWater.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase)))
            .Select(name => $"“{Violations.Excerpt(name)}”")
            .ToList();
        if (rivers.Count == 0)
        {
            yield break;
        }

        var inputs = new Study
        {
            Start = fit.HorizonStart,
            TimeZone = FitWords.Horizon(study, result).Zone.Id,
            HydroValley = new() { Inflows = new() { Process = fit.Process, PeriodHours = hours } },
        };
        string[] paths = ["start", "timeZone", "hydroValley.inflows.process", "hydroValley.inflows.periodHours"];
        yield return new Handover("Plan a valley on these inflows", inputs, paths)
        {
            Advice = "A fit knows no units, so choose the “Unit of the series”. Then give each reservoir its “Random "
                + $"inflow”, or none. The fit has {string.Join(", ", rivers.Take(MostNamed))}"
                + (rivers.Count > MostNamed ? " and more." : "."),
        };
    }
}
