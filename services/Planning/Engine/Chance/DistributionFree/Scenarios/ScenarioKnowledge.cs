using System.Numerics;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.Engine.HydroWind;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>The methods for quantities whose distribution is a list of outcomes.</summary>
internal sealed class ScenarioKnowledge : IKnowledge
{
    private const string Field = "uncertainty.scenarios.scenarios";
    private const long MaxCoefficientCount = 1_000_000;
    private const long MaxComparisonCount = 500_000_000;

    private readonly ChanceModel model;
    private readonly CancellationToken cancellation;
    private readonly ScenarioSample sample;
    private readonly double[] weightUpTo;

    /// <exception cref="InvalidInputException">There are too many scenarios for the rows.</exception>
    public ScenarioKnowledge(ChanceModel model, CancellationToken cancellation)
    {
        (this.model, this.cancellation, sample) = (model, cancellation, new ScenarioSample(model));
        CheckSize();
        var total = 0.0;
        weightUpTo = Array.ConvertAll(sample.Weights, weight => total += weight);
    }

    public IReadOnlyList<double> Mean => field ??=
    [
        .. Enumerable.Range(0, model.QuantityCount).Select(i =>
            sample.Scenarios.Zip(sample.Weights, (scenario, weight) => weight * scenario.Values[i]).Average()),
    ];

    public IReadOnlyList<ChanceMethod> Methods { get; } =
        [ChanceMethod.Scenarios, ChanceMethod.Individual, ChanceMethod.Bonferroni, ChanceMethod.MaxReliability];

    public void Check(ChanceMethod method, string field)
    {
        foreach (var (k, promise) in model.Promises.Index().Where(entry => entry.Item.HasRandomMatrix))
        {
            var risk = (1 - promise.Reliability) / (method == ChanceMethod.Bonferroni ? promise.RandomRowCount : 1);
            foreach (var side in sample.Sides[k].Where(side => side.Row.HasRandomMatrix))
            {
                new ExcessBounds(sample, side, model).Check(sample.Allowance(risk), cancellation);
            }
        }
    }

    public IReadOnlyList<ChanceMethod> SafeMethodsFor(ChanceMethod method) =>
        method is ChanceMethod.Scenarios or ChanceMethod.MaxReliability ? [ChanceMethod.Bonferroni] : [];

    public Task<ChancePlan> SolveAsync(ChanceMethod method, double[]? safe, Effort effort)
    {
        var methods = new ScenarioMethod(model, sample, effort);
        var plan = method switch
        {
            ChanceMethod.Individual => methods.Individual(),
            ChanceMethod.Bonferroni => methods.Bonferroni(),
            ChanceMethod.MaxReliability => methods.MostReliable(),
            _ => methods.Joint(),
        };
        return Task.FromResult(plan.Values is { } values ? plan with { Warnings = [Caveat(method, values)] } : plan);
    }

    public Task<Reliability[]?> MeasureAsync(double[] values, CancellationToken cancellation) =>
        Task.FromResult<Reliability[]?>([.. sample.Reliabilities(values).Select(held => new Reliability(held))]);

    /// <summary>Draws the scenarios themselves, which checks the plan but not how typical they are.</summary>
    public void Draw(uint seed, int stream, double[][] block)
    {
        var random = new NormalLanes(seed, stream);
        Span<float> uniforms = stackalloc float[Simulation.BlockSize];
        for (var start = 0; start < uniforms.Length; start += Vector<float>.Count)
        {
            random.Uniform().CopyTo(uniforms[start..]);
        }

        for (var k = 0; k < uniforms.Length; k++)
        {
            var place = Array.BinarySearch(weightUpTo, uniforms[k] * weightUpTo[^1]);
            var values = sample.Scenarios[place < 0 ? ~place : place].Values;
            for (var i = 0; i < block.Length; i++)
            {
                block[i][k] = values[i];
            }
        }
    }

    private string Caveat(ChanceMethod method, double[] plan) => method == ChanceMethod.Scenarios && sample.IsEven
        ? Optimism.Of(model, sample, plan).Zip(model.Promises)
            .MaxBy(pair => (1 - pair.First.Hoped) / (1 - pair.Second.Reliability)).First.Warning(sample.Count)
        : $"The plan was fitted to these {sample.Count:N0} scenarios. Unless they are all that can happen, its "
            + "reliability on them is optimistic.";

    // Each scenario has its own copy of a row with random coefficients, and each copy is compared with all others.
    private void CheckSize()
    {
        var rows = model.Promises.SelectMany(promise => promise.Rows).ToList();
        var copied = rows.Where(row => row.HasRandomMatrix)
            .Sum(row => (long)row.SideCount * (row.Terms.Length + row.RandomTerms.Length));
        var shifted = rows.Where(row => !row.HasRandomMatrix)
            .Sum(row => (long)row.SideCount * Math.Max(1, row.RandomTerms.Length));
        var most = Math.Floor(Math.Min(
            (double)MaxCoefficientCount / (copied + shifted), Math.Sqrt((double)MaxComparisonCount / copied)));
        if (sample.Count > most)
        {
            throw new InvalidInputException(
                Field, $"has {sample.Count:N0} scenarios; for a model of this size the most is {most:N0}.");
        }
    }
}
