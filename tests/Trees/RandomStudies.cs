using EnergyMesh.Common.V1;
using EnergyMesh.Trees.Engine;
using EnergyMesh.Trees.Engine.Storage;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Tests;

internal static class RandomStudies
{
    /// <summary>Lopsided trees in any order, with impossible nodes, ties, negative prices and idle machines.</summary>
    public static PumpedStorageStudy Storage(int seed)
    {
        var random = new Random(seed);
        var periods = random.Next(1, 14);
        var tree = Shuffled(Lopsided(random, periods), random);
        var (lowest, step) = (Pick(random, 0, 0, -30, -100), Pick(random, 0.01, 0.01, 20));
        var plant = new StoragePlant
        {
            MaxGenerationMw = Pick(random, 0, 100, 100, 100, 300 * random.NextDouble(), 300 * random.NextDouble()),
            MaxPumpingMw = Pick(random, 0, 100, 90, 90, 300 * random.NextDouble(), 300 * random.NextDouble()),
            Efficiency = Pick(random, 1, 0.75, 0.5 + (0.5 * random.NextDouble())),
            CapacityMwh = Pick(random, 0, 40, 500, 500, 1e5, 1000 * random.NextDouble()),
        };
        var hours = Pick(random, 1, 1, 0.25, 3);
        plant.InitialMwh = plant.CapacityMwh * Pick(random, 0, 0.5, 1, random.NextDouble());
        plant.FinalMwh = Math.Clamp(
            Pick(random, plant.InitialMwh, 0, plant.CapacityMwh, plant.CapacityMwh * random.NextDouble()),
            plant.InitialMwh - (periods * hours * plant.MaxGenerationMw),
            plant.InitialMwh + (periods * hours * plant.MaxPumpingMw * plant.Efficiency));
        var prices = tree.Parent.Select(_ => step * Math.Round((lowest + (120 * random.NextDouble())) / step));
        return new PumpedStorageStudy { PeriodHours = hours, Tree = tree, PricePerMwh = { prices }, Plant = plant };
    }

    /// <summary>One scenario of random prices, for a plant that takes some hours to fill.</summary>
    public static PumpedStorageStudy Chain(int periods)
    {
        var random = new Random(periods);
        return new PumpedStorageStudy
        {
            PeriodHours = 1,
            PricePerMwh = { Enumerable.Range(0, periods).Select(_ => 100 * random.NextDouble()) },
            Plant = new()
            {
                MaxGenerationMw = 100,
                MaxPumpingMw = 90,
                Efficiency = 0.75,
                CapacityMwh = 500,
                InitialMwh = 250,
            },
        };
    }

    public static PumpedStorageResult Plan(this PumpedStorageStudy study, StorageMethod method = default)
    {
        var asked = study.Clone();
        asked.Method = method;
        return PumpedStoragePlanner.Plan(asked, new Progress<Progress>(), TestContext.Current.CancellationToken);
    }

    public static double[] Weights(this PumpedStorageStudy study) =>
        [.. study.PricePerMwh.Zip(study.Tree.Probability, (price, probability) => price * probability)];

    /// <summary>The optimum of the linear program, straight from GLOP.</summary>
    public static double Optimum(this PumpedStorageStudy study)
    {
        using var program = new ExtensiveForm(
            ScenarioTree.From(study.Tree), study.Plant, study.PeriodHours, study.Weights());
        program.Solve(TestContext.Current.CancellationToken);
        return program.Profit;
    }

    private static double Pick(Random random, params double[] choices) => choices[random.Next(choices.Length)];

    private static Tree Lopsided(Random random, int periods)
    {
        var tree = new Tree { Parent = { -1 }, Probability = { 1 } };
        var first = 0;
        for (var period = 1; period < periods; period++)
        {
            var end = tree.Parent.Count;
            for (var node = first; node < end; node++)
            {
                var count = random.Next(end - first) < 2 ? random.Next(1, 5) : 1;
                var shares = Enumerable.Range(0, count)
                    .Select(child => child > 0 && random.Next(8) == 0 ? 0 : 0.02 + random.NextDouble())
                    .ToList();
                tree.Parent.Add(shares.Select(_ => node));
                tree.Probability.Add(shares.ConvertAll(share => tree.Probability[node] * share / shares.Sum()));
            }

            first = end;
        }

        return tree;
    }

    private static Tree Shuffled(Tree tree, Random random)
    {
        var old = Enumerable.Range(0, tree.Parent.Count).ToArray();
        random.Shuffle(old);
        return new Tree
        {
            Parent = { old.Select(node => Array.IndexOf(old, tree.Parent[node])) },
            Probability = { old.Select(node => tree.Probability[node]) },
        };
    }
}
