using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// The paper's figure 7. Every surplus and shortfall is traded intraday, at a price that is double the day-ahead one
/// where the targeted plan falls short, and zero elsewhere.
/// </summary>
internal sealed class IntradayStressTest(HydroWindStudy study, WindSimulator wind)
{
    public StressTestResult Run(Plan plan, Plan riskNeglecting, CancellationToken cancellation)
    {
        var (againstNeglect, againstPlan) = (Empty(), Empty());
        foreach (var path in wind.PowerPaths(study.StressTest.ScenarioCount, cancellation))
        {
            Record(againstNeglect, path, target: riskNeglecting);
            Record(againstPlan, path, target: plan);
        }

        return new StressTestResult
        {
            RiskNeglectingProfit = riskNeglecting.Profit,
            AgainstRiskNeglecting = Summarise(againstNeglect),
            AgainstPlan = Summarise(againstPlan),
        };

        void Record(StressOutcome outcome, double[] path, Plan target)
        {
            outcome.Plan.Profits.Add(TotalProfit(plan, path, target));
            outcome.RiskNeglecting.Profits.Add(TotalProfit(riskNeglecting, path, target));
        }
    }

    private static StressOutcome Empty() => new() { Plan = new ProfitSample(), RiskNeglecting = new ProfitSample() };

    private static StressOutcome Summarise(StressOutcome outcome)
    {
        foreach (var sample in new[] { outcome.Plan, outcome.RiskNeglecting })
        {
            sample.Mean = sample.Profits.Average();
            sample.Worst = sample.Profits.Min();
            sample.LossShare = sample.Profits.Count(profit => profit < 0) / (double)sample.Profits.Count;
        }

        return outcome;
    }

    private double TotalProfit(Plan plan, double[] windMw, Plan target)
    {
        var profit = plan.Profit;
        for (var t = 0; t < windMw.Length; t++)
        {
            var price = wind.Covers(t, windMw[t], target.SupportMw[t]) ? 0 : 2 * Math.Abs(study.PricePerMwh[t]);
            profit += price * (plan.SupportMw[t] + windMw[t] - study.DemandMw[t]) * study.PeriodHours;
        }

        return profit;
    }
}
