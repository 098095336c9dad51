using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using Google.Protobuf.WellKnownTypes;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Tests.Prediction;

/// <summary>Stored models, over gRPC.</summary>
public class StorageTests : IAsyncLifetime
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");
    private TestDatabase? postgres;
    private MeshHost? host;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private static CallOptions Call => new(cancellationToken: Token);

    private PredictionService.PredictionServiceClient Forecasts => new(host!.Channel);

    private ModelService.ModelServiceClient Models => new(host!.Channel);

    public async ValueTask InitializeAsync() =>
        postgres = this is IOnPostgres ? await TestDatabase.CreateAsync() : null;

    public async ValueTask DisposeAsync()
    {
        await (host?.DisposeAsync() ?? default);
        await (postgres?.DisposeAsync() ?? default);
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task A_model_gives_the_same_forecast_after_a_restart_until_it_is_deleted()
    {
        await RestartAsync();
        var study = Plants.Quick();
        var trained = await TrainAsync(study);
        var id = trained.Model.Id;

        await RestartAsync();

        Assert.Equal(trained.Model, (await Models.GetModelAsync(new() { Id = id }, Call)).Model);
        Assert.Equal(trained.Forecast, (await PredictAsync(study.From(24, id))).Forecast);
        await Models.DeleteModelAsync(new() { Id = id }, Call);
        Assert.StartsWith($"modelId is \"{id}\"", (await FailureAsync(PredictAsync(study.From(24, id)))).Status.Detail);
        Task[] late =
        [
            Models.GetModelAsync(new() { Id = id }, Call).ResponseAsync,
            Models.DeleteModelAsync(new() { Id = id }, Call).ResponseAsync,
            Models.DeleteModelAsync(new() { Id = "\0" }, Call).ResponseAsync,
        ];
        await Assert.AllAsync(
            late, async call => Assert.Equal(StatusCode.NotFound, (await FailureAsync(call)).StatusCode));
    }

    [Fact]
    public async Task Models_are_listed_newest_first_and_a_checked_or_cancelled_training_stores_none()
    {
        await RestartAsync();
        using var check = Forecasts.TrainForecast(new() { Study = Plants.Quick(), ValidateOnly = true }, Call);
        Assert.False(await check.ResponseStream.MoveNext(Token));
        var slow = new ForecastTrainingStudy(Plants.Wind(100, 24)) { FoldCount = 10, MemberCount = 5 };
        using (var cancelled = Forecasts.TrainForecast(new() { Study = slow }, Call))
        {
            Assert.True(await cancelled.ResponseStream.MoveNext(Token));
        }

        foreach (var name in new[] { "a", "b", "c" })
        {
            await TrainAsync(new(Plants.Quick()) { ModelName = name, Method = ForecastMethod.Climatology });
        }

        var first = await Models.ListModelsAsync(new() { PageSize = 2 }, Call);
        var second = await Models.ListModelsAsync(new() { PageSize = 2, PageToken = first.NextPageToken }, Call);

        Assert.Equal(["c", "b"], first.Models.Select(model => model.Name));
        Assert.Equal(("a", ""), (Assert.Single(second.Models).Name, second.NextPageToken));
    }

    [Fact]
    public async Task Without_a_store_a_training_still_forecasts_and_a_prediction_says_what_to_do()
    {
        host = await MeshHost.StartAsync(new(), new ForecastingModule());

        var trained = await TrainAsync(Plants.Quick());
        var failure = await FailureAsync(PredictAsync(Plants.Quick().From(24, "any")));

        Assert.Equal(("", 6), (trained.Model.Id, trained.Forecast.Point()!.Count));
        Assert.StartsWith("modelId needs a server", failure.AsRefusal()!.Message);
    }

    // The file holds a blend with an intraday model, trained on invented data. It is never made again: if this fails,
    // the change would alter the forecasts of users' stored models, and needs a new recipe version.
    [Fact]
    public async Task A_model_of_the_first_recipe_still_gives_its_forecast()
    {
        var fixture = Path.Combine(AppContext.BaseDirectory, "Prediction", "recipe-1.sqlite");
        File.Copy(fixture, Path.Combine(folder.FullName, "models.db"));
        host = await MeshHost.StartAsync(new MeshOptions { DataDir = folder.FullName }, new ModelsModule());
        var hours = Enumerable.Range(0, 48).ToList();
        var study = new PredictionStudy
        {
            ModelId = Assert.Single((await Models.ListModelsAsync(new(), Call)).Models).Id,
            HistoryStart = Plants.Start.AddDays(24).ToTimestamp(),
            Weather =
            {
                new WeatherSeries { Name = "u100", Values = { hours.Select(t => 8 * Math.Sin(t / 5.0)) } },
                new WeatherSeries { Name = "v100", Values = { hours.Select(t => 3.0 + (t % 4)) } },
            },
            MeasuredKw = { 100, 200, 300, 500, 600 },
        };

        var result = await PredictAsync(study);

        double[] expected = [485.2, 457.37, 247.63, 591.41, 552.42, 342.4, 698.33, 649.04, 445.09, 597.93, 392.91];
        double[] given =
        [
            .. result.Forecast.Quantiles.SelectMany(quantile => quantile.ValuesKw.Where((_, t) => t % 11 == 0)),
            result.IntradayKw[5],
            result.IntradayKw[20],
        ];
        Assert.Equal(expected, given, (a, b) => Math.Abs(a - b) < 0.05);
    }

    private static Task<RpcException> FailureAsync(Task call) => Assert.ThrowsAsync<RpcException>(() => call);

    private async Task RestartAsync()
    {
        await (host?.DisposeAsync() ?? default);
        var database = new DatabaseOptions { ConnectionString = postgres?.ConnectionString };
        host = await MeshHost.StartAsync(new() { DataDir = folder.FullName, Database = database }, new ModelsModule());
    }

    private async Task<ForecastTrainingResult> TrainAsync(ForecastTrainingStudy study)
    {
        using var call = Forecasts.TrainForecast(new() { Study = study }, Call);
        return (await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Result;
    }

    private async Task<PredictionResult> PredictAsync(PredictionStudy study)
    {
        using var call = Forecasts.Predict(new() { Study = study }, Call);
        return (await call.ResponseStream.ReadAllAsync(Token).LastAsync(Token)).Result;
    }
}

public sealed class PostgresStorageTests : StorageTests, IOnPostgres;
