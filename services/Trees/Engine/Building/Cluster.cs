using System.Numerics;
using System.Numerics.Tensors;

namespace EnergyMesh.Trees.Engine.Building;

/// <summary>
/// Scenarios that share their past, over the periods of one stage. Some are selected, and each of the others follows
/// the nearest of those. Members are counted within the cluster.
/// </summary>
internal sealed class Cluster
{
    private readonly int[] scenarios;
    private readonly double[] probability;

    // One row for each series and period, in units of scale, with one entry for each member.
    private readonly double[][] rows;

    // Each member's squared distance from the one it follows, and from the candidate in hand.
    private readonly double[] nearest;
    private readonly double[] distances;
    private readonly int[] follows;

    public Cluster(Fan fan, int[] scenarios, int from, int to)
    {
        this.scenarios = scenarios;
        probability = [.. scenarios.Select(scenario => fan.Probability[scenario])];
        rows =
        [
            .. fan.Varying.SelectMany(series => Enumerable.Range(from, to - from).Select(period =>
                Array.ConvertAll(scenarios, scenario => fan.At(series, period)[scenario] / fan.Scales[series]))),
        ];
        (nearest, distances, follows) = (new double[Count], new double[Count], new int[Count]);
        Array.Fill(nearest, double.PositiveInfinity);
        Select(MostCentral());
    }

    public int Count => scenarios.Length;

    public int SelectedCount { get; private set; }

    /// <summary>The members' squared distances from those they follow, weighted by probability.</summary>
    public double Error { get; private set; }

    /// <summary>By how much selecting a member would lower the error.</summary>
    public double Gain(int member)
    {
        Measure(member);
        TensorPrimitives.Subtract(nearest, distances, distances);
        TensorPrimitives.Max(distances, 0, distances);
        return TensorPrimitives.Dot<double>(probability, distances);
    }

    public void Select(int member)
    {
        Measure(member);
        for (var other = 0; other < Count; other++)
        {
            if (distances[other] < nearest[other])
            {
                (nearest[other], follows[other]) = (distances[other], member);
            }
        }

        SelectedCount++;
        Error = TensorPrimitives.Dot<double>(probability, nearest);
    }

    public IEnumerable<Branch> Branches() => Enumerable.Range(0, Count)
        .GroupBy(member => follows[member], member => scenarios[member])
        .Select(group => new Branch(scenarios[group.Key], [.. group]));

    // The member with the least weighted sum of squared distances is the one nearest to the mean.
    private int MostCentral()
    {
        var total = probability.Sum();
        foreach (var row in rows)
        {
            AddSquares(row, TensorPrimitives.Dot<double>(probability, row) / total);
        }

        return TensorPrimitives.IndexOfMin<double>(distances);
    }

    private void Measure(int member)
    {
        Array.Clear(distances);
        foreach (var row in rows)
        {
            AddSquares(row, row[member]);
        }
    }

    private void AddSquares(double[] row, double centre)
    {
        var (sums, centres, i) = (distances, new Vector<double>(centre), 0);
        for (; i <= row.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            var difference = new Vector<double>(row, i) - centres;
            (new Vector<double>(sums, i) + (difference * difference)).CopyTo(sums, i);
        }

        for (; i < row.Length; i++)
        {
            sums[i] += (row[i] - centre) * (row[i] - centre);
        }
    }
}

/// <summary>Scenarios that all take the values of one of them, for a stage.</summary>
internal sealed record Branch(int Leader, int[] Scenarios);
