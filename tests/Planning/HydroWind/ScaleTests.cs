using Google.Protobuf.Collections;

namespace EnergyMesh.Planning.Tests.HydroWind;

/// <summary>Tolerances are relative to the plant.</summary>
public sealed class ScaleTests(PlanningHost host)
{
    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(1e4, 1)]
    [InlineData(1, 1e-4)]
    [InlineData(1, 1e4)]
    public async Task A_plan_is_as_good_at_any_scale(double size, double money)
    {
        var study = Studies.Example();
        study.SimulationPathCount = 1000;
        study.StartCount = 1;
        var usual = await host.PlanAsync(study);
        Multiply(study.PricePerMwh, money);
        Multiply(study.DemandMw, size);
        Multiply(study.Hydro.InflowM3PerHour, size);
        study.Hydro.MaxPowerMw *= size;
        study.Hydro.MinVolumeM3 *= size;
        study.Hydro.MaxVolumeM3 *= size;
        study.Hydro.InitialVolumeM3 *= size;
        study.Hydro.MinFinalVolumeM3 *= size;
        study.Wind.CubicCoefficient *= size;
        study.Wind.RatedPowerMw *= size;

        var scaled = await host.PlanAsync(study);

        Assert.Equal(usual.Report.Termination, scaled.Report.Termination);
        Assert.Equal(usual.Profit, scaled.Profit / size / money, 1e-4 * usual.Profit);
    }

    [Theory]
    [InlineData(1e8, 1)]
    [InlineData(2e7, -1)]
    public async Task A_carried_volume_that_is_off_by_rounding_is_moved_onto_its_bound(double bound, double error)
    {
        var study = Studies.Ample(0.7, 50, 60);
        study.Hydro.MinVolumeM3 = 2e7;
        study.Hydro.InflowM3PerHour[0] = study.Hydro.InflowM3PerHour[1] = 15_000;
        study.Hydro.InitialVolumeM3 = study.Hydro.MinFinalVolumeM3 = bound;
        var exact = await host.PlanAsync(study);
        study.Hydro.InitialVolumeM3 = study.Hydro.MinFinalVolumeM3 = bound + error;

        var carried = await host.PlanAsync(study);

        Assert.InRange(exact.Profit, 1, 2000);
        Assert.Equal(exact.Profit, carried.Profit);
    }

    private static void Multiply(RepeatedField<double> values, double factor)
    {
        for (var t = 0; t < values.Count; t++)
        {
            values[t] *= factor;
        }
    }
}
