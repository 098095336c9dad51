using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

internal sealed class FitApi : FitService.FitServiceBase
{
    public override Task FitWindSpeed(
        FitWindSpeedRequest request, IServerStreamWriter<FitWindSpeedResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly), WindSpeedFitter.Validate, WindSpeedFitter.Fit, context);

    public override Task FitPowerCurve(
        FitPowerCurveRequest request, IServerStreamWriter<FitPowerCurveResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync(
            (request.Study, request.ValidateOnly),
            PowerCurveFitter.Validate,
            (study, _, cancellation) => PowerCurveFitter.Fit(study, cancellation),
            context);

    public override Task FitSeasonal(
        FitSeasonalRequest request, IServerStreamWriter<FitSeasonalResponse> stream, ServerCallContext context) =>
        stream.AnswerAsync((request.Study, request.ValidateOnly), SeasonalFitter.Validate, SeasonalFitter.Fit, context);
}
