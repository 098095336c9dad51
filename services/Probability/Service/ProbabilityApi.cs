using System.Diagnostics;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Probability.Service;

internal sealed class ProbabilityApi : ProbabilityService.ProbabilityServiceBase
{
    /// <remarks>The work stays on the call's own thread: an optimiser's call is over in under a millisecond.</remarks>
    public override Task<ComputeRectangleResponse> ComputeRectangle(
        ComputeRectangleRequest request,
        ServerCallContext context)
    {
        var study = request.Study ?? new RectangleProbabilityStudy();
        try
        {
            return Task.FromResult(Answer(study, request.ValidateOnly, context.CancellationToken));
        }
        catch (GaussianInputException refusal)
        {
            throw refusal.InTermsOf(study);
        }
    }

    private static ComputeRectangleResponse Answer(
        RectangleProbabilityStudy study,
        bool validateOnly,
        CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var options = study.ToOptions();
        var gaussian = study.ToGaussian();
        if (validateOnly)
        {
            gaussian.Validate([.. study.Lower], [.. study.Upper], options);
            return new ComputeRectangleResponse();
        }

        var probability = gaussian.Probability([.. study.Lower], [.. study.Upper], options, cancellation);
        var result = probability.ToResult(study);
        result.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return new ComputeRectangleResponse { Result = result };
    }
}
