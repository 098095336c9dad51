using System.Diagnostics;
using EnergyMesh.Common.V1;

namespace EnergyMesh.Contracts;

/// <summary>Counts the iterations of searches that run side by side, and reports them a few times a second.</summary>
public sealed class ProgressTracker(IProgress<Progress> listener)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    private readonly Lock gate = new();
    private string stage = "";
    private double start;
    private double end;
    private int expectedIterations;
    private int iterationsBefore;
    private double? objective;
    private long lastReport;

    /// <summary>The objective is a cost, so the best one is the least.</summary>
    public bool Minimizes { get; init; }

    public int IterationCount { get; private set; }

    /// <summary>Starts a stage that ends when the share <paramref name="until"/> of all work is done.</summary>
    public void Begin(string name, double until, int expectedIterations = 1)
    {
        lock (gate)
        {
            (stage, start, end) = (name, end, until);
            (this.expectedIterations, iterationsBefore) = (expectedIterations, IterationCount);
            Send();
        }
    }

    /// <summary>Counts an iteration, with its objective if it is a feasible answer to the study.</summary>
    public void Step(double? feasibleObjective)
    {
        lock (gate)
        {
            IterationCount++;
            var isBetter = Minimizes ? feasibleObjective < objective : feasibleObjective > objective;
            objective = objective is null || isBetter ? feasibleObjective : objective;
            if (Stopwatch.GetElapsedTime(lastReport) >= Pause)
            {
                Send();
            }
        }
    }

    // No one knows how many iterations a stage will take, so its share approaches the end without reaching it.
    private void Send()
    {
        var done = 1 - Math.Exp(-2.0 * (IterationCount - iterationsBefore) / expectedIterations);
        var fraction = Math.Min(end, start + ((end - start) * done));
        var progress = new Progress { Stage = stage, Iteration = IterationCount, Fraction = fraction };
        if (objective is { } best)
        {
            progress.Objective = best;
        }

        lastReport = Stopwatch.GetTimestamp();
        listener.Report(progress);
    }
}
