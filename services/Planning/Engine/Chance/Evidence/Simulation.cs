using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Counts the drawn outcomes in which plans keep their rows. It reads the study by its names, and shares nothing with
/// the methods. All plans meet the same outcomes.
/// </summary>
internal sealed class Simulation(ChanceConstrainedStudy study, Action<uint, int, double[][]> draw)
{
    public const int BlockSize = 256;

    private readonly Dictionary<string, int> quantities =
        study.Uncertainty.Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    /// <returns>For each plan, its check of each chance constraint.</returns>
    public ConstraintCheck[][] Run(IReadOnlyList<double[]> plans, CancellationToken cancellation)
    {
        var trials = plans.Select(values => study.ValuesByName(values))
            .Select(values => study.ChanceConstraints.Select(joint => NewTrial(joint, values)).ToArray())
            .ToArray();
        var count = study.Options.SimulationCount;
        Parallel.For(
            0,
            plans.Count == 0 ? 0 : (count + BlockSize - 1) / BlockSize,
            new() { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => quantities.Select(_ => new double[BlockSize]).ToArray(),
            (stream, _, block) =>
            {
                draw(study.Options.Seed, stream, block);
                foreach (var trial in trials.SelectMany(ofPlan => ofPlan))
                {
                    trial.Count(block, Math.Min(BlockSize, count - (stream * BlockSize)));
                }

                return block;
            },
            _ => { });
        return Array.ConvertAll(trials, ofPlan => Array.ConvertAll(ofPlan, trial => trial.ToCheck(count)));
    }

    private Trial NewTrial(ChanceConstraint joint, Dictionary<string, double> values) => new(joint.Name,
    [
        .. joint.Rows.Select(row =>
        {
            var parts = row.Terms.Select(term =>
                (term.Random, Value: term.Factor() * values.GetValueOrDefault(term.Variable, 1))).ToList();
            var certain = parts.Where(part => part.Random == "").ToList();
            var (lower, upper) = row.Bounds().From(certain.Sum(part => part.Value));

            // A plan that meets a scenario or the end of a range exactly may miss it by a MILP's tolerance.
            var size = parts.Sum(part => Math.Abs(part.Value)) + Math.Min(Math.Abs(lower), Math.Abs(upper));
            var rounding = (study.Uncertainty.Gaussian is null ? 1e-6 : 1e-9) * size;
            var weights = parts.Where(part => part.Random != "" && part.Value != 0)
                .Select(part => (quantities[part.Random], part.Value));
            return new PlannedRow(lower - rounding, upper + rounding, [.. weights]);
        }),
    ]);

    /// <summary>A row with the plan put in: limits on a weighted sum of the quantities.</summary>
    private sealed record PlannedRow(double Lower, double Upper, (int Quantity, double Weight)[] Weights);

    private sealed class Trial(string name, PlannedRow[] rows)
    {
        private readonly long[] failures = new long[rows.Length];
        private long jointFailures;

        public void Count(double[][] block, int count)
        {
            Span<double> sums = stackalloc double[BlockSize];
            var lanes = MemoryMarshal.Cast<double, Vector<double>>(sums);
            Span<Vector<long>> failed = stackalloc Vector<long>[lanes.Length];
            foreach (var (i, row) in rows.Index())
            {
                sums.Clear();
                foreach (var (quantity, weight) in row.Weights)
                {
                    TensorPrimitives.MultiplyAdd(block[quantity], weight, sums, sums);
                }

                // No comparison with NaN is true, so outcomes beyond the count never fail.
                sums[count..].Fill(double.NaN);
                var (lower, upper) = (new Vector<double>(row.Lower), new Vector<double>(row.Upper));
                var total = Vector<long>.Zero;
                for (var k = 0; k < lanes.Length; k++)
                {
                    var fails = Vector.LessThan(lanes[k], lower) | Vector.GreaterThan(lanes[k], upper);
                    failed[k] |= fails;
                    total -= fails;
                }

                Interlocked.Add(ref failures[i], Vector.Sum(total));
            }

            var masks = MemoryMarshal.Cast<Vector<long>, long>(failed);
            Interlocked.Add(ref jointFailures, -TensorPrimitives.Sum<long>(masks));
        }

        public ConstraintCheck ToCheck(double count)
        {
            var share = (count - jointFailures) / count;
            var (lower, upper) = Wilson.Interval(share, count);
            return new ConstraintCheck
            {
                Name = name,
                SimulatedReliability = share,
                SimulatedLower = lower,
                SimulatedUpper = upper,
                FailureShares = { failures.Select(failed => failed / count) },
            };
        }
    }
}
