using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Power itself is Gaussian. It is linear in the chain, which makes problem (13)-(17) convex.</summary>
internal sealed class GaussianPowerWind(HydroWindStudy study) : WindModel(study)
{
    private readonly GaussianWindPower power = study.Wind.GaussianPower;

    public override double[] Correlations { get; } =
    [
        .. Enumerable.Repeat(
            Math.Pow(study.Wind.GaussianPower.HourlyCorrelation, study.PeriodHours), study.PricePerMwh.Count - 1),
    ];

    public override double[]? Calm => null;

    public override (double Mw, double Slope) Power(int t, double value) =>
        (power.MeanMw[t] + (power.StandardDeviationMw[t] * value), power.StandardDeviationMw[t]);

    // Gaussian power can be negative, so support above demand still adds reliability. At a negative price it would
    // also be a way to be rid of energy without paying, so there it is not allowed.
    protected override Limits PowerLimits(int t) =>
        new(Study.PricePerMwh[t] < 0 ? 0 : double.NegativeInfinity, Study.DemandMw[t]);

    protected override double Need(int t, double mw) => (mw - power.MeanMw[t]) / power.StandardDeviationMw[t];
}
