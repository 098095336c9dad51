using System.Diagnostics;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

internal static class RandomMatrixCall
{
    public static ComputeRandomMatrixResponse Compute(
        ComputeRandomMatrixRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var study = request.Study ?? new RectangleProbabilityStudy();
        var refusals = new Refusals(study.Distribution, Refusals.InStudy) { Rows = "terms" };
        var unfit = study switch
        {
            { Rows.Count: > 0 } => "rows",
            { Hessian: true } => "hessian",
            { HasDegreesOfFreedom: true } => "degreesOfFreedom",
            _ => null,
        };
        if (unfit is not null)
        {
            throw refusals.Of(unfit, "does not go with a random matrix; leave it out.");
        }

        var terms = request.Terms.Select(term => new Engine.MatrixTerm(
            term.Row,
            term.Column,
            term.HasCoefficient ? term.Coefficient : 1,
            term.HasComponent ? term.Component : null));
        var options = study.ToOptions(refusals);
        var answer = refusals.Name(() => study.Distribution.ToGaussian(refusals).RandomMatrix(
            [.. terms], [.. request.Decision], [.. study.Lower], [.. study.Upper], options, cancellation));

        var result = answer.Probability.ToResult(study);
        result.Report.NoteDerivatives(answer.Converged);
        result.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return new ComputeRandomMatrixResponse
        {
            Result = result,
            DecisionGradient = { answer.DecisionGradient },
            LogDecisionGradient = { answer.LogDecisionGradient },
        };
    }
}
