using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.TestSupport;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Tests;

/// <summary>Tolerances are shares of the study's own figures.</summary>
public class ScaleTests
{
    [Theory]
    [InlineData(1e-4, 1)]
    [InlineData(1e4, 1)]
    [InlineData(1, 1e-4)]
    [InlineData(1, 1e4)]
    public void Every_method_does_as_well_in_other_units(double money, double size) =>
        Assert.All(Enumerable.Range(0, 60), seed =>
        {
            var study = RandomStudies.Storage(seed);
            var expected = study.Plan().ExpectedProfit;
            study.Rescale(money, size);

            var result = study.Plan((StorageMethod)(1 + (seed % 3)));

            Assert.Equal(Termination.Optimal, result.Report.Termination);
            Assert.Equal(expected, result.ExpectedProfit / (money * size), 1e-6 * (1 + Math.Abs(expected)));
        });

    [Theory]
    [InlineData(500.0001, -1e-4, 500, 0)]
    [InlineData(-1e-4, 500.0001, 0, 500)]
    public void A_level_outside_the_reservoir_by_rounding_is_on_its_bound(
        double initial, double final, double exactInitial, double exactFinal) => Assert.Equal(
            Between(exactInitial, exactFinal, 24).Plan().LevelMwh, Between(initial, final, 24).Plan().LevelMwh);

    [Fact]
    public void A_level_that_misses_the_end_only_by_rounding_reaches_it()
    {
        // Two hours of pumping store 135 MWh.
        Assert.Equal([90, 90], Between(365 - 1e-4, 500, 2).Plan().PumpingMw);
        Assert.Equal(Termination.Infeasible, Between(365 - 1e-3, 500, 2).Plan().Report.Termination);
    }

    [Fact]
    public void A_level_beyond_rounding_is_refused_with_the_field_that_limits_it() => Assert.Equal(
        "plant.initialMwh is 500.001, above capacityMwh, 500.",
        Assert.Throws<InvalidInputException>(() => Between(500.001, 0, 24).Plan()).Message);

    private static PumpedStorageStudy Between(double initial, double final, int periods)
    {
        var study = RandomStudies.Chain(periods);
        study.Plant.InitialMwh = initial;
        study.Plant.FinalMwh = final;
        return study;
    }
}
