using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Power is min(c·v³, a), and v^θ is a truncated AR(1) process: (18) to (22).</summary>
internal sealed class CubicSpeedWind : WindModel
{
    private readonly WindFarm farm;
    private readonly double[] mean;
    private readonly double[] deviation;
    private readonly double growth;

    public CubicSpeedWind(HydroWindStudy study)
        : base(study)
    {
        farm = study.Wind;
        var speed = farm.Speed;
        var correlation = Math.Pow(speed.HourlyCorrelation, study.PeriodHours);
        growth = 3 / speed.Exponent;

        // A measured speed is remembered by the share ρ^t, which moves the mean and narrows the spread.
        var surprise = Math.Pow(speed.LastSpeedMPerS, speed.Exponent) - speed.Mean;
        var memory = Enumerable.Range(1, PeriodCount)
            .Select(lag => speed.HasLastSpeedMPerS ? Math.Pow(correlation, lag) : 0)
            .ToArray();
        mean = [.. memory.Select(share => speed.Mean + (share * surprise))];
        deviation = [.. memory.Select(share => speed.StandardDeviation * Math.Sqrt(1 - (share * share)))];
        Correlations = [.. deviation.Zip(deviation.Skip(1), (now, next) => correlation * (now / next))];
        Calm = [.. mean.Zip(deviation, (centre, spread) => -centre / spread)];
    }

    public override double[] Correlations { get; }

    public override double[] Calm { get; }

    public override (double Mw, double Slope) Power(int t, double value)
    {
        var transformed = Math.Max(0, mean[t] + (deviation[t] * value));
        var perUnit = farm.CubicCoefficient * Math.Pow(transformed, growth - 1);
        return (perUnit * transformed, perUnit * growth * deviation[t]);
    }

    protected override Limits PowerLimits(int t) => new(0, Math.Min(Study.DemandMw[t], farm.RatedPowerMw));

    protected override double Need(int t, double mw) => mw > farm.RatedPowerMw + (1e-11 * Study.DemandMw[t])
        ? double.PositiveInfinity
        : (Math.Pow(Math.Max(0, mw) / farm.CubicCoefficient, 1 / growth) - mean[t]) / deviation[t];
}
