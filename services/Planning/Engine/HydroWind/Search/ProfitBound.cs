using EnergyMesh.Planning.Engine.Chance;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>
/// Bounds the profit with Gaussian wind power, as in the paper's section 3.3: by supporting hyperplanes on problem
/// (13)-(17), written as a general study. The first is laid at the plan, and near the optimum few more are needed.
/// </summary>
internal sealed class ProfitBound(HydroWindSystem system)
{
    private const double WantedGap = 2e-4;

    // The wind is a chain, whose probabilities are exact.
    private const double Deviations = 1e-9;

    private HydroWindStudy Study => system.Study;

    // The time of a step grows about as the square of the periods.
    private int MaxSteps => (int)Math.Min(30, 2e6 / Math.Pow(system.PeriodCount, 2));

    private Reservoir Reservoir => system.Reservoir;

    private IEnumerable<int> Periods => Enumerable.Range(0, system.PeriodCount);

    public async Task<double> FindAsync(Plan plan, IProbabilityCalculator calculator, CancellationToken cancellation)
    {
        var model = new ChanceModel(General());
        var quantities = new GaussianQuantities(model.Study.Uncertainty.Gaussian, cancellation);
        using var hyperplanes = new HyperplaneMethod(
            new LiftedModel(model, quantities, cancellation),
            new Gauge(model, quantities, calculator, cancellation),
            new Effort(seconds: 60, (_, _) => { }, cancellation));
        double[] values = [.. plan.SaleMw, .. plan.SupportMw, .. plan.VolumeM3.Select(Reservoir.Level)];
        return -await hyperplanes.BoundAsync(values, Deviations, MaxSteps);
    }

    private static LinearTerm Term(string kind, int t, double coefficient = 1) =>
        new() { Variable = $"{kind}{t}", Coefficient = coefficient };

    private ChanceConstrainedStudy General() => new()
    {
        Maximise = true,
        Variables = { Periods.Select(Sale), Periods.Select(Support), Periods.Select(Level) },
        Constraints = { Periods.Select(Turbine), Periods.Select(Balance) },
        ChanceConstraints =
        {
            new ChanceConstraint { Reliability = Study.Reliability, Rows = { Periods.Select(Demand) } },
        },
        Uncertainty = new Uncertainty { Names = { Periods.Select(t => $"wind{t}") }, Gaussian = system.Wind.Chain() },
        Options = new ChanceOptions { RelativeGap = WantedGap },
    };

    private DecisionVariable Sale(int t) =>
        new() { Name = $"sale{t}", Cost = Study.PricePerMwh[t] * Study.PeriodHours };

    private DecisionVariable Support(int t) =>
        new() { Name = $"support{t}", Upper = Study.PricePerMwh[t] < 0 ? Study.DemandMw[t] : double.PositiveInfinity };

    private DecisionVariable Level(int t) =>
        new() { Name = $"level{t}", Lower = Reservoir.Levels[t].Lower, Upper = Reservoir.Levels[t].Upper };

    private LinearRow Turbine(int t) =>
        new() { Terms = { Term("sale", t), Term("support", t) }, Upper = Reservoir.MaxRelease };

    private LinearRow Balance(int t) => new()
    {
        Terms =
        {
            Term("sale", t),
            Term("support", t),
            Term("level", t),
            t == 0 ? [] : new[] { Term("level", t - 1, -1) },
        },
        Lower = Reservoir.CanSpill ? double.NegativeInfinity : Reservoir.Inflow[t],
        Upper = Reservoir.Inflow[t],
    };

    private LinearRow Demand(int t)
    {
        var (mean, deviation) = system.Wind.Power(t, 0);
        return new LinearRow
        {
            Terms = { Term("support", t), new LinearTerm { Random = $"wind{t}", Coefficient = deviation } },
            Lower = Study.DemandMw[t] - mean,
        };
    }
}
