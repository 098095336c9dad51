using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A plan with its probabilities on samples that no search has seen.</summary>
internal sealed record MeasuredPlan(double[] Values, Reading[] Readings, bool Converged)
{
    /// <summary>What every probit surely exceeds its target by.</summary>
    public double Surplus(LiftedModel lifted) =>
        Readings.Zip(lifted.Targets, (reading, target) => reading.Low - target).Min();
}

/// <summary>
/// Improves one plan by rounds of SQP on a small fixed sample. After each round a large new sample measures the plan,
/// and the next round is offset by the difference between the two.
/// </summary>
internal sealed class SqpSearch(LiftedModel lifted, IProbabilityCalculator calculator, Gauge gauge, Effort effort)
{
    private const int FirstPointCount = 4096;
    private const int MaxRounds = 10;

    // The offset removes a sample's error in the probit. What its error in the slopes costs is of second order, and is
    // taken to be this share of that.
    private const double LossPerError = 0.2;

    // In deviations: the closest that a probit is computed, and the most that is allowed for a sample's error.
    private const double FinestAccuracy = 1e-7;
    private const double LargestError = 0.05;

    // The gap allows nothing of a cost of 0. SQP does not resolve less than this share of its goal's unit.
    private const double LeastAllowed = 1e-6;

    private readonly SmoothPromise[] promises =
    [
        .. lifted.Matrices.Select(SmoothPromise (matrix, k) => matrix is null
            ? new PositionPromise(lifted.Rows[k], lifted.Positions[k], calculator)
            : new MatrixPromise(matrix, calculator)),
    ];

    private ChanceModel Model => lifted.Model;

    private IEnumerable<MatrixPromise> Matrices => promises.OfType<MatrixPromise>();

    // SQP reads its sample tens of times.
    private int MostPoints => promises.Min(promise => Gauge.MostPoints(Math.Max(1, promise.RowCount))) / 32;

    public async Task<MeasuredPlan> MeasureAsync(double[] values, double deviations = 1) =>
        new(values, await gauge.MeasureAsync(values, k => Accuracy.Reported(lifted.Targets[k], deviations)), false);

    /// <returns>For the cost, the cheapest plan that was confirmed to keep the promises, if any was.</returns>
    public async Task<MeasuredPlan?> ImproveAsync(Goal goal, double[] start)
    {
        var program = new ProbitProgram(lifted, promises, goal, start, effort.Cancellation);
        Matrices.ToList().ForEach(matrix => matrix.Reset());
        var pointCount = FirstPointCount;
        var isNewSample = true;
        var reserve = 0.0;
        MeasuredPlan? last = null;
        MeasuredPlan? best = null;
        for (var round = 0; round < MaxRounds && !effort.IsSpent; round++)
        {
            var point = lifted.Lift(last?.Values ?? start, effort.Cancellation);
            await AnchorAsync(point, isNewSample ? pointCount : null, needsEffect: round > 0);
            var error = await OffsetAsync(program, point, last, reserve);
            var (result, found) = await MinimiseAsync(program, program.Scaled.Scale(point), error);
            if (found is null)
            {
                break;
            }

            // The price of a deviation in all probits, and what the gap allows of the goal and so of the probits.
            var values = Model.Values(program.Scaled.Restore(found.Point));
            var price = program.GoalUnit * (result?.Multipliers.Take(promises.Length).Sum() ?? 0);
            var size = goal == Goal.Cost ? Math.Abs(Model.Cost(values)) / 2 : 2;
            var allowed = Math.Max(Model.Options.RelativeGap * size, LeastAllowed * program.GoalUnit);
            var precision = price > 0 ? allowed / price : double.PositiveInfinity;
            var isLost = result is { Best: null };
            var plan = await MeasureAsync(values, AccuracyFor(error, isLost ? LargestError : precision));
            var surplus = plan.Surplus(lifted);
            var isKept = goal == Goal.Risk || surplus >= 0;
            best = isKept && (best is null || ValueOf(plan) < ValueOf(best)) ? plan : best;
            effort.Step(goal == Goal.Cost && best is not null ? ValueOf(best) : double.PositiveInfinity);

            var isTooRough = LossPerError * error > precision && 4 * pointCount <= MostPoints && !isLost;
            var isSteady = last is not null && Math.Abs(ValueOf(plan) - ValueOf(last)) <= allowed;
            var isCurrent = Matrices.All(matrix => matrix.IsCurrentAt(values, effort.Cancellation));
            var isTight = goal == Goal.Risk || surplus <= Math.Max(precision, 2 * plan.Readings.Max(Cushion))
                + reserve + (4 * FeasibilityTolerance(error));
            if (isKept && !isTooRough && (isSteady || (isCurrent && isTight)))
            {
                return best! with { Converged = result?.Status == SqpStatus.Converged };
            }

            if (isLost && round > 0 && isCurrent)
            {
                break;
            }

            // The first rounds may fall short because their anchor was far away, which needs no reserve.
            reserve = isKept || round < 2 ? reserve : (2 * reserve) + Math.Min(-surplus, LargestError);
            pointCount *= isTooRough ? 4 : 1;
            isNewSample = isTooRough || error >= LargestError;
            last = plan;
        }

        return best;

        double ValueOf(MeasuredPlan plan) => goal == Goal.Cost ? Model.Cost(plan.Values) : -plan.Surplus(lifted);
    }

