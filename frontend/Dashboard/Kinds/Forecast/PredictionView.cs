using EnergyMesh.Dashboard.Charts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Dashboard.Kinds;

internal sealed class PredictionView : KindView
{
    public override Study.KindOneofCase Case => Study.KindOneofCase.Prediction;

    public override string Name => "prediction";

    public override Topic Topic => Topic.Inputs;

    public override string Question => "What does my model make of this weather?";

    public override string Answer =>
        "Give a stored model and the weather forecast. You get quantiles for the days ahead.";

    public override bool IsOnHomePage => false;

    public override IReadOnlyList<FormSection> Form => ForecastForms.Prediction;

    /// <summary>The training example's last two days, as known at ten on the first. It needs a model's id.</summary>
    public override Study ExampleStudy()
    {
        const int PeriodsPerDay = 96;
        var history = Example.Named("forecast-training").ToStudy().ForecastTraining;
        var skipped = history.MeasuredKw.Count - PeriodsPerDay;
        var weather = history.Weather
            .Select(series => new WeatherSeries { Name = series.Name, Values = { series.Values.Skip(skipped) } });
        return new Study
        {
            Name = "Today and tomorrow at a 500 kW solar plant (invented data)",
            Prediction = new()
            {
                HistoryStart = history.HistoryStart + TimeSpan.FromDays(skipped / PeriodsPerDay).ToDuration(),
                Weather = { weather },
                MeasuredKw = { history.MeasuredKw.Skip(skipped).Take(PeriodsPerDay * 10 / 24) },
            },
        };
    }

    public override IEnumerable<ChartGroup> Charts(Study study, StudyResult result)
    {
        var prediction = result.Prediction;
        var ahead = FanCharts.Ahead(study, prediction.Model, prediction.Forecast, prediction.ForecastStart);
        return [new("The forecast", "", [.. FanCharts.Intraday(study, prediction), .. ahead])];
    }

    public override IEnumerable<Handover> Handovers(Study study, StudyResult result) =>
        result.Prediction is { Forecast: { } forecast } prediction
            ? [ForecastHandovers.ToPlan(study, prediction.Model, forecast, prediction.ForecastStart)]
            : [];
}
