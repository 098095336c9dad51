using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Valley;

/// <summary>
/// The balances of a valley, and the rivers that join them. A reservoir has one for each period, and a last one for
/// the change of its stock: its volume and the water on its way to it.
/// </summary>
internal sealed class WaterNetwork
{
    private readonly HydroValleyStudy study;
    private readonly Balance[][] balances;
    private readonly double[] arrivingM3;

    public WaterNetwork(HydroValleyStudy study)
    {
        (this.study, arrivingM3) = (study, new double[study.Reservoirs.Count]);
        var places = Enumerable.Range(0, study.PeriodCount + 1);
        balances = [.. study.Reservoirs.Select(_ => places.Select(_ => new Balance()).ToArray())];
        foreach (var reservoir in study.Reservoirs)
        {
            AddRecentReleases(reservoir);
        }
    }

    /// <summary>Those of the periods, which with the limits of the flows say where the water can go.</summary>
    public IEnumerable<Balance> PeriodBalances => balances.SelectMany(rows => rows.SkipLast(1));

    public Balance[] this[int reservoir] => balances[reservoir];

    /// <summary>Takes a flow out of a reservoir, and delivers it to the one below.</summary>
    public void Release(int reservoir, int period, int flow)
    {
        balances[reservoir][period].Terms.Add((flow, -1));
        foreach (var (balance, share) in Arrivals(study.Reservoirs[reservoir], period))
        {
            balance.Terms.Add((flow, share));
        }
    }

    public double StockAtStartM3(int reservoir) => study.Reservoirs[reservoir].InitialVolumeM3 + arrivingM3[reservoir];

    /// <summary>The most that a reservoir and the plan's releases to it can hold at the end.</summary>
    public double MostStockM3(int reservoir) => study.Reservoirs[reservoir].MaxVolumeM3[^1] + study.Reservoirs
        .Where(above => above.Downstream == study.Reservoirs[reservoir].Name)
        .Sum(above => 3600 * above.DelayHours * MostReleased(above));

    private double MostReleased(ValleyReservoir reservoir) => reservoir.MaxSpillM3PerS
        + study.Turbines.Where(turbine => turbine.Reservoir == reservoir.Name).Sum(one => one.Curve[^1].FlowM3PerS);

    // This water is part of the stock at the start, so its arrival adds nothing to the stock's change.
    private void AddRecentReleases(ValleyReservoir reservoir)
    {
        var below = study.IndexOf(reservoir.Downstream);
        foreach (var (age, flow) in reservoir.RecentReleaseM3PerS.Reverse().Index())
        {
            foreach (var (balance, share) in Arrivals(reservoir, -1 - age))
            {
                balance.Known += share * flow;
                balances[below][^1].Known -= share * flow;
                arrivingM3[below] += share * flow * study.PeriodSeconds;
            }
        }
    }

    /// <summary>Where a release arrives: in two periods if the delay is not whole, or after the end.</summary>
    private IEnumerable<(Balance Balance, double Share)> Arrivals(ValleyReservoir reservoir, int t)
    {
        var (below, delay) = (study.IndexOf(reservoir.Downstream), reservoir.DelayHours / study.PeriodHours);
        var whole = (int)(delay + 1e-9);
        (int Period, double Share)[] parts = [(t + whole, 1 - (delay - whole)), (t + whole + 1, delay - whole)];
        return parts.Where(part => below >= 0 && part is { Period: >= 0, Share: > 1e-9 })
            .GroupBy(part => Math.Min(part.Period, study.PeriodCount), part => part.Share)
            .Select(shares => (balances[below][shares.Key], shares.Sum()));
    }
}
