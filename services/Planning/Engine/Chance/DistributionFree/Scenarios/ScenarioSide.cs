using System.Numerics.Tensors;
using EnergyMesh.Optimization;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>One limit of a row, in each scenario s. It holds when its excess a[s]·x + c[s] is at most 0.</summary>
internal sealed class ScenarioSide
{
    public ScenarioSide(ChanceRow row, int sign, double limit, IReadOnlyList<DataScenario> scenarios)
    {
        Row = row;
        Variables = [.. row.Variables()];
        var places = Variables.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var certain = new double[Variables.Length];
        Array.ForEach(row.Terms, term => certain[places[term.Variable]] = sign * term.Coefficient);
        Coefficients = [.. scenarios.Select(_ => row.HasRandomMatrix ? [.. certain] : certain)];
        Constants = [.. scenarios.Select(_ => -sign * limit)];
        foreach (var (s, scenario) in scenarios.Index())
        {
            foreach (var (quantity, variable, coefficient) in row.RandomTerms)
            {
                ref var sum = ref variable is { } j ? ref Coefficients[s][places[j]] : ref Constants[s];
                sum += sign * coefficient * scenario.Values[quantity];
            }
        }
    }

    public ChanceRow Row { get; }

    public int[] Variables { get; }

    /// <summary>For each scenario, a value for each of <see cref="Variables"/>.</summary>
    public double[][] Coefficients { get; }

    public double[] Constants { get; }

    public Affine In(int scenario) => new(
        Constants[scenario],
        [.. Variables.Zip(Coefficients[scenario], (j, a) => new Term(j, a)).Where(term => term.Coefficient != 0)]);

    /// <summary>A plan's excess in each scenario, as a share of the size of the row's terms.</summary>
    public IEnumerable<double> Excesses(double[] plan)
    {
        var values = Array.ConvertAll(Variables, j => plan[j]);
        var (products, sum, size) = (new double[values.Length], 0.0, 0.0);
        foreach (var (s, constant) in Constants.Index())
        {
            if (s == 0 || Row.HasRandomMatrix)
            {
                TensorPrimitives.Multiply(Coefficients[s], values, products);
                (sum, size) = (products.Sum(), products.Sum(Math.Abs));
            }

            yield return (sum + constant) / (1 + size);
        }
    }
}
