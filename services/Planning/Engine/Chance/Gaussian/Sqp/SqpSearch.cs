using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A plan with its probabilities on samples that no search has seen.</summary>
internal sealed record MeasuredPlan(double[] Values, Reading[] Readings, bool Converged)
{
    /// <summary>What every probit surely exceeds its target by.</summary>
    public double Surplus(LiftedModel lifted) =>
        Readings.Zip(lifted.Targets, (reading, target) => reading.Low - target).Min();
}

/// <summary>Improves one plan by SQP, on samples that grow until their error costs less than the gap allows.</summary>
internal sealed class SqpSearch(
    LiftedModel lifted, GaussianQuantities quantities, IProbabilityCalculator calculator, Gauge gauge, Effort effort)
{
    private const int FirstPointCount = 4096;
    private const int MaxRounds = 10;
    private const double FeasibilityTolerance = 1e-6;

    private readonly SmoothPromise[] promises =
        [.. lifted.Rows.Select((_, k) => new SmoothPromise(lifted, k, quantities, calculator))];

    private ChanceModel Model => lifted.Model;

    // The gradient of a random matrix takes a probability for each row.
    private int MostPoints => promises.Zip(Model.Promises, (smooth, promise) =>
        Gauge.MostPoints(Math.Max(1, smooth.RowCount)) / 8 / (promise.HasRandomMatrix ? smooth.RowCount : 1)).Min();

    public async Task<MeasuredPlan> MeasureAsync(double[] values, double deviations = 1) =>
        new(values, await gauge.MeasureAsync(values, k => Accuracy.Reported(lifted.Targets[k], deviations)), false);

    /// <returns>For the cost, the last plan that was confirmed to keep the promises, if any was.</returns>
    public async Task<MeasuredPlan?> ImproveAsync(Goal goal, double[] start)
    {
        var program = new ProbitProgram(lifted, promises, Units(start), goal, start);
        var (values, pointCount, reserve) = (start, FirstPointCount, 3 * FeasibilityTolerance);
        MeasuredPlan? confirmed = null;
        for (var round = 0; round < MaxRounds && !effort.IsSpent; round++)
        {
            var point = lifted.Lift(values);
            var error = await ResampleAsync(program, point, pointCount, reserve);
            var (result, found) = await MinimiseAsync(program, program.Scaled.Scale(point));
            if (found is null)
            {
                // Without the margin of a small sample there may be room.
                if (error < 1e-4 || 4 * pointCount > MostPoints || round > 1)
                {
                    break;
                }

                pointCount *= 4;
                continue;
            }

            values = Model.Values(program.Scaled.Restore(found.Point));
            var price = program.GoalUnit * (result?.Multipliers.Sum() ?? 0);
            var allowed = Model.Options.RelativeGap * (goal == Goal.Cost ? Math.Abs(Model.Cost(values)) / 2 : 2);
            var plan = await MeasureAsync(values, Math.Max(error / 2, 1e-7));
            var shortfall = goal == Goal.Cost ? -plan.Surplus(lifted) : 0;
            confirmed = shortfall > 0 ? confirmed : plan with { Converged = result?.Status == SqpStatus.Converged };
            if (price * error > allowed && 4 * pointCount <= MostPoints)
            {
                pointCount *= 4;
            }
            else if (shortfall > 0)
            {
                reserve = (2 * reserve) + Math.Min(shortfall, 1);
            }
            else
            {
                break;
            }
        }

        return confirmed;
    }

    /// <returns>The largest error of a probit near its target.</returns>
    private async Task<double> ResampleAsync(ProbitProgram program, double[] point, int pointCount, double reserve)
    {
        var (worst, surplus) = (0.0, lifted.Surpluses.Upper);
        foreach (var (k, promise) in promises.Index())
        {
            promise.Resample(pointCount, gauge.NextSeed());
            var reading = await promise.ReadAsync(point, effort.Cancellation);
            var target = lifted.Targets[k];
            var error = Math.Min(0.05, reading.Reliability.Error / Probit.Density(target));
            program.Margins[k] = error + reserve;
            (worst, surplus) = (Math.Max(worst, error), Math.Min(surplus, reading.Value - target - error - reserve));
        }

        var surpluses = program.Region.Variables[program.NonlinearCount];
        point[lifted.Surplus] = surpluses.Clamp(Math.Max(-1e3, surplus));
        return worst;
    }

    /// <returns>The solver's result, unless the time was up, and the best feasible point.</returns>
    private async Task<(SqpResult? Result, Evaluation? Best)> MinimiseAsync(ProbitProgram program, double[] start)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(effort.Cancellation);
        Evaluation? best = null;
        var options = new SqpOptions
        {
            Tolerance = Math.Min(1e-5, Model.Options.RelativeGap / 1000),
            FeasibilityTolerance = FeasibilityTolerance,
            MoveLimit = 2,
            MaxIterations = 200,
            OnStep = at =>
            {
                best = at.Constraints.Min() >= -FeasibilityTolerance && !(best?.Objective < at.Objective) ? at : best;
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
            return (result, result.Best);
        }
        catch (OperationCanceledException) when (!effort.Cancellation.IsCancellationRequested)
        {
            return (null, best);
        }
    }

    private Term[] Units(double[] start)
    {
        var steepest = new Dictionary<int, double>();
        foreach (var promise in Model.Promises.Where(promise => promise.HasRandomMatrix))
        {
            var rows = new StandardRows(promise, quantities, start, effort.Cancellation);
            foreach (var (j, slope) in rows.Positions.SelectMany(position => position.Terms))
            {
                steepest[j] = Math.Max(steepest.GetValueOrDefault(j), Math.Abs(slope));
            }
        }

        return
        [
            .. promises.SelectMany(promise => promise.Variables).Distinct()
                .Select(j => new Term(j, 1 / steepest.GetValueOrDefault(j, 1))),
        ];
    }
}
