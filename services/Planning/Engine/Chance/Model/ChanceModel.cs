using System.Numerics.Tensors;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A row that must hold for certain. No variable is in it twice.</summary>
internal sealed record CertainRow(Limits Limits, Term[] Terms);

/// <summary>A chance constraint: all its rows hold at once with at least this probability.</summary>
internal sealed record Promise(double Reliability, ChanceRow[] Rows)
{
    public bool HasRandomMatrix => Rows.Any(row => row.HasRandomMatrix);

    public int RandomRowCount => Rows.Count(row => row.RandomTerms.Length > 0);

    /// <summary>The finite limits of its random rows.</summary>
    public int RandomSideCount => Rows.Where(row => row.RandomTerms.Length > 0).Sum(row => row.SideCount);

    /// <summary>Whether the plans that keep it are known to form a convex set, for Gaussian quantities.</summary>
    public bool IsConvex => !HasRandomMatrix || (Reliability >= 0.5 && RandomSideCount == 1);

    public int[] Quantities() => [.. Rows.SelectMany(row => row.RandomTerms).Select(term => term.Quantity).Distinct()];
}

/// <summary>A valid study with its defaults filled in, in indices instead of names. It always minimises.</summary>
internal sealed record ChanceModel
{
    public ChanceModel(ChanceConstrainedStudy study)
    {
        Study = study;
        Costs = [.. study.Variables.Select(variable => Sign * variable.Cost)];
        Bounds = [.. study.Variables.Select(variable => variable.Bounds())];
        Binaries = [.. Enumerable.Range(0, Costs.Length).Where(j => study.Variables[j].Binary)];
        var variables = study.Variables.Index().ToDictionary(entry => entry.Item.Name, entry => entry.Index);
        var quantities = study.Uncertainty.Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Rows = [.. study.Constraints.Select(Compile).Select(row => new CertainRow(row.Limits, row.Terms))];
        Promises =
            [.. study.ChanceConstraints.Select(one => new Promise(one.Reliability, [.. one.Rows.Select(Compile)]))];
        Units = new Units(Array.ConvertAll(Costs, _ => 1.0), Array.ConvertAll(Rows, _ => 1.0), Cost: 1);

        ChanceRow Compile(LinearRow row) => new(
            row.Bounds(),
            row.Terms.Where(term => term.Random == "").Select(term => new Term(variables[term.Variable], term.Factor()))
                .Merged(),
            [
                .. row.Terms.Where(term => term.Random != "" && term.Factor() != 0).Select(term => new RandomTerm(
                    quantities[term.Random], term.Variable == "" ? null : variables[term.Variable], term.Factor())),
            ]);
    }

    public ChanceConstrainedStudy Study { get; }

    public ChanceOptions Options => Study.Options;

    public Units Units { get; init; }

    public double[] Costs { get; init; }

    public Limits[] Bounds { get; init; }

    public int[] Binaries { get; init; }

    public CertainRow[] Rows { get; init; }

    public Promise[] Promises { get; init; }

    /// <summary>The objective that breaks ties in the cost. See <see cref="ModelHints.Waste"/>.</summary>
    public Term[] Waste { get; init; } = [];

    public bool HasRandomMatrix => Promises.Any(promise => promise.HasRandomMatrix);

    public int VariableCount => Costs.Length;

    public int QuantityCount => Study.Uncertainty.Names.Count;

    private int Sign => Study.Maximise ? -1 : 1;

    /// <summary>A cost as the study's objective.</summary>
    public double Objective(double cost) => (Sign * Units.Cost * cost) + 0.0;

    /// <summary>The question whether one promise can be kept, without the others and at any cost.</summary>
    public ChanceModel Only(int promise) =>
        this with { Costs = new double[VariableCount], Promises = [Promises[promise]] };

    /// <summary>The continuous model that a plan's binaries leave.</summary>
    public ChanceModel WithBinariesOf(double[] plan)
    {
        Limits[] bounds = [.. Bounds];
        Array.ForEach(Binaries, j => bounds[j] = Limits.Exactly(plan[j]));
        return this with { Bounds = bounds, Binaries = [] };
    }

    /// <summary>The row that keeps the cost at most that of a plan.</summary>
    public CertainRow NoDearerThan(double[] plan) =>
        new(Limits.AtMost(Cost(plan)), Costs.Select((cost, j) => new Term(j, cost)).Merged());

    public bool HasWaste(double[] plan) => Array.Exists(Waste, term => plan[term.Variable] > 0);

    /// <param name="point">The variables, and any others after them.</param>
    public double Cost(ReadOnlySpan<double> point) => TensorPrimitives.Dot(Costs, point[..VariableCount]);

    /// <summary>How far a cost is above a bound, as a share of the cost, or of the bound if the cost is 0.</summary>
    public static double Gap(double cost, double bound) =>
        !double.IsFinite(cost - bound) ? double.PositiveInfinity
        : cost - bound <= 1e-12 ? 0
        : (cost - bound) / Math.Abs(cost == 0 ? bound : cost);

    /// <summary>The model's variables of a solver's point, without its rounding.</summary>
    public double[] Values(double[] point) =>
    [
        .. Study.Variables.Select((variable, j) =>
            Bounds[j].Clamp(variable.Binary ? Math.Round(point[j]) : point[j]) + 0.0),
    ];
}
