using EnergyMesh.Optimization;
using Google.OrTools.LinearSolver;

namespace EnergyMesh.Trees.Engine.Commitment;

/// <summary>A constant plus multiples of variables. A decision that is fixed is a sum without terms.</summary>
internal readonly struct Sum(double constant, Term[]? terms)
{
    public double Constant => constant;

    public ReadOnlySpan<Term> Terms => terms;

    public bool IsFixed => Terms.IsEmpty;

    public static implicit operator Sum(double constant) => new(constant, null);

    public static Sum operator +(Sum left, Sum right) =>
        new(left.Constant + right.Constant, [.. left.Terms, .. right.Terms]);

    public static Sum operator -(Sum left, Sum right) => left + (-1 * right);

    public static Sum operator *(double factor, Sum sum)
    {
        var terms = factor == 0 ? [] : sum.Terms.ToArray();
        foreach (ref var term in terms.AsSpan())
        {
            term = term with { Coefficient = factor * term.Coefficient };
        }

        return new Sum(factor * sum.Constant, terms);
    }

    public static Sum Of(IEnumerable<Sum> parts)
    {
        var (constant, terms) = (0.0, new List<Term>());
        foreach (var part in parts)
        {
            constant += part.Constant;
            terms.AddRange(part.Terms);
        }

        return new Sum(constant, [.. terms]);
    }

    /// <summary>The same sum with one term for each variable, and none whose coefficient is 0.</summary>
    public Sum Merged()
    {
        if (Terms.Length < 2)
        {
            return this;
        }

        var sorted = Terms.ToArray();
        Array.Sort(sorted, (left, right) => left.Variable.CompareTo(right.Variable));
        var merged = new List<Term>(sorted.Length);
        foreach (var term in sorted)
        {
            if (merged is [.., var last] && last.Variable == term.Variable)
            {
                merged[^1] = last with { Coefficient = last.Coefficient + term.Coefficient };
            }
            else
            {
                merged.Add(term);
            }
        }

        merged.RemoveAll(term => term.Coefficient == 0);
        return new Sum(constant, [.. merged]);
    }

    public double At(double[] values)
    {
        var value = constant;
        foreach (var term in Terms)
        {
            value += term.Coefficient * values[term.Variable];
        }

        return value;
    }
}

/// <summary>A mixed-integer program to minimise. Rows that are bounds, or follow from them, are left out.</summary>
internal sealed class LinearModel
{
    private readonly List<(Limits Limits, bool IsInteger, double Cost)> variables = [];
    private readonly List<(Limits Limits, Sum Sum)> rows = [];
    private double fixedCost;

    /// <summary>What costs were multiplied by for the solver, whose tolerances know nothing of the currency.</summary>
    public double CostScale { get; private set; } = 1;

    public Sum Variable(double lower, double upper, bool isInteger = false)
    {
        if (lower == upper)
        {
            return lower;
        }

        variables.Add((new Limits(lower, upper), isInteger, 0));
        return new Sum(0, [new Term(variables.Count - 1, 1)]);
    }

    public void AddCost(double factor, Sum sum)
    {
        fixedCost += factor * sum.Constant;
        foreach (var (index, coefficient) in sum.Terms)
        {
            variables[index] = variables[index] with { Cost = variables[index].Cost + (factor * coefficient) };
        }
    }

    /// <returns>The row's index.</returns>
    public int AddRow(Sum sum, Limits limits) => AddMergedRow(sum.Merged(), limits);

    /// <summary>The values that the bounds of its variables allow a sum.</summary>
    public Limits RangeOf(Sum sum)
    {
        var lower = sum.Constant;
        var upper = sum.Constant;
        foreach (var (index, coefficient) in sum.Terms)
        {
            var limits = variables[index].Limits;
            lower += coefficient * (coefficient > 0 ? limits.Lower : limits.Upper);
            upper += coefficient * (coefficient > 0 ? limits.Upper : limits.Lower);
        }

        return new Limits(lower, upper);
    }

    public void AtMost(Sum left, Sum right)
    {
        var excess = (left - right).Merged();
        if (RangeOf(excess).Upper <= 0)
        {
            return;
        }

        if (excess.Terms is [{ Coefficient: 1, Variable: var index }] && variables[index].Limits is var limits
            && -excess.Constant >= limits.Lower)
        {
            var tighter = limits with { Upper = limits.Clamp(-excess.Constant) };
            variables[index] = variables[index] with { Limits = tighter };
        }
        else if (!excess.IsFixed || excess.Constant > 0.5)
        {
            // A row of fixed decisions counts starts or stops, so it holds or misses by a whole one.
            AddMergedRow(excess, Limits.AtMost(0));
        }
    }

    public (Variable[] Variables, Constraint[] Rows) Load(Solver solver, CancellationToken cancellation)
    {
        CostScale = FindCostScale();
        var objective = solver.Objective();
        var loaded = new Variable[variables.Count];
        foreach (var (index, (limits, isInteger, cost)) in variables.Index())
        {
            loaded[index] = solver.MakeVar(limits.Lower, limits.Upper, isInteger, "");
            objective.SetCoefficient(loaded[index], CostScale * cost);
        }

        objective.SetOffset(CostScale * fixedCost);
        objective.SetMinimization();
        var constraints = new Constraint[rows.Count];
        foreach (var (index, (limits, sum)) in rows.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            constraints[index] = solver.MakeConstraint(limits.Lower, limits.Upper);
            foreach (var term in sum.Terms)
            {
                constraints[index].SetCoefficient(loaded[term.Variable], term.Coefficient);
            }
        }

        return (loaded, constraints);
    }

    private int AddMergedRow(Sum sum, Limits limits)
    {
        rows.Add((limits.From(sum.Constant), sum));
        return rows.Count - 1;
    }

    // The geometric mean becomes 2⁴. The costs of very unlikely nodes must not pull it far below those that matter.
    private double FindCostScale()
    {
        var sizes = variables.Where(one => one.Cost != 0 && double.IsFinite(one.Limits.Upper))
            .Select(one => Math.Log2(Math.Abs(one.Cost))).DefaultIfEmpty(4).ToList();
        var least = sizes.Max() - 24;
        return Math.Pow(2, Math.Round(4 - sizes.Average(size => Math.Max(size, least))));
    }
}
