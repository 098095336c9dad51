using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>
/// A program with binaries, whose rows may be added as they are missed (Duran and Grossmann 1986). A MILP proposes the
/// binaries and gives the bound. An LP with those fixed gives the plan, which so owes nothing to the MILP's tolerance.
/// It is solved once.
/// </summary>
internal sealed class OuterApproximation(ChanceModel model) : IDisposable
{
    private const double FirstGap = 0.1;

    private readonly LinearMaster linear = new(model, hasIntegers: false);
    private readonly List<int> binaries = [.. model.Binaries];

    // What the MILP has yet to be told.
    private readonly List<Action<LinearMaster>> edits = [];
    private bool minimisesCost = true;

    /// <summary>Adds rows that a point misses, or a ray if the flag is set, and says whether there were any.</summary>
    public Func<double[], bool, bool>? Cut { get; set; }

    public int AddVariable(Limits limits)
    {
        edits.Add(master => master.AddVariable(limits));
        return linear.AddVariable(limits);
    }

    public int AddBinary()
    {
        edits.Add(master => master.AddVariable(new Limits(0, 1), isInteger: true));
        binaries.Add(linear.AddVariable(new Limits(0, 1)));
        return binaries[^1];
    }

    public void AddRow(Limits limits, params Term[] terms) => Edit(master => master.AddRow(limits, terms));

    /// <summary>The function plus the terms is at most 0.</summary>
    public void AddNonPositive(Affine function, params IEnumerable<Term> terms) =>
        AddRow(Limits.AtMost(-function.Constant), [.. function.Terms, .. terms]);

    /// <summary>Replaces the model's cost.</summary>
    public void Minimise(params Term[] terms)
    {
        minimisesCost = false;
        Edit(master => master.Minimise(terms));
    }

    public MasterSolution Solve(Effort effort)
    {
        var relaxed = Settle(effort);
        if (binaries.Count == 0 || relaxed.Status is MasterStatus.Infeasible or MasterStatus.LimitReached)
        {
            return relaxed;
        }

        using var mixed = new LinearMaster(model, hasIntegers: true);
        var isWhole = relaxed.Point is { } root && Fractional(root).Count == 0;
        var dived = Cut is null && !isWhole ? null : Dive(relaxed, effort);
        var best = dived?.Point is null ? new MasterSolution(MasterStatus.Infeasible) : dived;
        var (bound, leastProposed) = (relaxed.Bound, double.PositiveInfinity);
        while (ChanceModel.Gap(best.Objective, bound) > model.Options.RelativeGap)
        {
            edits.ForEach(edit => edit(mixed));
            edits.Clear();
            mixed.RelativeGap = GapToAsk(ChanceModel.Gap(leastProposed, bound));
            var proposal = mixed.Solve(effort);
            if (proposal.Point is not { } point)
            {
                return best.Point is null ? proposal
                    : proposal.Status == MasterStatus.Infeasible ? best
                    : best with { Status = MasterStatus.LimitReached, Bound = bound };
            }

            Cut?.Invoke(point, false);
            var plan = Complete(point, proposal.Status == MasterStatus.Optimal ? effort : Overtime(effort));
            best = plan.Objective < best.Objective ? plan : best;
            leastProposed = Math.Min(leastProposed, plan.Objective);
            bound = Math.Min(best.Objective, Math.Max(bound, proposal.Bound));
            effort.Step(minimisesCost ? best.Objective : double.PositiveInfinity);
            if (proposal.Status == MasterStatus.LimitReached || plan.Status == MasterStatus.LimitReached)
            {
                return best with { Status = MasterStatus.LimitReached, Bound = bound };
            }

            // This choice of binaries is settled, so the next must differ from it.
            var flips = binaries.ConvertAll(j => new Term(j, point[j] > 0.5 ? -1 : 1));
            mixed.AddRow(Limits.AtLeast(1 - flips.Count(flip => flip.Coefficient < 0)), [.. flips]);
        }

        return best with { Bound = bound };
    }

    public void Dispose() => linear.Dispose();

    // A MILP that has used up the time still has its best point turned into a plan.
    private static Effort Overtime(Effort effort) => new(5, (_, _) => effort.Step(), effort.Cancellation);

    // While rows are missing a proposal may be no plan, so rough and quick ones come first.
    private double GapToAsk(double gap) =>
        Math.Max(0.9 * model.Options.RelativeGap, Cut is null ? 0 : Math.Min(FirstGap, gap / 3));

    private void Edit(Action<LinearMaster> edit)
    {
        edit(linear);
        edits.Add(edit);
    }

    private MasterSolution Complete(double[] proposal, Effort effort)
    {
        binaries.ForEach(j => linear.SetBounds(j, Limits.Exactly(Math.Round(proposal[j]))));
        return Settle(effort);
    }

    /// <summary>
    /// A first plan that misses no row. It sets the largest quarter of the fractional binaries to 1 until none is left.
    /// Where that fails, it sets only the largest, to 1 or else to 0.
    /// </summary>
    private MasterSolution Dive(MasterSolution solution, Effort effort)
    {
        while (solution.Point is { } point)
        {
            var open = Fractional(point);
            if (open.Count == 0)
            {
                return Complete(point, effort);
            }

            foreach (var (count, value) in new[] { ((open.Count + 3) / 4, 1), (1, 1), (1, 0) }.Distinct())
            {
                foreach (var (k, j) in open.Index())
                {
                    linear.SetBounds(j, k < count ? Limits.Exactly(value) : new Limits(0, 1));
                }

                solution = Settle(effort);
                if (solution.Status != MasterStatus.Infeasible)
                {
                    break;
                }
            }
        }

        return solution;
    }

    /// <summary>The binaries that are neither 0 nor 1, the largest first.</summary>
    private List<int> Fractional(double[] point) =>
        [.. binaries.Where(j => point[j] is > 1e-6 and < 1 - 1e-6).OrderByDescending(j => point[j])];

    /// <summary>Solves the LP until it misses no row.</summary>
    private MasterSolution Settle(Effort effort)
    {
        while (true)
        {
            effort.Step();
            var solution = linear.Solve(effort);
            if (solution.Status == MasterStatus.LimitReached)
            {
                return new MasterSolution(MasterStatus.LimitReached);
            }

            var point = solution.Point ?? solution.Ray;
            if (point is null || Cut is null || !Cut(point, solution.Point is null))
            {
                return solution;
            }
        }
    }
}
