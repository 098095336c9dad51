using System.Numerics.Tensors;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>What the dual suggests: prices, and a mix of schedules that nearly meets demand at them.</summary>
/// <param name="Prices">The multipliers.</param>
/// <param name="OnShare">For each unit and node, the share of the mix in which it runs.</param>
/// <param name="StorageMw">For each plant and node, the mean net output.</param>
internal sealed record Guide(Prices Prices, float[][] OnShare, float[][] StorageMw);

/// <summary>Maximises the dual function by a proximal bundle method (Kiwiel 1990).</summary>
internal sealed class DualAscent
{
    private const double SeriousShare = 0.05;

    private readonly PowerSystem system;
    private readonly Bounds bounds;
    private readonly Relaxation relaxation;
    private readonly Bundle bundle;
    private readonly MasterProblem master;
    private readonly Cut?[] fresh;
    private readonly double dearestSchedule;
    private double[] centre;
    private double[] trial;
    private double centreValue;
    private double step;
    private int nullSteps;

    public DualAscent(PowerSystem system, Bounds bounds)
    {
        (this.system, this.bounds) = (system, bounds);

        // More cuts mean fewer iterations, but each costs a pass over all multipliers.
        var (groupCount, slots) = system.NodeCount switch
        {
            <= 400 => (32, 12),
            <= 20_000 => (8, 12),
            _ => (4, 8),
        };
        relaxation = new Relaxation(system, groupCount);
        (centre, trial) = (relaxation.MeritOrderStart(), new double[2 * system.NodeCount]);
        bundle = new Bundle(relaxation.GroupCount, slots, centre.Length);
        master = new MasterProblem(relaxation, bundle);
        fresh = new Cut?[relaxation.GroupCount];
        dearestSchedule = system.Weight.Sum() * system.Units.Sum(
            unit => unit.Fuel.At(unit.Range) + (unit.StartCost(unit.ColdPeriods) / system.Hours));

        centreValue = Evaluate(centre);
        var need = TensorPrimitives.Norm<double>(relaxation.NeedBelow.AsSpan(0, system.NodeCount));
        var price = TensorPrimitives.Norm<double>(centre);
        step = price > 0 && need > 0 ? price / need : 1;
    }

    /// <summary>The dual has risen above what any schedule could cost, which proves that there is none.</summary>
    public bool IsUnbounded { get; private set; }

    public Guide Guide()
    {
        var lists = relaxation.ByMember(bundle.MeanDecisions);
        return new Guide(relaxation.PricesAt(centre), lists[..system.Units.Length], lists[system.Units.Length..]);
    }

    /// <summary>Climbs until the rise that is left looks smaller than a share of the bound.</summary>
    /// <remarks>It leaves half of the time that remains for finding a schedule.</remarks>
    public void Climb(double precision, int mostIterations)
    {
        var (values, secondsToSpare) = (new List<double>(), bounds.SecondsLeft / 2);
        while (values.Count < mostIterations && !IsUnbounded && !bounds.IsDone && bounds.SecondsLeft > secondsToSpare)
        {
            var predicted = master.Solve(centre, centreValue, step, trial);
            values.Add(centreValue);
            var recent = values.Count > 5 ? centreValue - values[^6] : double.PositiveInfinity;
            var enough = precision * Math.Abs(centreValue);
            if (Math.Max(predicted, recent) <= enough || predicted <= 1e-12 * Math.Abs(centreValue))
            {
                return;
            }

            var value = Evaluate(trial);
            Adapt((value - centreValue) / predicted);
            if (value - centreValue >= SeriousShare * predicted)
            {
                (centre, trial, centreValue) = (trial, centre, value);
            }
        }
    }

    /// <summary>Lengthens the step while the model holds, and shortens it when the model keeps failing.</summary>
    private void Adapt(double shareOfPredicted)
    {
        nullSteps = shareOfPredicted >= SeriousShare ? 0 : nullSteps + 1;
        if (shareOfPredicted >= 0.5)
        {
            step *= 1.5;
        }
        else if (nullSteps >= 3 && shareOfPredicted < -0.5)
        {
            (step, nullSteps) = (step * 0.6, 0);
        }
    }

    private double Evaluate(double[] multipliers)
    {
        for (var group = 0; group < fresh.Length; group++)
        {
            fresh[group] ??= relaxation.NewCut(group);
        }

        var value = relaxation.Evaluate(multipliers, fresh!, bounds.Cancellation);
        bundle.Add(fresh);
        bounds.CountIteration();
        bounds.Raise(value);
        IsUnbounded |= value > (2 * dearestSchedule) + 1;
        return value;
    }
}
