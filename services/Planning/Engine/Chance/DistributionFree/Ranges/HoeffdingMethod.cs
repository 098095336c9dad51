using EnergyMesh.Common.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods that give each side a <see cref="HoeffdingCone"/> (van Ackooij et al., 5.1.2).</summary>
internal sealed class HoeffdingMethod(ChanceModel model, RangeSide[] sides, Effort effort)
{
    private const double LeastMultiple = 1e-9;
    private const int BisectionCount = 16;

    public ChancePlan Joint() =>
        Plan("Hoeffding's cone", Solve(Shares(1))) with { GuaranteesReliability = true };

    public ChancePlan Individual() => Plan(
        "Hoeffding's cone for each row alone", Solve(RangeSide.Split(sides, side => side.Row, Risk)));

    /// <summary>Bisects for the least multiple of the allowed risks that can be guaranteed.</summary>
    public ChancePlan MostReliable()
    {
        const string Name = "Hoeffding's cone at the highest reliability";
        var (failed, reached) = (LeastMultiple, 0.0);
        var found = Solve(Shares(reached), isCostless: true);
        if (found.Status == MasterStatus.Infeasible)
        {
            reached = 1 / Enumerable.Range(0, model.Promises.Length).Min(Risk);
            found = Solve(Shares(reached), isCostless: true);
        }

        if (found.Point is null)
        {
            double[]? nothing = found.Status == MasterStatus.Infeasible ? new double[model.Promises.Length] : null;
            return ChancePlan.Of(Name, model, found) with { Reachable = nothing };
        }

        for (var step = 0; reached > 0 && step < BisectionCount && !effort.IsSpent; step++)
        {
            var middle = Math.Sqrt(failed * reached);
            var trial = Solve(Shares(middle), isCostless: true);
            (failed, reached, found) = trial.Point is null ? (middle, reached, found) : (failed, middle, trial);
        }

        var cheapest = Solve(Shares(reached));
        var plan = cheapest is { Point: null, Ray: null }
            ? ChancePlan.Of(Name, model, found) with { Termination = Termination.LimitReached }
            : Plan(Name, cheapest);
        return plan with
        {
            GuaranteesReliability = reached <= 1,
            Reachable = [.. model.Promises.Select((_, k) => Math.Max(0, 1 - (reached * Risk(k))))],
        };
    }

    private double Risk(int promise) => 1 - model.Promises[promise].Reliability;

    private double[] Shares(double multiple) =>
        RangeSide.Split(sides, side => side.Promise, k => Math.Min(1, multiple * Risk(k)));

    private ChancePlan Plan(string name, MasterSolution solution) =>
        ChancePlan.Of(name, model, solution) with { Remark = RangeKnowledge.ProvenGap(solution) };

    private MasterSolution Solve(double[] risks, bool isCostless = false)
    {
        using var program = new OuterApproximation(model);
        var cones = new List<HoeffdingCone>();
        foreach (var (side, risk) in sides.Zip(risks))
        {
            effort.Cancellation.ThrowIfCancellationRequested();
            cones.Add(new HoeffdingCone(program, model.Bounds, side, risk));
        }

        if (sides.Any(side => side.HasRandomMatrix))
        {
            program.Cut = (point, isRay) => cones.ConvertAll(cone => cone.Cut(point, isRay)).Contains(true);
        }

        if (isCostless)
        {
            program.Minimise();
        }

        return program.Solve(effort);
    }
}
