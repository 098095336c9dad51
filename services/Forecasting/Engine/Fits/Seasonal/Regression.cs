using MathNet.Numerics.LinearAlgebra;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>What a curve over the calendar is made of, beside its level.</summary>
internal readonly record struct Terms(int Harmonics, bool Weekly = false, bool Drift = false)
{
    public int Count => 1 + (2 * Harmonics) + (Weekly ? 6 : 0) + (Drift ? 1 : 0);
}

/// <summary>Least squares on calendar terms over fixed periods, for any number of targets.</summary>
internal sealed class Regression
{
    private readonly Calendar calendar;
    private readonly Terms terms;
    private readonly int[] periods;
    private readonly double[] row;
    private readonly Matrix<double> inverse;

    public Regression(Calendar calendar, Terms terms, int[] periods)
    {
        (this.calendar, this.terms, this.periods) = (calendar, terms, periods);
        row = new double[terms.Count];
        var gram = new double[row.Length * row.Length];
        foreach (var t in periods)
        {
            Fill(t);
            for (var i = 0; i < row.Length; i++)
            {
                AddRow(row[i], gram.AsSpan(i * row.Length, row.Length));
            }
        }

        // A day of the week that is never measured leaves the terms dependent.
        inverse = Matrix<double>.Build.Dense(row.Length, row.Length, gram).PseudoInverse();
    }

    /// <summary>The terms' weights for one target in each of the periods. The drift, a year, comes last.</summary>
    public double[] Solve(double[] targets)
    {
        var sums = new double[row.Length];
        for (var i = 0; i < periods.Length; i++)
        {
            Fill(periods[i]);
            AddRow(targets[i], sums);
        }

        return (inverse * Vector<double>.Build.Dense(sums)).ToArray();
    }

    public double ValueAt(double[] weights, int t)
    {
        Fill(t);
        var sum = 0.0;
        for (var i = 0; i < row.Length; i++)
        {
            sum += weights[i] * row[i];
        }

        return sum;
    }

    private void AddRow(double weight, Span<double> sums)
    {
        for (var i = 0; i < row.Length; i++)
        {
            sums[i] += weight * row[i];
        }
    }

    private void Fill(int t)
    {
        var (first, next) = (calendar.Wave[t], 0);
        var (sin, cos) = first;
        row[next++] = 1;
        for (var harmonic = 0; harmonic < terms.Harmonics; harmonic++)
        {
            row[next++] = sin;
            row[next++] = cos;
            (sin, cos) = ((sin * first.Cos) + (cos * first.Sin), (cos * first.Cos) - (sin * first.Sin));
        }

        for (var day = 1; terms.Weekly && day < 7; day++)
        {
            row[next++] = calendar.Weekday[t] == day ? 1 : 0;
        }

        if (terms.Drift)
        {
            row[next] = (t - (calendar.HistoryLength / 2.0)) / calendar.PeriodsPerYear;
        }
    }
}
