using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Probability.Engine;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Probability.Service;

/// <summary>One rectangle, or a batch of them, under a distribution that is read once.</summary>
internal sealed class RectangleCalls
{
    private const int MaxBatchSize = 1_000;
    private const int MaxBatchValues = 4_000_000;

    private readonly RectangleProbabilityStudy study;
    private readonly RectangleOptions options;
    private readonly EllipticalDistribution bounded;
    private readonly CancellationToken cancellation;

    private RectangleCalls(RectangleProbabilityStudy study, Refusals refusals, CancellationToken cancellation)
    {
        (this.study, this.cancellation) = (study, cancellation);
        options = study.ToOptions(refusals);
        bounded = refusals.Name(() => study.ToBounded(refusals, cancellation));
    }

    /// <summary>The most numbers that one result can hold.</summary>
    private long ResultSize
    {
        get
        {
            var (m, n) = ((long)bounded.Dimension, (long)study.Distribution.Mean.Count);
            var gradients = study.Gradient || study.Hessian ? (5 * m) + (2 * n) : 0;
            return (3 * m) + gradients + (study.Hessian ? (8 * m * m) + (n * n) : 0);
        }
    }

    public static ComputeRectangleResponse Compute(ComputeRectangleRequest request, CancellationToken cancellation)
    {
        var started = Stopwatch.GetTimestamp();
        var study = request.Study ?? new RectangleProbabilityStudy();
        var refusals = new Refusals(study.Distribution);
        var calls = new RectangleCalls(study, refusals, cancellation);
        var (lower, upper) = (study.Limits(study.Lower), study.Limits(study.Upper));
        var result = refusals.Name(() =>
            request.ValidateOnly ? calls.Validate(lower, upper) : calls.Solve(lower, upper, started));
        return new ComputeRectangleResponse { Result = result };
    }

    public static ComputeBatchResponse ComputeBatch(ComputeBatchRequest request, CancellationToken cancellation)
    {
        var study = request.Study ?? new RectangleProbabilityStudy();
        var calls = new RectangleCalls(study, new Refusals(study.Distribution, Refusals.InStudy), cancellation);
        var most = Math.Min(MaxBatchSize, MaxBatchValues / calls.ResultSize);
        if (request.Rectangles.Count < 1 || request.Rectangles.Count > Math.Max(1, most))
        {
            throw new InvalidInputException(
                "rectangles", $"has {request.Rectangles.Count}; it must have from 1 to {most} for this study.");
        }

        var (lower, upper) = (study.Limits(study.Lower), study.Limits(study.Upper));
        ForEach(calls.Validate);
        return new ComputeBatchResponse
        {
            Results = { ForEach((from, to) => calls.Solve(from, to, Stopwatch.GetTimestamp())) },
        };

        List<T> ForEach<T>(Func<double[], double[], T> work) =>
        [
            .. request.Rectangles.Select((rectangle, i) => RefusalsOf(rectangle, i).Name(() => work(
                rectangle.Lower.Count > 0 ? [.. rectangle.Lower] : lower,
                rectangle.Upper.Count > 0 ? [.. rectangle.Upper] : upper))),
        ];

        Refusals RefusalsOf(Rectangle rectangle, int index) => new(study.Distribution, Refusals.InStudy)
        {
            LimitsIn = side => (side == GaussianInput.Lower ? rectangle.Lower : rectangle.Upper).Count > 0
                ? $"rectangles[{index}]."
                : Refusals.InStudy,
        };
    }

    /// <summary>There is no result: it either throws or returns null.</summary>
    private RectangleProbabilityResult? Validate(double[] lower, double[] upper)
    {
        cancellation.ThrowIfCancellationRequested();
        if (study.Hessian)
        {
            ((Gaussian)bounded).ValidateCurvature(lower, upper, options);
        }
        else
        {
            bounded.Validate(lower, upper, options);
        }

        return null;
    }

    private RectangleProbabilityResult Solve(double[] lower, double[] upper, long started)
    {
        var result = study.Hessian
            ? ((Gaussian)bounded).Curvature(lower, upper, options, cancellation).ToResult(study)
            : bounded.Probability(lower, upper, options, cancellation).ToResult(study);
        result.Report.Seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        return result;
    }
}
