using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Maximises the revenue (26), subject to the chance constraint (27) in logarithms.</summary>
internal sealed class ProfitProgram : PlantProgram
{
    private readonly double[] prices;
    private readonly double moneyUnit;
    private readonly double reserve;

    /// <param name="system">The plants.</param>
    /// <param name="gauge">Computes the reliability.</param>
    /// <param name="promise">The least reliability.</param>
    /// <param name="reserve">A surplus to keep, which covers the solver's tolerance.</param>
    public ProfitProgram(HydroWindSystem system, ReliabilityGauge gauge, double promise, double reserve)
        : base(system, gauge, promise)
    {
        var study = system.Study;
        var priceUnit = study.PricePerMwh.Max(Math.Abs);
        prices = [.. study.PricePerMwh.Select(price => priceUnit > 0 ? price / priceUnit : 0)];
        moneyUnit = priceUnit * study.Hydro.MaxPowerMw * study.PeriodHours;
        this.reserve = reserve;
        Constraints.Add(new NonlinearConstraint([.. Periods]));
    }

    /// <summary>The profit at a point, if it keeps the promise.</summary>
    public double? ProfitIfKept(Evaluation at) => at.Constraints[^1] >= -reserve ? -at.Objective * moneyUnit : null;

    protected override Evaluation Combine(
        double[] point, double[] sales, double[][] slopes, double surplus, double[] surplusSlopes)
    {
        var (loss, gradient) = (0.0, new double[point.Length]);
        for (var t = 0; t < prices.Length; t++)
        {
            loss -= prices[t] * sales[t];
            gradient[t] = -prices[t] * slopes[t][0];
            gradient[Release(t)] = -prices[t];
        }

        return new Evaluation(point, loss, gradient, [.. sales, surplus - reserve], [.. slopes, surplusSlopes]);
    }
}
