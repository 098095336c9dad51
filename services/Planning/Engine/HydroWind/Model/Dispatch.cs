using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// The most profitable use of the water once the least support is given. The releases of one reservoir form a
/// generalised polymatroid, so settling the periods greedily, by the size of their price, is exact.
/// </summary>
internal sealed class Dispatch(HydroWindStudy study, Reservoir reservoir)
{
    private readonly int[] byPriceSize =
        [.. Enumerable.Range(0, study.PricePerMwh.Count).OrderByDescending(t => Math.Abs(study.PricePerMwh[t]))];

    /// <summary>The least support must leave the reservoir without a fault.</summary>
    public Plan Solve(double[] leastSupport)
    {
        var releases = Releases(leastSupport);
        var count = releases.Length;
        var plan = new Plan(new double[count], new double[count], new double[count], new double[count], 0);
        var (level, profit) = (0.0, 0.0);
        for (var t = 0; t < count; t++)
        {
            // Water that must run when selling does not pay goes to the local demand first.
            var price = study.PricePerMwh[t];
            plan.SupportMw[t] = price > 0 ? leastSupport[t] : Math.Min(releases[t], Absorbed(t, leastSupport));
            plan.SaleMw[t] = WithoutRounding(releases[t] - plan.SupportMw[t]);
            profit += price * plan.SaleMw[t] * study.PeriodHours;

            // Spilling no earlier than the reservoir overflows keeps the most water for later.
            level += reservoir.Inflow[t] - releases[t];
            var overflow = reservoir.CanSpill ? WithoutRounding(level - reservoir.Levels[t].Upper) : 0;
            level -= overflow;

            // Water that is lost anyway covers demand for nothing. At a positive price the turbine is already full.
            var saved = price > 0 ? 0 : Math.Min(overflow, Absorbed(t, leastSupport) - plan.SupportMw[t]);
            plan.SupportMw[t] += saved;
            plan.SpillM3PerHour[t] = WithoutRounding(overflow - saved) / study.Hydro.MwhPerM3;
            var floor = Math.Max(study.Hydro.MinVolumeM3, t == count - 1 ? study.Hydro.MinFinalVolumeM3 : 0);
            plan.VolumeM3[t] = Math.Clamp(reservoir.Volume(level), floor, study.Hydro.MaxVolumeM3);
        }

        return plan with { Profit = profit };
    }

    private double[] Releases(double[] leastSupport)
    {
        Limits[] releases = [.. leastSupport.Select(least => new Limits(least, reservoir.MaxRelease))];
        foreach (var t in byPriceSize)
        {
            var (least, most) = reservoir.ReleaseRange(t, releases);
            releases[t] = study.PricePerMwh[t] > 0
                ? Limits.Exactly(most)
                : new Limits(least, Math.Max(least, Absorbed(t, leastSupport)));
        }

        // What is still open costs nothing either way. Keep the water.
        foreach (var t in byPriceSize.Where(t => study.PricePerMwh[t] <= 0))
        {
            releases[t] = Limits.Exactly(reservoir.ReleaseRange(t, releases).Lower);
        }

        return [.. releases.Select(release => release.Lower)];
    }

    private double Absorbed(int t, double[] leastSupport) =>
        Math.Max(leastSupport[t], Math.Min(study.DemandMw[t], reservoir.MaxRelease));

    private double WithoutRounding(double power) => power > 1e-10 * reservoir.MaxRelease ? power : 0;
}
