using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Planning.Tests.HydroWind;

internal static class Studies
{
    /// <summary>The paper's table 2.</summary>
    public static HydroWindStudy Example(double reliability = 0.7)
    {
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf("examples/hydro-wind.json"))).HydroWind;
        study.Reliability = reliability;
        return study;
    }

    /// <summary>A turbine of 20 MW with all the water it can use, a demand of 10 MW, and the paper's wind.</summary>
    public static HydroWindStudy Ample(double reliability, params double[] prices) => new()
    {
        PeriodHours = 1,
        Reliability = reliability,
        PricePerMwh = { prices },
        DemandMw = { prices.Select(_ => 10.0) },
        Hydro = new HydroPlant
        {
            MaxPowerMw = 20,
            MwhPerM3 = 0.001,
            InflowM3PerHour = { new double[prices.Length] },
            MaxVolumeM3 = 1e8,
            InitialVolumeM3 = 5e7,
        },
        Wind = Example().Wind,
    };

    public static HydroWindStudy WithGaussianWind(this HydroWindStudy study, double mean, double spread, double memory)
    {
        study.Wind.GaussianPower = new GaussianWindPower
        {
            MeanMw = { study.PricePerMwh.Select(_ => mean) },
            StandardDeviationMw = { study.PricePerMwh.Select(_ => spread) },
            HourlyCorrelation = memory,
        };
        return study;
    }

    /// <summary>A plant of any size, with any mix of the model's options. It may well be infeasible.</summary>
    public static HydroWindStudy Random(int seed, int mostPeriods = 24)
    {
        var random = new Random(seed);
        var (count, size, hours) = (random.Next(1, mostPeriods + 1), Math.Pow(10, Draw(-1, 3)), Pick(0.25, 0.5, 1, 3));
        var (yield, lowestPrice, wetness) = (Math.Pow(10, Draw(-5, -2)), Pick(5, 5, -30), Draw(0.3, 1.1));
        var (least, room) = (Draw(0, 50) * size / yield, Pick(0.5, 3, 10, 1000) * size * hours / yield);
        var (exponent, speed) = (Draw(0.4, 1.2), Draw(6, 10));
        var study = new HydroWindStudy
        {
            PeriodHours = hours,
            Reliability = Pick(0.05, 0.3, 0.5, 0.7, 0.9, 0.99),
            PricePerMwh = { Series(lowestPrice, 100) },
            DemandMw = { Series(0.3 * size, Pick(0.9, 1.2) * size) },
            Hydro = new HydroPlant
            {
                MaxPowerMw = size,
                MwhPerM3 = yield,
                InflowM3PerHour = { Series(0.6 * wetness * size / yield, 1.2 * wetness * size / yield) },
                MinVolumeM3 = least,
                MaxVolumeM3 = least + room,
                InitialVolumeM3 = least + (room / 2),
                MinFinalVolumeM3 = least + (room * Pick(0, 0.5, 0.5)),
                AllowSpill = random.Next(2) == 0,
            },
            Wind = new WindFarm
            {
                CubicCoefficient = size * Draw(0.001, 0.006),
                RatedPowerMw = size * Draw(0.4, 3),
                Speed = new WindSpeedModel
                {
                    Exponent = exponent,
                    Mean = Math.Pow(speed, exponent),
                    StandardDeviation = Math.Pow(speed, exponent) * exponent * Draw(0.25, 0.45),
                    HourlyCorrelation = Pick(0, 0.7, 0.9, 0.96, 0.98),
                },
            },
            SimulationPathCount = 20_000,
        };
        if (random.Next(3) == 0)
        {
            study.Wind.Speed.LastSpeedMPerS = Draw(0, 16);
        }

        return random.Next(5) == 0 ? study.WithGaussianWind(size * Draw(0.3, 1), size * Draw(0.05, 0.3), 0.9) : study;

        double Draw(double from, double to) => from + ((to - from) * random.NextDouble());

        double Pick(params double[] choices) => choices[random.Next(choices.Length)];

        double[] Series(double from, double to) => [.. Enumerable.Range(0, count).Select(_ => Draw(from, to))];
    }
}
