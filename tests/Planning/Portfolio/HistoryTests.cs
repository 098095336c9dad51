using EnergyMesh.Common.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.Engine.Portfolio;
using EnergyMesh.Planning.V1;
using MathNet.Numerics.Distributions;
using static EnergyMesh.Planning.Tests.Portfolio.Studies;

namespace EnergyMesh.Planning.Tests.Portfolio;

/// <summary>Portfolios straight from measurements.</summary>
public class HistoryTests(PlanningHost host)
{
    [Fact]
    public async Task The_daily_example_binds_and_its_history_is_counted()
    {
        var study = Example("portfolio-daily");

        var result = await host.PlanAsync(study);

        var margins = study.History.DemandMw[0].Values.Select((demand, t) => result.CapacityMw
            .Zip(study.History.CapacityFactors, (built, series) => built * series.Values[t]).Sum()
            - (study.DemandShare * demand)).ToList();
        Assert.Equal((Termination.LocallyOptimal, true), (result.Report.Termination, result.Binding));
        Assert.Equal(margins.Chunk(365).Select(Enumerable.Min), result.History.YearMarginMw, Near);
        Assert.Equal(margins.Count(margin => margin < 0), result.History.ShortPeriodCount);
        Assert.Equal((730, 365), (result.History.Shape.Count, result.Days.DemandMw.Count));

        // The year starts settled, and the history's margins are as wide as the model's.
        Assert.Equal(1, result.Days.MarginStandardDeviationMw[0] / result.Days.MarginStandardDeviationMw[^1], 0.03);
        var quantiles = result.History.Shape.MeasuredQuantiles.Zip(result.History.Shape.NormalQuantiles);
        Assert.All(quantiles.Where(one => Math.Abs(one.Second) < 1), one => Assert.Equal(one.Second, one.First, 0.15));
    }

    [Fact]
    public async Task Thirty_years_with_gaps_give_the_moments_that_made_them()
    {
        var study = Monthly(years: 30);
        for (var t = 0; t < 30; t++)
        {
            study.History.CapacityFactors[0].Values[100 + t] = double.NaN;
        }

        var result = await host.PlanAsync(study);

        Assert.Equal(0.15, result.Assets[0].MeanCapacityFactor, 0.005);
        Assert.Equal(0.1 / Math.Sqrt(12), result.Assets[1].StandardDeviation, 0.006);
        Assert.Equal(25, result.ExpectedDemandMw);
        Assert.Equal(Enumerable.Range(1, 30).Except([9, 10, 11]), result.History.Years);
        Assert.InRange(result.History.ShortYearCount, 1, 11);
        Assert.InRange(result.History.Shape.NormalityPValue, 0.01, 1);
        Assert.DoesNotContain(result.Report.Warnings, warning => warning.Contains("not Gaussian"));
    }

    [Fact]
    public async Task Names_regions_and_hours_lead_to_the_same_mix()
    {
        var study = Example("portfolio-daily");
        (study.Coverage, study.DemandShare, study.SimulationPathCount) = (Coverage.Annual, 1, 1000);
        study.History.CapacityFactors[0].Values[^1] = double.NaN;
        var plain = await host.PlanAsync(study);

        var history = study.History;
        history.CapacityFactors.Add(history.CapacityFactors[0]);
        history.CapacityFactors[0] = new SeasonalSeries { Name = "not an asset" };
        var demand = history.DemandMw[0].Values.ToList();
        history.DemandMw[0] = new SeasonalSeries { Values = { demand.Select(value => value - 100) } };
        history.DemandMw.Add(new SeasonalSeries { Values = { demand.Select(_ => 100.0) } });
        foreach (var values in history.CapacityFactors.Concat(history.DemandMw).Select(series => series.Values))
        {
            var halves = values.SelectMany(value => new[] { 0.5 * value, 1.5 * value }).ToList();
            values.Clear();
            values.Add(halves);
        }

        study.PeriodHours = 12;
        var result = await host.PlanAsync(study);

        Assert.NotEmpty(plain.CapacityMw);
        Assert.Equal(plain.CapacityMw, result.CapacityMw, Near);
        Assert.Contains(result.Report.Warnings, warning => warning.StartsWith("With fewer than five full years"));
        Assert.DoesNotContain(result.Report.Warnings, warning => warning.Contains("last value"));
    }

    [Fact]
    public async Task A_certain_asset_and_a_constant_demand_need_no_fit()
    {
        var study = Example("portfolio-daily");
        study.SimulationPathCount = 10_000;
        study.Assets.Add(new PortfolioAsset { Name = "river", MaxCapacityMw = 100 });
        study.History.CapacityFactors.Add(new SeasonalSeries { Name = "river", Values = { Same(0.6) } });
        study.History.DemandMw[0] = new SeasonalSeries { Values = { Same(900) } };

        var result = await host.PlanAsync(study);

        Assert.Equal((100, 0), (result.CapacityMw[^1], result.Assets[^1].StandardDeviation));
        Assert.All(result.Days.DemandMw, demand => Assert.Equal(900 * study.DemandShare, demand));

        static IEnumerable<double> Same(double value) => Enumerable.Repeat(value, 730);
    }

    [Fact]
    public void The_normality_test_rejects_its_level_of_Gaussian_samples_and_most_skewed_ones()
    {
        var random = new Random(3);

        Assert.InRange(Rejected(value => value), 0.035, 0.065);
        Assert.InRange(Rejected(Math.Exp), 0.9, 1);

        double Rejected(Func<double, double> shape) => Enumerable.Range(0, 2000)
            .Select(_ => Normality.Of([.. Normal.Samples(random, 0, 1).Take(26).Select(shape)], spacing: 1)!)
            .Average(sample => sample.NormalityPValue < 0.05 ? 1 : 0);
    }

    private static bool Near(double one, double other) => Math.Abs(one - other) < 1e-5;

    private static PortfolioStudy Monthly(int years)
    {
        var random = new Random(5);
        return new PortfolioStudy
        {
            Assets = { new PortfolioAsset(), new PortfolioAsset() },
            TotalCapacityMw = 100,
            ShortfallRisk = 0.2,
            PeriodHours = 365.2425 * 2,
            History = new()
            {
                CapacityFactors = { Series(0.15, 0.02), Series(0.4, 0.1) },
                DemandMw = { Series(25, 0) },
            },
        };

        SeasonalSeries Series(double mean, double deviation) =>
            new() { Values = { Normal.Samples(random, mean, deviation).Take(12 * years) } };
    }
}
