using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Engine.Prediction;
using EnergyMesh.Forecasting.Service.Storage;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

/// <summary>Trains and forecasts. Without a store, a model lasts only for the study that trains it.</summary>
internal sealed class PredictionApi(ModelStore? store = null) : PredictionService.PredictionServiceBase
{
    public override Task TrainForecast(
        TrainForecastRequest request, IServerStreamWriter<TrainForecastResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), ForecastTrainer.Validate, TrainAsync, context);

    public override async Task Predict(
        PredictRequest request, IServerStreamWriter<PredictResponse> stream, ServerCallContext context)
    {
        var trained = await FindAsync(request.Study?.ModelId ?? "", context.CancellationToken);
        await stream.AnswerAsync(
            (request.Study, request.ValidateOnly),
            study => Predictor.Validate(study, trained),
            (study, _, cancellation) => Predictor.Predict(study, trained, cancellation),
            context);
    }

    private async Task<ForecastTrainingResult> TrainAsync(
        ForecastTrainingStudy study, IProgress<Progress> progress, CancellationToken cancellation)
    {
        var (result, trained) = ForecastTrainer.Train(study, progress, cancellation);
        if (store is not null)
        {
            result.Model = await store.AddAsync(trained, cancellation);
        }

        return result;
    }

    private async Task<TrainedModel> FindAsync(string id, CancellationToken cancellation)
    {
        if (store is null)
        {
            throw new InvalidInputException(
                "modelId",
                "needs a server, since only a server stores models. Add --server, or put the days to forecast at the "
                    + "end of the weather of a forecastTraining study.");
        }

        return await store.FindAsync(id, cancellation) ?? throw new InvalidInputException(
            "modelId", $"is \"{Violations.Excerpt(id)}\"; it must be the id of a stored model.");
    }
}
