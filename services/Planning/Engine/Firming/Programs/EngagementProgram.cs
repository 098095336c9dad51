using EnergyMesh.Firming;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Firming;

/// <summary>An engagement that the rules accept, and a proven bound on the objective of any other.</summary>
internal sealed record Candidate(double[] EngagementKw, double UpperBound);

/// <summary>
/// The first stage of every planner's linear program: the engagement, with constraints (5). Power is counted in
/// capacities, energy in capacities times periods, and prices in the highest price.
/// </summary>
internal sealed class EngagementProgram
{
    private const double Tolerance = 1e-9;

    private readonly EngagementRules rules;

    public EngagementProgram(FirmingDay day, EngagementRules rules)
    {
        this.rules = rules;
        PowerUnit = day.CapacityKw;
        PriceUnit = day.PriceScale();
        MoneyUnit = PowerUnit * day.Hours * PriceUnit;
        var mostKw = Math.Max(rules.Ranges.Max(range => range.Upper), PowerUnit + day.MostDischargeKw());
        PowerReach = mostKw / PowerUnit;
        MoneyReach = 2 * PowerReach * day.Stake() / MoneyUnit;
        Engagement = [.. rules.Ranges.Select(range => Linear.AddVariable(Power(range.Lower, range.Upper)))];
        for (var t = 1; t < day.PeriodCount; t++)
        {
            var (ramp, before, after) = (day.Periods[t].RampKw, rules.Ranges[t - 1], rules.Ranges[t]);
            if (ramp < Math.Max(after.Upper - before.Lower, before.Upper - after.Lower))
            {
                Linear.AddRow(Power(-ramp, ramp), new(Engagement[t], 1), new(Engagement[t - 1], -1));
            }
        }
    }

    public LinearProgram Linear { get; } = new();

    /// <summary>The variable of each period's engagement.</summary>
    public int[] Engagement { get; }

    public double PowerUnit { get; }

    public double PriceUnit { get; }

    public double MoneyUnit { get; }

    /// <summary>No export, engagement or difference of the two is greater.</summary>
    public double PowerReach { get; }

    /// <summary>No profit, loss or difference of two profits is greater.</summary>
    public double MoneyReach { get; }

    public Limits Power(double leastKw, double mostKw) => new(leastKw / PowerUnit, mostKw / PowerUnit);

    /// <returns>A new variable for a profit, which joins the objective with this weight.</returns>
    public int MaximizeNewProfit(double weight = 1)
    {
        var profit = Linear.AddVariable(Limits.None, MoneyReach);
        Linear.AddGain(weight, new Term(profit, 1));
        return profit;
    }

    public Candidate Solve(CancellationToken cancellation)
    {
        var (point, bound) = Linear.Maximize(Tolerance, cancellation);
        var engagement = rules.Clean([.. Engagement.Select(variable => point[variable] * PowerUnit)]);
        return new Candidate(engagement, bound * MoneyUnit);
    }
}
