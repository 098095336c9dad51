using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;

namespace EnergyMesh.Storage.Tests;

/// <summary>A little of everything that is stored, all of it invented, and the calls that read it back.</summary>
internal sealed class Contents(GrpcChannel channel)
{
    private const string Half = """
        {"name": "A half (invented data)",
         "rectangleProbability": {"distribution": {"mean": [0], "dense": {"values": [1]}}, "upper": [0]}}
        """;

    private const string Day = """
        {"name": "Four hours (invented data)", "periodHours": 1, "engagementKw": 50,
         "plant": {"capacityKw": 100, "battery": {"capacityKwh": 100, "maxChargeKw": 50, "maxDischargeKw": 50,
           "chargeEfficiency": 1, "dischargeEfficiency": 1}},
         "contract": {"pricePerKwh": 1, "penaltyFactor": 5},
         "forecast": {"quantiles": [{"level": 0.1, "valuesKw": [70, 70, 10, 10]},
           {"level": 0.5, "valuesKw": [80, 80, 20, 20]}, {"level": 0.9, "valuesKw": [90, 90, 30, 30]}]}}
        """;

    private readonly RunService.RunServiceClient runs = new(channel);
    private readonly ControlService.ControlServiceClient control = new(channel);
    private readonly ModelService.ModelServiceClient models = new(channel);
    private readonly PredictionService.PredictionServiceClient forecasts = new(channel);

    private static CallOptions Call => new(deadline: DateTime.UtcNow.AddMinutes(2));

    public async Task FillAsync(Site site)
    {
        var solved = await EndOfAsync(await CreateAsync("solved"));
        await runs.RenameRunAsync(new() { Id = solved.Id, Name = "Ω \\ \0 (invented data)" }, Call);
        site.IsReady = false;
        await runs.CancelRunAsync(new() { Id = (await CreateAsync("cancelled")).Id }, Call);
        await CreateAsync("waiting");

        var opened = await control.OpenSessionAsync(new() { Setup = MessageJson.Parse<SessionSetup>(Day) }, Call);
        await StepAsync(opened.Session.Id, 0, 80);
        await StepAsync(opened.Session.Id, 1, 80);

        var study = new ForecastTrainingStudy
        {
            ModelName = "Three weeks (invented data)",
            Method = ForecastMethod.Climatology,
            PeriodHours = 6,
            HistoryStart = new() { Seconds = 1_735_689_600 },
            CapacityKw = 100,
            MeasuredKw = { Enumerable.Range(0, 84).Select(t => t * 37 % 100.0) },
            Weather = { Sun(84) },
            Levels = { 0.1, 0.5, 0.9 },
            FoldCount = 2,
        };
        using var training = forecasts.TrainForecast(new() { Study = study }, Call);
        await training.ResponseStream.ReadAllAsync().LastAsync();
    }

    /// <summary>The two ended runs, the session, the model and its forecast.</summary>
    public async Task<IMessage[]> ReadAsync()
    {
        var session = Assert.Single((await control.ListSessionsAsync(new(), Call)).Sessions);
        var model = Assert.Single((await models.ListModelsAsync(new(), Call)).Models);
        var day = new PredictionStudy { ModelId = model.Id, HistoryStart = new() { Seconds = 1_737_504_000 } };
        day.Weather.Add(Sun(4));
        using var prediction = forecasts.Predict(new() { Study = day }, Call);
        return
        [
            await CreateAsync("solved"),
            await CreateAsync("cancelled"),
            (await control.GetSessionAsync(new() { Id = session.Id }, Call)).Session,
            model,
            (await prediction.ResponseStream.ReadAllAsync().LastAsync()).Result.Forecast,
        ];
    }

    /// <summary>The waiting run is solved, a new one gets the next number, and the session goes on.</summary>
    public async Task AssertWorkGoesOnAsync()
    {
        Run[] ended = [await EndOfAsync(await CreateAsync("waiting")), await EndOfAsync(await CreateAsync("new"))];
        var listed = (await runs.ListRunsAsync(new(), Call)).Runs;
        var point = await StepAsync((await control.ListSessionsAsync(new(), Call)).Sessions[0].Id, 2, 20);

        Assert.All(ended, run => Assert.Equal(0.5, run.Result.RectangleProbability.Probability, 1e-12));
        Assert.Equal((4, ended[1].Id), (listed.Count, listed[0].Id));

        // The two hours before stored 30 kWh each.
        Assert.Equal(60, point.StoredKwh + point.DischargeKw, 1e-6);
    }

    private static WeatherSeries Sun(int count) =>
        new() { Name = "sun", Values = { Enumerable.Range(0, count).Select(t => t % 4.0) } };

    private async Task<Run> CreateAsync(string key) =>
        (await runs.CreateRunAsync(new() { Study = MessageJson.Parse<Study>(Half), IdempotencyKey = key }, Call)).Run;

    private async Task<Run> EndOfAsync(Run run)
    {
        using var watch = runs.WatchRun(new() { Id = run.Id }, Call);
        return (await watch.ResponseStream.ReadAllAsync().LastAsync()).Run;
    }

    private async Task<SetPoint> StepAsync(string id, int period, double availableKw)
    {
        var measurement = new Measurement { Period = period, AvailableKw = availableKw };
        return (await control.StepAsync(new() { Id = id, Measurement = measurement }, Call)).SetPoint;
    }
}
