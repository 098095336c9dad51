using EnergyMesh.Forecasting.Engine.Fits;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Service;

internal sealed class FitApi : FitService.FitServiceBase
{
    public override Task FitWindSpeed(
        FitWindSpeedRequest request, IServerStreamWriter<FitWindSpeedResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new WindSpeedFitStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? Task.Run(() => WindSpeedFitter.Validate(study), cancellation)
            : stream.SolveAsync(
                progress => Task.FromResult(
                    new FitWindSpeedResponse { Result = WindSpeedFitter.Fit(study, progress, cancellation) }),
                progress => new() { Progress = progress },
                cancellation);
    }

    public override Task FitPowerCurve(
        FitPowerCurveRequest request, IServerStreamWriter<FitPowerCurveResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new PowerCurveFitStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? Task.Run(() => PowerCurveFitter.Validate(study), cancellation)
            : stream.WriteAsync(new() { Result = PowerCurveFitter.Fit(study, cancellation) }, cancellation);
    }

    public override Task FitSeasonal(
        FitSeasonalRequest request, IServerStreamWriter<FitSeasonalResponse> stream, ServerCallContext context)
    {
        var (study, cancellation) = (request.Study ?? new SeasonalFitStudy(), context.CancellationToken);
        return request.ValidateOnly
            ? Task.Run(() => SeasonalFitter.Validate(study), cancellation)
            : stream.SolveAsync(
                progress => Task.FromResult(
                    new FitSeasonalResponse { Result = SeasonalFitter.Fit(study, progress, cancellation) }),
                progress => new() { Progress = progress },
                cancellation);
    }
}
