using System.Diagnostics;
using System.Numerics.Tensors;
using EnergyMesh.Planning.V1;
using Google.OrTools.LinearSolver;
using MathNet.Numerics.Distributions;

namespace EnergyMesh.Benchmarks;

/// <summary>
/// The supporting hyperplane method as van Ackooij et al. describe it in section 5.2.3, for a valley's general study:
/// a Slater point from the max-p problem, a line search to the boundary, and a gradient by theorem 0.6. It gets what a
/// careful programmer would give it: a warm simplex, a max-p search that starts in the middle and stops early, and a
/// secant search on log P. As a shortcut that the paper does not take, it can start from the individual constraints.
/// </summary>
internal sealed class PaperCuttingPlanes : IDisposable
{
    private readonly Solver solver = Solver.CreateSolver("GLOP");
    private readonly PaperProbability probability;
    private readonly ChanceConstrainedStudy study;
    private readonly Variable[] variables;
    private readonly Variable[] levels;
    private readonly double logPromise;

    public PaperCuttingPlanes(ChanceConstrainedStudy study, PaperProbability probability, bool takesShortcuts)
    {
        (this.study, this.probability) = (study, probability);
        variables = [.. study.Variables.Select(x => solver.MakeNumVar(x.Lower, x.Upper, x.Name))];
        var named = variables.ToDictionary(variable => variable.Name());
        foreach (var row in study.Constraints)
        {
            var constraint = solver.MakeConstraint(row.Lower, row.Upper);
            foreach (var terms in row.Terms.GroupBy(term => term.Variable))
            {
                constraint.SetCoefficient(named[terms.Key], terms.Sum(term => term.Coefficient));
            }
        }

        var promise = study.ChanceConstraints.Single();
        levels = [.. promise.Rows.Select(row => named[row.Terms[0].Variable])];
        logPromise = Math.Log(promise.Reliability);
        var quantile = takesShortcuts ? Normal.InvCDF(0, 1, promise.Reliability) : 0;
        foreach (var (i, row) in promise.Rows.Index())
        {
            var margin = quantile * probability.Deviations[i];
            levels[i].SetBounds(row.Lower + margin, row.Upper - margin);
        }

        solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_dual_simplex: true");
    }

    public int IterationCount { get; private set; }

    /// <returns>The profit of the best plan and the bound, when the gap is closed or the time is up.</returns>
    public async Task<(double Profit, double Bound)> SolveAsync(double gap, TimeSpan limit)
    {
        var clock = Stopwatch.StartNew();
        var slater = await SlaterPointAsync();
        solver.Objective().Clear();
        solver.Objective().SetMaximization();
        foreach (var (variable, given) in variables.Zip(study.Variables))
        {
            solver.Objective().SetCoefficient(variable, given.Cost);
        }

        slater = await MostProfitableAsync(slater.Levels);
        var best = slater.Profit;
        while (true)
        {
            var outside = await NextAsync();
            if (outside.Log >= logPromise)
            {
                return (outside.Profit, outside.Profit);
            }

            var boundary = await BoundaryAsync(slater, outside);
            best = Math.Max(best, boundary.Profit);
            if (outside.Profit - best <= gap * Math.Abs(best) || clock.Elapsed > limit)
            {
                return (best, outside.Profit);
            }

            await CutAsync(boundary, logPromise, null);
        }
    }

    public void Dispose() => solver.Dispose();

    /// <summary>Problem (30), from the middle of the limits, until half of the possible surplus is reached.</summary>
    private async Task<Point> SlaterPointAsync()
    {
        var log = solver.MakeNumVar(double.NegativeInfinity, 0, "log P");
        var room = solver.MakeNumVar(0, double.PositiveInfinity, "room");
        foreach (var (level, deviation) in levels.Zip(probability.Deviations))
        {
            solver.Add(level - (deviation * room) >= level.Lb());
            solver.Add(level + (deviation * room) <= level.Ub());
        }

        solver.Maximize(room);
        var (best, bound) = (await NextAsync(), 0.0);
        room.SetUb(0);
        solver.Maximize(log);
        for (var point = best; best.Log - logPromise < (bound - logPromise) / 2;)
        {
            await CutAsync(point, 0, log);
            point = await NextAsync();
            (best, bound) = (point.Log > best.Log ? point : best, log.SolutionValue());
        }

        log.SetLb(logPromise);
        return best;
    }

    private async Task<Point> MostProfitableAsync(double[] values)
    {
        var limits = Array.ConvertAll(levels, level => (Lower: level.Lb(), Upper: level.Ub()));
        foreach (var (level, value) in levels.Zip(values))
        {
            level.SetBounds(value, value);
        }

        var point = await NextAsync();
        foreach (var (level, (lower, upper)) in levels.Zip(limits))
        {
            level.SetBounds(lower, upper);
        }

        return point;
    }

    private async Task<Point> NextAsync()
    {
        IterationCount++;
        if (solver.Solve() != Solver.ResultStatus.OPTIMAL)
        {
            throw new InvalidOperationException("The master has no optimum.");
        }

        double[] values = [.. levels.Select(level => level.SolutionValue())];
        var profit = variables.Zip(study.Variables, (variable, given) => variable.SolutionValue() * given.Cost).Sum();
        return new Point(values, profit, await probability.LogAsync(values));
    }

    /// <summary>The Illinois method, until the probability is within its own accuracy of the promise.</summary>
    private async Task<Point> BoundaryAsync(Point inside, Point outside)
    {
        var accuracy = probability.Tolerance / Math.Exp(logPromise);
        var aim = logPromise + (accuracy / 2);
        var (above, below, lastWasInside) = (inside.Log - aim, outside.Log - aim, default(bool?));
        for (var step = 0; step < 20 && inside.Log > logPromise + accuracy; step++)
        {
            var (share, values) = (above / (above - below), new double[levels.Length]);
            TensorPrimitives.Subtract(outside.Levels, inside.Levels, values);
            TensorPrimitives.MultiplyAdd(values, share, inside.Levels, values);
            var profit = double.Lerp(inside.Profit, outside.Profit, share);
            var point = new Point(values, profit, await probability.LogAsync(values));
            var isInside = point.Log >= logPromise;
            var damping = isInside == lastWasInside ? 0.5 : 1;
            (inside, outside, above, below) = isInside
                ? (point, outside, point.Log - aim, damping * below)
                : (inside, point, damping * above, point.Log - aim);
            lastWasInside = isInside;
        }

        return inside;
    }

    /// <summary>The tangent of log P is at least a number, plus a variable if there is one.</summary>
    private async Task CutAsync(Point point, double least, Variable? plus)
    {
        var slopes = await probability.GradientAsync(point.Levels);
        TensorPrimitives.Divide(slopes, Math.Exp(point.Log), slopes);
        var cut = solver.MakeConstraint(
            least - point.Log + TensorPrimitives.Dot<double>(slopes, point.Levels), double.PositiveInfinity);
        foreach (var (level, slope) in levels.Zip(slopes))
        {
            cut.SetCoefficient(level, slope);
        }

        if (plus is not null)
        {
            cut.SetCoefficient(plus, -1);
        }
    }

    private sealed record Point(double[] Levels, double Profit, double Log);
}
