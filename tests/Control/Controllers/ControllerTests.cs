using EnergyMesh.Control.Engine;
using EnergyMesh.Firming;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Control.Tests.Controllers;

public class ControllerTests
{
    [Fact]
    public void On_a_true_forecast_every_controller_earns_the_optimum_of_a_brute_force_search()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var day = Day([.. Draw(7).Select(price => price - 2)]);
            var (engagement, path) = (Draw(9), Draw(9));
            PlantController[] controllers =
            [
                PlantController.RecedingHorizon(day, engagement, path),
                PlantController.StoreFirst(day, engagement, path),
                new(day, engagement, [Path(path), Path(path)]),
            ];

            var best = BruteForce(day, engagement, path, t: 0, stored: 0);

            Assert.All(controllers, controller => Assert.Equal(best, Earn(controller, day, engagement, path), 1e-6));

            double[] Draw(int below) => [.. Enumerable.Range(0, 4).Select(_ => (double)random.Next(below))];
        }
    }

    [Fact]
    public void A_surplus_that_could_also_be_stored_later_is_half_stored_by_the_paper_and_all_by_store_first()
    {
        var day = Day(1, 1, 1);
        double[] engagement = [0, 0, 4], forecast = [4, 4, 0];

        Assert.Equal(2, PlantController.RecedingHorizon(day, engagement, forecast).Decide([4], 0).Charge);
        Assert.Equal(4, PlantController.StoreFirst(day, engagement, forecast).Decide([4], 0).Charge);
    }

    // A kWh saves 3 now. Later it saves 9 if generation fails, and is otherwise worth nothing.
    [Theory]
    [InlineData(0.32, 4)]
    [InlineData(0.34, 0)]
    public void Stored_energy_is_kept_when_its_mean_worth_later_beats_its_worth_now(double risk, double discharge)
    {
        var controller = new PlantController(Day(1, 3), [4, 4], [Path([0, 0], risk), Path([0, 4], 1 - risk)]);

        Assert.Equal(discharge, controller.Decide([0], storedKwh: 4).Discharge, 1e-9);
    }

    [Theory]
    [InlineData(2, 0)]
    [InlineData(8, 4)]
    [InlineData(double.NaN, 0)]
    public void The_morning_tells_which_scenario_to_trust(double morning, double discharge)
    {
        var controller = new PlantController(Day(1, 1, 3), [0, 4, 4], [Path([2, 0, 0]), Path([8, 0, 4])]);

        Assert.Equal(discharge, controller.Decide([morning, 0], storedKwh: 4).Discharge, 1e-9);
    }

    [Theory]
    [InlineData(7, 0, 3)]
    [InlineData(-2, 2, 0)]
    public void A_charge_outside_its_band_is_steered_back_at_a_loss(double stored, double charge, double discharge)
    {
        var day = Day(5, 5);
        double[] engagement = stored > 0 ? [0, 4] : [4, 0];
        var controller = new PlantController(day, engagement, [Path([4, 0]), Path([4, 1])]);

        var operation = controller.Decide([4], stored);

        Assert.Equal(charge, operation.Charge, 1e-9);
        Assert.Equal(discharge, operation.Discharge, 1e-9);
    }

    // A lossless battery of 4 kWh, hourly periods, and a penalty of twice the price.
    private static FirmingDay Day(params double[] prices) => FirmingDay.Of(
        1,
        new FirmingPlant
        {
            CapacityKw = 10,
            Battery = new()
            {
                CapacityKwh = 4,
                MaxChargeKw = 4,
                MaxDischargeKw = 4,
                ChargeEfficiency = 1,
                DischargeEfficiency = 1,
            },
        },
        new FirmingContract { PricePerKwh = { prices }, PenaltyFactor = 2 });

    private static Scenario Path(double[] kw, double weight = 1) => new() { ValuesKw = { kw }, Weight = weight };

    private static double Pay(double price, double engagement, double export) =>
        (price * export) - (2 * Math.Abs(price * (export - engagement)));

    private static double Earn(PlantController controller, FirmingDay day, double[] engagement, double[] path)
    {
        var (stored, profit) = (0.0, 0.0);
        for (var t = 0; t < path.Length; t++)
        {
            var operation = controller.Decide(path.AsSpan(0, t + 1), stored);
            stored += operation.Charge - operation.Discharge;
            profit += Pay(day.Periods[t].Tariff.Price, engagement[t], operation.Export);
        }

        Assert.Equal(0, stored, 1e-9);
        return profit;
    }

    // With whole numbers and no losses, some optimum has whole charges and exports.
    private static double BruteForce(FirmingDay day, double[] engagement, double[] path, int t, int stored)
    {
        if (t == path.Length)
        {
            return stored == 0 ? 0 : double.NegativeInfinity;
        }

        var profits =
            from next in Enumerable.Range(0, 5)
            let later = BruteForce(day, engagement, path, t + 1, next)
            from export in Enumerable.Range(0, 11)
            where export + next - stored >= 0 && export + next - stored <= path[t]
            select Pay(day.Periods[t].Tariff.Price, engagement[t], export) + later;
        return profits.Max();
    }
}
