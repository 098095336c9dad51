namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Profit against reliability.</summary>
internal static class ReliabilitySweeper
{
    /// <returns>The outcomes by rising promise, the study's own among them, and the highest reliability.</returns>
    public static async Task<(Outcome[] Points, double MaxReliability)> SweepAsync(
        PlanSearch search, IReadOnlyList<double> asked, Outcome own, CancellationToken cancellation)
    {
        var safest = own.KeepsPromise ? await search.SolveAsync(1, cancellation) : own;
        var promises = asked.Count > 0 ? asked : Tenths(safest.Reliability.AtLeast);
        var points = new List<Outcome>();
        var bestSafer = safest;
        foreach (var promise in promises.Append(own.Promise).Distinct().OrderDescending())
        {
            var point = promise == own.Promise ? own : await search.SolveAsync(promise, cancellation);

            // A safer plan keeps a weaker promise too, and a local search can miss that it earns more.
            var safer = bestSafer with { Promise = promise };
            var isBetter = safer.KeepsPromise && (!point.KeepsPromise || safer.Plan.Profit > point.Plan.Profit);
            point = isBetter && promise != own.Promise ? safer : point;
            bestSafer = point.KeepsPromise && !isBetter ? point : bestSafer;
            points.Insert(0, point);
        }

        return ([.. points], points.Append(safest).Max(point => point.Promisable));
    }

    private static double[] Tenths(double highest)
    {
        var last = Math.Max(0, Math.Ceiling(highest * 200) - 2) / 200;
        return [.. Enumerable.Range(0, 10).Select(tenth => tenth / 10.0).Where(tenth => tenth < last), last];
    }
}
