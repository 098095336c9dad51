using System.Numerics.Tensors;
using EnergyMesh.Contracts;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// The model with each random row's mean some deviations inside its limits. With a random matrix that is a cone,
/// t ≥ ‖z‖. It is split into r[j] ≥ z[j]² / t and t ≥ Σ r[j], whose tangents close in on it in a few rounds (Vielma
/// et al. 2017).
/// </summary>
internal sealed class MarginProgram(ChanceModel model, GaussianQuantities quantities)
{
    // A solution may miss the margin of a random matrix by this many deviations.
    private const double Tolerance = 2e-5;

    private const int MaxRounds = 200;

    /// <summary>A plan that keeps the margins in full.</summary>
    /// <param name="deviations">The margin for each promise. A random matrix gets at least 0.</param>
    /// <param name="effort">The time limit.</param>
    public MasterSolution Restrict(double[] deviations, Effort effort) => Solve(deviations, isStrict: true, effort);

    /// <summary>A bound for the plans that keep the margins. A negative one of a random matrix is left out.</summary>
    public MasterSolution Relax(double[] deviations, Effort effort) => Solve(deviations, isStrict: false, effort);

    private MasterSolution Solve(double[] deviations, bool isStrict, Effort effort)
    {
        using var program = new OuterApproximation(model);
        var cones = new List<Cone>();
        foreach (var (promise, margin) in model.Promises.Zip(deviations))
        {
            foreach (var row in promise.Rows)
            {
                effort.Cancellation.ThrowIfCancellationRequested();
                var spread = new RowSpread(program, row, quantities.Between, effort.Cancellation);
                foreach (var room in row.Rooms(quantities.Mean))
                {
                    if (!spread.Varies)
                    {
                        var least = isStrict ? ChanceRow.Room(margin, spread.Unit) : margin * spread.Unit;
                        program.AddRow(Limits.AtLeast(least - room.Constant), room.Terms);
                    }
                    else if (isStrict || margin >= 0)
                    {
                        // Without a constant, a plan of zeros keeps the row exactly, and is owed nothing for rounding.
                        var least = isStrict && room.Constant != 0 ? row.Resolution : 0;
                        var cone = isStrict
                            ? new Cone(room, spread, Math.Max(0, margin) + (2 * Tolerance), Slack: 0)
                            : new Cone(room, spread, margin, row.Resolution);
                        var held = new Term(spread.Variable, -cone.Margin * spread.Unit);
                        program.AddRow(Limits.AtLeast(least - room.Constant), [.. room.Terms, held]);
                        cones.Add(cone);
                    }
                }
            }
        }

        cones.RemoveAll(cone => cone.Margin == 0);
        program.Cut = cones.Count == 0 ? null : new Separation(cones).Cut;
        return program.Solve(effort.WithoutCosts());
    }

    /// <summary>One limit of a row with a random matrix. Its room is the distance of the row's mean from it.</summary>
    /// <remarks>The slack is the room that a solution may lack, however small the deviation.</remarks>
    private sealed record Cone(Affine Room, RowSpread Spread, double Margin, double Slack)
    {
        public bool IsMissedBy(double[] point) => Room.At(point) + Slack < (Margin - Tolerance) * Spread.At(point);
    }

    private sealed class Separation(List<Cone> cones)
    {
        private double[]? last;
        private int roundCount;

        /// <summary>Adds tangents where a point or a ray misses a cone, and says whether it did.</summary>
        public bool Cut(double[] point, bool isRay)
        {
            var missed = cones.FindAll(cone => isRay ? cone.Spread.IsUnderrated(point) : cone.IsMissedBy(point));

            // A point that new tangents have not moved is within the solver's own tolerance.
            if (missed.Count == 0 || (last is not null && TensorPrimitives.Distance<double>(point, last) < 1e-12))
            {
                roundCount = 0;
                return false;
            }

            if (++roundCount > MaxRounds)
            {
                throw new SolverException($"The margins of the random rows did not settle in {MaxRounds} rounds.");
            }

            foreach (var spread in missed.Select(cone => cone.Spread).Distinct())
            {
                spread.CutAt(point);
            }

            last = point;
            return true;
        }
    }
}
