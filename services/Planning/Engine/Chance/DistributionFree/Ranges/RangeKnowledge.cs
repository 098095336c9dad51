using System.Numerics;
using EnergyMesh.Contracts;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods for independent quantities of which only the means and the ranges are known.</summary>
internal sealed class RangeKnowledge(ChanceModel model) : IKnowledge
{
    private const int MaxSwingCount = 200_000;
    private const int MaxMatrixSwingCount = 20_000;

    private const string TwoPointLaw =
        "Only means and ranges are known, so the simulation puts each quantity at one end of its range or the other. "
        + "No distribution has more variance, but another can fail a given plan more often.";

    private readonly RangeData ranges = model.Study.Uncertainty.Ranges;
    private readonly RangeSide[] sides = RangeSide.Of(model, model.Study.Uncertainty.Ranges);

    public IReadOnlyList<double> Mean => ranges.Mean;

    public IReadOnlyList<ChanceMethod> Methods { get; } =
    [
        ChanceMethod.Hoeffding, ChanceMethod.Bonferroni, ChanceMethod.Individual, ChanceMethod.MaxReliability,
        ChanceMethod.InnerOuter, ChanceMethod.RobustKnapsack,
    ];

    /// <summary>The gap of an approximation, which says nothing of the plans that it leaves out.</summary>
    public static string ProvenGap(MasterSolution solution) =>
        ChanceModel.Gap(solution.Objective, solution.Bound) is var gap && double.IsFinite(gap)
            ? $"No plan with this method's margins is better by more than {100 * gap:0.####}%."
            : "";

    public void Check(ChanceMethod method, string field)
    {
        Limit(sides, MaxSwingCount, "its rows");
        Limit(sides.Where(side => side.HasRandomMatrix), MaxMatrixSwingCount, "rows with random coefficients");
        if (method == ChanceMethod.InnerOuter)
        {
            Require(reach => double.IsFinite(reach.Upper - reach.Lower), "be bounded", "is not");
        }
        else if (method == ChanceMethod.RobustKnapsack)
        {
            Require(reach => reach.Lower >= 0 || reach.Upper <= 0, "keep its sign", "does not");
        }

        void Limit(IEnumerable<RangeSide> some, int most, string where)
        {
            if (some.Sum(side => side.Swings.Length) is var count && count > most)
            {
                throw new InvalidInputException(
                    "uncertainty.ranges",
                    $"has quantities that occur {count:N0} times at the limits of {where}; the most is {most:N0}.");
            }
        }

        void Require(Func<Limits, bool> suits, string need, string fault)
        {
            var swings = sides.SelectMany(side => side.Swings);
            if (swings.FirstOrDefault(swing => !suits(swing.Weight.Reach(model.Bounds))) is { } unsuited)
            {
                var name = Violations.Excerpt(model.Study.Uncertainty.Names[unsuited.Quantity]);
                throw new InvalidInputException(
                    field,
                    $"is {method.JsonName()}, which needs the factor of each random quantity to {need}; that of "
                    + $"\"{name}\" {fault}. Narrow the variables' limits, or use CHANCE_METHOD_HOEFFDING.");
            }
        }
    }

    /// <summary>Hoeffding's cone is itself Bonferroni's split, and the start of the safest plan.</summary>
    public IReadOnlyList<ChanceMethod> SafeMethodsFor(ChanceMethod method) =>
        method == ChanceMethod.MaxReliability ? [ChanceMethod.Hoeffding] : [];

    public Task<ChancePlan> SolveAsync(ChanceMethod method, double[]? safe, Effort effort)
    {
        var plan = method switch
        {
            ChanceMethod.InnerOuter => new InnerOuter(model, sides, effort).Solve(),
            ChanceMethod.RobustKnapsack => new RobustKnapsack(model, sides, effort).Solve(),
            ChanceMethod.Individual => new HoeffdingMethod(model, sides, effort).Individual(),
            ChanceMethod.MaxReliability => new HoeffdingMethod(model, sides, effort).MostReliable(),
            _ => new HoeffdingMethod(model, sides, effort).Joint(),
        };
        var caveat = plan.Values is null
            ? "The margins allow for every distribution with these means and ranges. A known one may need less."
            : TwoPointLaw;
        return Task.FromResult(plan with { Warnings = [.. plan.Warnings, caveat] });
    }

    public Task<Reliability[]?> MeasureAsync(double[] values, CancellationToken cancellation) =>
        Task.FromResult<Reliability[]?>(null);

    /// <summary>The two-point law: each quantity is at an end of its range, as often as its mean requires.</summary>
    public void Draw(uint seed, int stream, double[][] block)
    {
        var random = new NormalLanes(seed, stream);
        foreach (var (i, values) in block.Index())
        {
            var (least, most) = (new Vector<double>(ranges.Min[i]), new Vector<double>(ranges.Max[i]));
            var highShare = (new Vector<double>(ranges.Mean[i]) - least) / (most - least);
            for (var start = 0; start < values.Length; start += Vector<float>.Count)
            {
                Vector.Widen(random.Uniform(), out var first, out var second);
                End(first).CopyTo(values, start);
                End(second).CopyTo(values, start + Vector<double>.Count);
            }

            Vector<double> End(Vector<double> uniform) =>
                Vector.ConditionalSelect(Vector.LessThanOrEqual(uniform, highShare), most, least);
        }
    }
}
