using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// Counts the drawn outcomes in which plans keep their rows. It reads the study by its names, and shares nothing with
/// the methods. All plans meet the same outcomes.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="units">What the solvers took for 1 of each variable.</param>
/// <param name="draw">See <see cref="IKnowledge.Draw"/>.</param>
internal sealed class Simulation(ChanceConstrainedStudy study, double[] units, Action<uint, int, double[][]> draw)
{
    public const int BlockSize = 256;

    private const double Tolerance = 1e-6;

    private readonly Dictionary<string, int> quantities =
        study.Uncertainty.Names.Index().ToDictionary(entry => entry.Item, entry => entry.Index);

    private readonly double[] quantitySizes = study.Uncertainty.Sizes();

    // A continuous variable is rounded on the scale of its unit even where it is 0. A binary is exact.
    private readonly Dictionary<string, double> leastSizes =
        study.ValuesByName([.. study.Variables.Zip(units, (variable, unit) => variable.Binary ? 0 : unit)]);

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
            var size = row.Terms.Sum(term => SizeOf(term, values)) + Math.Min(Math.Abs(lower), Math.Abs(upper));
            var weights = parts.Where(part => part.Random != "" && part.Value != 0)
                .Select(part => (quantities[part.Random], part.Value)).ToArray();
            var rounding = Rounding(size, weights);
            return new PlannedRow(lower - rounding, upper + rounding, weights);
        }),
    ]);

    /// <summary>
    /// A plan that meets a scenario, the end of a range or a row without variance may miss it by a solver's tolerance.
    /// Gaussian draws have single precision, which shows where terms cancel, and a large mean must not hide a spread.
    /// </summary>
    private double Rounding(double size, (int Quantity, double Weight)[] weights)
    {
        var gaussian = study.Uncertainty.Gaussian;
        var spread = weights.Sum(part => Math.Abs(part.Weight) * (gaussian?.Deviation(part.Quantity) ?? 0));
        return spread > 0 ? Math.Clamp(Tolerance * size, 1e-5 * spread, 1e-3 * spread) : Tolerance * size;
    }

    private double SizeOf(LinearTerm term, Dictionary<string, double> values) => Math.Abs(term.Factor())
        * (term.Variable == "" ? 1 : Math.Max(Math.Abs(values[term.Variable]), leastSizes[term.Variable]))
        * (term.Random == "" ? 1 : quantitySizes[quantities[term.Random]]);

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
