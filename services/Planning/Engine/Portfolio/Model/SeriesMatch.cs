using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Portfolio;

/// <summary>Finds each asset's series: by name, or by order if no name matches. Null after a violation.</summary>
internal static class SeriesMatch
{
    /// <summary>The place of each asset among the history's capacity factors.</summary>
    public static int[]? InHistory(PortfolioStudy study, Violations violations)
    {
        const string Field = "history.capacityFactors";
        string[] names = [.. study.History.CapacityFactors.Select(series => series.Name)];
        var count = study.Assets.Count;
        return PortfolioDefaults.NamesOf(study).Intersect(names).Any() ? ByName(study, names, Field, violations)
            : violations.Require(
                names.Length == count,
                Field,
                $"has {names.Length} series, and none has an asset's name; it must then have {count}, in their order.")
                ? [.. Enumerable.Range(0, count)]
                : null;
    }

    /// <summary>The place of each asset among the series of the process, and then that of the demand.</summary>
    public static int[]? InProcess(PortfolioStudy study, Violations violations)
    {
        const string Field = "process.series";
        string[] names = [.. study.Process.Series.Select(series => series.Name)];
        int[] all = [.. Enumerable.Range(0, study.Assets.Count + 1)];
        if (!violations.Require(
            names.Length == all.Length,
            Field,
            $"has {names.Length} series; it must have {all.Length}: one for each asset, and the demand."))
        {
            return null;
        }

        return !PortfolioDefaults.NamesOf(study).Intersect(names).Any() ? all
            : ByName(study, names, Field, violations) is { } places ? [.. places, .. all.Except(places)]
            : null;
    }

    private static int[]? ByName(PortfolioStudy study, string[] names, string field, Violations violations)
    {
        var assets = PortfolioDefaults.NamesOf(study);
        var places = Array.ConvertAll(assets, name => Array.IndexOf(names, name));
        foreach (var (i, name) in assets.Index())
        {
            var (quoted, last) = ($"is \"{Violations.Excerpt(name)}\"", Array.LastIndexOf(names, name));
            if (!violations.Require(last >= 0, $"assets[{i}].name", $"{quoted}, but no series in {field} is.")
                || !violations.Require(last == places[i], $"{field}[{last}].name", $"{quoted} a second time."))
            {
                return null;
            }
        }

        return places;
    }
}
