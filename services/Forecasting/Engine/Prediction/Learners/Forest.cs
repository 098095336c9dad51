using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers.FastTree;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;
using RegressionTree = EnergyMesh.Forecasting.V1.ModelParameters.Types.RegressionTree;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>
/// A quantile regression forest. ML.NET's FastForest grows the trees. Each leaf then keeps the quantiles of the periods
/// that fall in it, and a forecast averages them. The trees are copied out, so a stored model needs no library.
/// </summary>
internal sealed class Forest(int featureCount, double[] levels) : IQuantileLearner
{
    // The library cannot be interrupted while it grows trees, so this bounds how long a cancelled call goes on.
    private const int MostRows = 20_000;

    public string Name => "forest";

    public Trained Train(Lesson lesson)
    {
        var rows = lesson.Days.SelectMany(Rows).ToArray();
        new Random(lesson.Seed).Shuffle(rows);
        rows = rows[..Math.Min(rows.Length, MostRows)];
        var member = new Member();
        foreach (var grown in Grow(rows, lesson.Seed, lesson.Cancellation))
        {
            lesson.Cancellation.ThrowIfCancellationRequested();
            member.Trees.Add(Copy(grown, rows));
        }

        if (member.Trees.Count == 0)
        {
            member.Trees.Add(Fill(new RegressionTree(), rows));
        }

        lesson.Progress.Step(null);
        return new Trained(member, null);
    }

    public float[][] Forecast(Member member, Sample[] days, CancellationToken cancellation)
    {
        var trees = member.Trees.Select(tree => (Splits: new Splits(tree), tree.LeafQuantiles.ToArray())).ToList();
        return Array.ConvertAll(days, day =>
        {
            cancellation.ThrowIfCancellationRequested();
            var quantiles = new float[day.PeriodCount * levels.Length];
            foreach (var (splits, leaves) in trees)
            {
                for (var t = 0; t < day.PeriodCount; t++)
                {
                    var leaf = splits.LeafOf(day.FeaturesAt(t));
                    for (var k = 0; k < levels.Length; k++)
                    {
                        quantiles[(t * levels.Length) + k] += leaves[(leaf * levels.Length) + k] / trees.Count;
                    }
                }
            }

            return quantiles;
        });
    }

    private static IEnumerable<Row> Rows(Sample day) => Enumerable.Range(0, day.PeriodCount)
        .Where(t => day.Weights[t] > 0)
        .Select(t => new Row { Features = day.FeaturesAt(t).ToArray(), Label = day.Targets[t] });

    private IReadOnlyList<RegressionTreeBase> Grow(Row[] rows, int seed, CancellationToken cancellation)
    {
        var smallestLeaf = Math.Clamp(rows.Length / 20, 5, 30);
        if (rows.Length < 4 * smallestLeaf)
        {
            return [];
        }

        // The library takes no token, but it logs at each stage, and on our own thread a handler may throw.
        var (context, thread) = (new MLContext(seed), Environment.CurrentManagedThreadId);
        context.Log += (_, _) =>
        {
            if (Environment.CurrentManagedThreadId == thread)
            {
                cancellation.ThrowIfCancellationRequested();
            }
        };
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, featureCount);
        var trainer = context.Regression.Trainers.FastForest(new FastForestRegressionTrainer.Options
        {
            NumberOfTrees = 24,
            NumberOfLeaves = 64,
            MinimumExampleCountPerLeaf = smallestLeaf,
            FeatureFraction = 0.5,
            FeatureFractionPerSplit = 0.6,
            MaximumBinCountPerFeature = 48,
            NumberOfQuantileSamples = 1,
            NumberOfThreads = 1,
            Seed = seed,
            FeatureSelectionSeed = seed,
        });
        return trainer.Fit(context.Data.LoadFromEnumerable(rows, schema)).Model.TrainedTreeEnsemble.Trees;
    }

    private RegressionTree Copy(RegressionTreeBase grown, Row[] rows)
    {
        var tree = new RegressionTree
        {
            Features = { grown.NumericalSplitFeatureIndexes },
            Thresholds = { grown.NumericalSplitThresholds },
            Left = { grown.LeftChild },
            Right = { grown.RightChild },
        };
        return Fill(tree, rows);
    }

    private RegressionTree Fill(RegressionTree tree, Row[] rows)
    {
        var splits = new Splits(tree);
        var leaves = Enumerable.Range(0, tree.Features.Count + 1).Select(_ => new List<float>()).ToArray();
        foreach (var row in rows)
        {
            leaves[splits.LeafOf(row.Features)].Add(row.Label);
        }

        var quantiles = new float[levels.Length];
        foreach (var labels in leaves)
        {
            Empirical.Quantiles(labels.ToArray(), levels, quantiles);
            tree.LeafQuantiles.Add(quantiles);
        }

        return tree;
    }

    private sealed class Row
    {
        public float[] Features { get; init; } = [];

        public float Label { get; init; }
    }

    /// <summary>A tree's splits in arrays, which are quicker to walk than its message.</summary>
    private sealed class Splits(RegressionTree tree)
    {
        private readonly (int Feature, float Threshold, int Left, int Right)[] nodes =
            [.. tree.Features.Select((feature, i) => (feature, tree.Thresholds[i], tree.Left[i], tree.Right[i]))];

        public int LeafOf(ReadOnlySpan<float> features)
        {
            var at = nodes.Length > 0 ? 0 : ~0;
            while (at >= 0)
            {
                ref var node = ref nodes[at];
                at = features[node.Feature] <= node.Threshold ? node.Left : node.Right;
            }

            return ~at;
        }
    }
}
