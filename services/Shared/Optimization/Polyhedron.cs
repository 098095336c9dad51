using System.Runtime.InteropServices;

namespace EnergyMesh.Optimization;

/// <summary>One summand of a linear row.</summary>
public readonly record struct Term(int Variable, double Coefficient);

/// <summary>A lower and an upper limit. Either may be infinite, and equal ones make an equation.</summary>
public readonly record struct Limits(double Lower, double Upper)
{
    public static Limits None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public static Limits AtLeast(double lower) => new(lower, double.PositiveInfinity);

    public static Limits AtMost(double upper) => new(double.NegativeInfinity, upper);

    public static Limits Exactly(double value) => new(value, value);

    public double Clamp(double value) => Math.Min(Math.Max(value, Lower), Upper);

    /// <summary>How far a value lies outside.</summary>
    public double Violation(double value) => Math.Max(0, Math.Max(Lower - value, value - Upper));

    /// <summary>The limits on a step that starts at <paramref name="origin"/>.</summary>
    public Limits From(double origin) => new(Lower - origin, Upper - origin);
}

/// <summary>Variables and sparse linear rows, each between its limits.</summary>
public sealed class Polyhedron
{
    private readonly List<Limits> variables = [];
    private readonly List<Limits> rows = [];
    private readonly List<int> rowStarts = [0];
    private readonly List<Term> terms = [];

    public int VariableCount => variables.Count;

    public int RowCount => rows.Count;

    /// <summary>The limits of each variable. They may be changed between solves.</summary>
    public Span<Limits> Variables => CollectionsMarshal.AsSpan(variables);

    /// <summary>The limits of each row. They may be changed between solves.</summary>
    public Span<Limits> Rows => CollectionsMarshal.AsSpan(rows);

    /// <summary>The terms of all rows, one row after the other.</summary>
    internal Span<Term> AllTerms => CollectionsMarshal.AsSpan(terms);

    /// <summary>Where each row starts in <see cref="AllTerms"/>, and where the last one ends.</summary>
    internal ReadOnlySpan<int> RowStarts => CollectionsMarshal.AsSpan(rowStarts);

    /// <returns>The variable's index.</returns>
    public int AddVariable(Limits limits)
    {
        variables.Add(limits);
        return variables.Count - 1;
    }

    /// <returns>The row's index.</returns>
    public int AddRow(Limits limits, params ReadOnlySpan<Term> row)
    {
        foreach (var term in row)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)term.Variable, (uint)variables.Count);
        }

        terms.AddRange(row);
        rowStarts.Add(terms.Count);
        rows.Add(limits);
        return rows.Count - 1;
    }

    /// <summary>A row's terms. Their coefficients may be changed between solves, but not their variables.</summary>
    public Span<Term> Terms(int row) => AllTerms[rowStarts[row]..rowStarts[row + 1]];

    /// <summary>Computes the value of every row at a point.</summary>
    public void Multiply(ReadOnlySpan<double> point, Span<double> values)
    {
        var all = AllTerms;
        var starts = RowStarts;
        for (var row = 0; row < rows.Count; row++)
        {
            var sum = 0.0;
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                sum += all[k].Coefficient * point[all[k].Variable];
            }

            values[row] = sum;
        }
    }

    /// <summary>The most by which a point misses any limit.</summary>
    public double Violation(ReadOnlySpan<double> point)
    {
        var values = new double[VariableCount + RowCount];
        point.CopyTo(values);
        Multiply(point, values.AsSpan(VariableCount));
        return variables.Concat(rows).Zip(values, (limits, value) => limits.Violation(value)).DefaultIfEmpty().Max();
    }

    /// <summary>Adds the rows to <paramref name="sum"/>, each times its weight.</summary>
    internal void AddTransposed(ReadOnlySpan<double> weights, Span<double> sum)
    {
        var all = AllTerms;
        var starts = RowStarts;
        for (var row = 0; row < rows.Count; row++)
        {
            for (var k = starts[row]; k < starts[row + 1]; k++)
            {
                sum[all[k].Variable] += all[k].Coefficient * weights[row];
            }
        }
    }
}