    /// <summary>A measurement should beat both the sample's error and the precision that the gap asks for.</summary>
    private double AccuracyFor(double error, double precision)
    {
        // A sample can be exact at its anchor, as a chain, when no measurement of the plan is.
        var finest = promises.All(promise => promise.IsExact) ? FinestAccuracy : Math.Min(precision, LargestError) / 16;
        return Math.Max(Math.Min(error, precision) / 2, Math.Max(finest, FinestAccuracy));
    }

    /// <summary>What a plan must have to spare, for another measurement like this one to confirm it.</summary>
    private static double Cushion(Reading reading) =>
        reading.Value - reading.Low is var error && error < LargestError ? error : LargestError;

    /// <summary>There is no use in meeting a probit far more closely than it is known.</summary>
    private static double FeasibilityTolerance(double error) => Math.Clamp(error / 100, 1e-6, 1e-4);

    /// <param name="point">Where the round starts.</param>
    /// <param name="pointCount">The size of a new sample. Null keeps the sample, so that the rounds settle.</param>
    /// <param name="needsEffect">Whether the point is near enough to the end for second derivatives to pay.</param>
    private async Task AnchorAsync(double[] point, int? pointCount, bool needsEffect)
    {
        foreach (var promise in promises.Where(_ => pointCount is not null))
        {
            promise.Resample(pointCount.GetValueOrDefault(), gauge.NextSeed());
        }

        foreach (var matrix in Matrices)
        {
            await matrix.AnchorAsync(point, needsEffect ? gauge.NextSeed() : null, effort.Cancellation);
        }
    }

    /// <summary>Sets the program's offsets, and the point's surplus under them.</summary>
    /// <returns>The sample's largest error in a probit near its target.</returns>
    private async Task<double> OffsetAsync(ProbitProgram program, double[] point, MeasuredPlan? last, double reserve)
    {
        var worst = 0.0;
        var surplus = lifted.Surpluses.Upper;
        foreach (var (k, promise) in promises.Index())
        {
            var reading = await promise.ReadAsync(point, effort.Cancellation);
            var error = reading.Value < lifted.Targets[k]
                ? Cushion(reading)
                : Math.Min(LargestError, reading.Reliability.Error / Probit.Density(lifted.Targets[k]));

            // A measurement far from the target was not made accurate there, and says little about the sample.
            var offset = last?.Readings[k] is { } measured && Math.Abs(measured.Value - lifted.Targets[k]) < 1
                && Math.Abs(reading.Value - measured.Value) < 1
                ? reading.Value - measured.Low + Cushion(measured)
                : error;
            program.Offsets[k] = offset + reserve + (3 * FeasibilityTolerance(error));
            worst = Math.Max(worst, error);
            surplus = Math.Min(surplus, reading.Value - lifted.Targets[k] - program.Offsets[k]);
        }

        var surpluses = program.Region.Variables[program.Scaled.PlaceOf(lifted.Surplus)];
        point[lifted.Surplus] = surpluses.Clamp(Math.Max(-1e3, surplus));
        return worst;
    }

    /// <returns>
    /// The solver's result, unless the time was up, and its best feasible point. Failing that it is the last point,
    /// which a measurement may still confirm.
    /// </returns>
    private async Task<(SqpResult? Result, Evaluation? Best)> MinimiseAsync(
        ProbitProgram program, double[] start, double error)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(effort.Cancellation);
        var tolerance = FeasibilityTolerance(error);
        Evaluation? best = null;
        Evaluation? latest = null;
        var options = new SqpOptions
        {
            Tolerance = Math.Min(1e-5, Model.Options.RelativeGap / (error > 1e-4 ? 100 : 1000)),
            FeasibilityTolerance = tolerance,
            MoveLimit = 2,
            MaxIterations = 200,
            OnStep = at =>
            {
                latest = at;
                best = at.Constraints.Min() >= -tolerance && !(best?.Objective < at.Objective) ? at : best;
                effort.Step();
                if (effort.IsSpent)
                {
                    limit.Cancel();
                }
            },
        };
        try
        {
            var result = await SqpSolver.MinimiseAsync(program, start, options, limit.Token);
            return (result, result.Best ?? latest);
        }
        catch (OperationCanceledException) when (!effort.Cancellation.IsCancellationRequested)
        {
            return (null, best ?? latest);
        }
    }
}
