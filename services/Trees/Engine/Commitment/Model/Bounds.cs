using System.Diagnostics;
using EnergyMesh.Contracts;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>The best schedule and the best lower bound so far, and whether the search should go on.</summary>
internal sealed class Bounds(UnitCommitmentStudy study, ProgressTracker tracker, CancellationToken cancellation)
{
    // Solvers prove optimality only to about this.
    private const double LeastGap = 1e-7;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    /// <summary>No cost is negative, so this starts at 0.</summary>
    public double Lower { get; private set; }

    public Schedule? Best { get; private set; }

    /// <summary>Of the schedules that miss demand or reserve, the one that misses least.</summary>
    public Schedule? Nearest { get; private set; }

    /// <summary>It is proven that no schedule exists.</summary>
    public bool IsInfeasible { get; set; }

    /// <summary>Branch and bound has finished, so what gap is left lies between curves and their tangents.</summary>
    public bool IsSettled { get; set; }

    public List<BoundStep> History { get; } = [];

    public double Tolerance { get; } = Math.Max(LeastGap, study.GapTolerance);

    public double Gap => Best is null ? double.PositiveInfinity : Best.Cost > Lower ? 1 - (Lower / Best.Cost) : 0;

    public bool IsClosed => Gap <= Tolerance || IsSettled;

    public CancellationToken Cancellation => cancellation;

    public double SecondsLeft => study.TimeLimitSeconds - clock.Elapsed.TotalSeconds;

    /// <exception cref="OperationCanceledException">The caller has gone.</exception>
    public bool IsDone
    {
        get
        {
            cancellation.ThrowIfCancellationRequested();
            return IsClosed || IsInfeasible || SecondsLeft <= 0;
        }
    }

    public void Begin(string stage, double until, int expectedIterations = 1) =>
        tracker.Begin(stage, until, expectedIterations);

    public void CountIteration() => tracker.Step(Best?.Cost);

    public void Raise(double bound)
    {
        if (bound > Lower)
        {
            Lower = bound;
            Record();
        }
    }

    /// <returns>Whether it is the best schedule so far.</returns>
    public bool Offer(Schedule? schedule)
    {
        if (schedule is { IsFeasible: false } && (Nearest is null || schedule.IsBetterThan(Nearest)))
        {
            Nearest = schedule;
        }

        if (schedule is not { IsFeasible: true } || (Best is not null && !schedule.IsBetterThan(Best)))
        {
            return false;
        }

        Best = schedule;
        Record();
        return true;
    }

    private void Record()
    {
        var step = new BoundStep
        {
            Iteration = tracker.IterationCount,
            Seconds = clock.Elapsed.TotalSeconds,
            LowerBound = Math.Min(Lower, Best?.Cost ?? Lower),
        };
        if (Best is not null)
        {
            step.ExpectedCost = Best.Cost;
        }

        History.Add(step);
    }
}
