using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Forecasting.Tests.Prediction;

public sealed class RefusalTests
{
    private static readonly Dictionary<string, Action<ForecastTrainingStudy>> Faults = new()
    {
        ["periodHours is 5"] = study => study.PeriodHours = 5,
        ["periodHours is 0"] = study => study.PeriodHours = 0,
        ["periodHours is NaN"] = study => study.PeriodHours = double.NaN,
        ["historyStart is missing"] = study => study.HistoryStart = null,
        ["historyStart must be"] = study => study.HistoryStart.Seconds = long.MaxValue,
        ["capacityKw is 0"] = study => study.CapacityKw = 0,
        ["measuredKw[3] is Infinity"] = study => study.MeasuredKw[3] = double.PositiveInfinity,
        ["measuredKw has generation on 0"] = study => study.MeasuredKw.Clear(),
        ["measuredKw has 6,744 periods"] = study => study.MeasuredKw.Add(new double[6600]),
        ["weather has 0 series"] = study => study.Weather.Clear(),
        ["weather[0].name must have"] = study => study.Weather[0].Name = "",
        ["weather[1].name is \"U100\""] = study => study.Weather[1].Name = "U100",
        ["weather[1].values has length 149"] = study => study.Weather[1].Values.RemoveAt(0),
        ["weather[0].values[2] is 1E+300"] = study => study.Weather[0].Values[2] = 1e300,
        ["weather has 1,000,600 values"] = study =>
        {
            study.Weather.Add([.. study.Weather.Select(one => new WeatherSeries(one) { Name = $"{one.Name}b" })]);
            Lengthen(study, 250_000);
        },
        ["weather has 300,150 periods"] = study =>
        {
            Lengthen(study, 300_000);
            study.Levels.Add(Enumerable.Range(91, 8).Select(percent => percent / 100.0));
        },
        ["method is 9"] = study => study.Method = (ForecastMethod)9,
        ["foldLayout is 9"] = study => study.FoldLayout = (FoldLayout)9,
        ["levels has 2"] = study => study.Levels.RemoveAt(0),
        ["levels[3] is 1"] = study => study.Levels.Add(1),
        ["levels must rise"] = study => study.Levels.Add(0.9),
        ["levels must include 0.5"] = study => study.Levels[1] = 0.4,
        ["intraday needs"] = study => study.PeriodHours = 24,
        ["foldCount is 1"] = study => study.FoldCount = 1,
        ["firstScoredPeriod is 6"] = study => study.FirstScoredPeriod = 6,
        ["lastScoredPeriod is 1"] = study => (study.FirstScoredPeriod, study.LastScoredPeriod) = (2, 1),
        ["memberCount is 6"] = study => study.MemberCount = 6,
        ["maxEpochs is 1001"] = study => study.MaxEpochs = 1001,
        ["modelName has over 200"] = study => study.ModelName = new string('x', 201),
    };

    public static TheoryData<string> Messages => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(Messages))]
    public void A_bad_training_is_refused_by_its_field(string message)
    {
        var study = Plants.Quick(Faults[message]);

        var refusal = Assert.Throws<InvalidInputException>(() => ForecastTrainer.Validate(study));

        Assert.StartsWith(message, $"{Assert.Single(refusal.Violations)}");
    }

    private static void Lengthen(ForecastTrainingStudy study, int count)
    {
        study.PeriodHours = 1 / 12.0;
        foreach (var series in study.Weather)
        {
            series.Values.Add(new double[count]);
        }
    }
}
