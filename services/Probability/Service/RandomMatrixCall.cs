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
        var gaussian = refusals.Name(() => study.Distribution.ToGaussian(refusals));
        var lastRow = request.Terms.Select(term => term.Row).DefaultIfEmpty().Max();
        var rowCount = Math.Clamp(lastRow, 0, Engine.Gaussian.MaxDenseDimension) + 1;
        var (lower, upper) = (study.Limits(study.Lower, rowCount), study.Limits(study.Upper, rowCount));
        var answer = refusals.Name(() =>
            gaussian.RandomMatrix([.. terms], [.. request.Decision], lower, upper, options, cancellation));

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
