using EnergyMesh.Common.V1;
using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.Chance;

/// <summary>A certain row that no plan can keep together with the rows before it.</summary>
internal sealed record RowConflict(Infeasibility Fault, string Detail)
{
    private const int MostNamed = 5;

    /// <returns>Null if the certain rows can hold, or the time is up.</returns>
    public static RowConflict? Find(ChanceModel model, Effort effort)
    {
        if (model.Rows.Length == 0)
        {
            return null;
        }

        using var master = new LinearMaster(model);
        master.Minimise();
        if (master.Solve(effort).Status != MasterStatus.Infeasible)
        {
            return null;
        }

        var (feasible, infeasible) = (0, model.Rows.Length);
        while (infeasible - feasible > 1)
        {
            var count = (feasible + infeasible) / 2;
            KeepFirst(count);
            var fails = master.Solve(effort).Status == MasterStatus.Infeasible;
            (feasible, infeasible) = fails ? (feasible, count) : (count, infeasible);
        }

        KeepFirst(feasible);
        return Explain(model, master, feasible, effort);

        void KeepFirst(int count)
        {
            foreach (var (i, row) in model.Rows.Index())
            {
                master.SetRowLimits(i, i < count ? row.Limits : Limits.None);
            }
        }
    }

    /// <summary>Brings the row as near to its limits as the earlier ones allow.</summary>
    private static RowConflict? Explain(ChanceModel model, LinearMaster master, int culprit, Effort effort)
    {
        var row = model.Rows[culprit];
        var (lack, excess) = (master.AddVariable(Limits.AtLeast(0)), master.AddVariable(Limits.AtLeast(0)));
        master.AddRow(row.Limits, [.. row.Terms, new(lack, 1), new(excess, -1)]);
        master.Minimise(new Term(lack, 1), new Term(excess, 1));
        if (master.Solve(effort) is not { Status: MasterStatus.Optimal, Point: { } point })
        {
            return null;
        }

        var (isShort, unit) = (point[lack] > point[excess], model.Units.Rows[culprit]);
        var fault = new Infeasibility
        {
            Field = $"constraints[{culprit}].{(isShort ? "lower" : "upper")}",
            Required = unit * (isShort ? row.Limits.Lower : row.Limits.Upper),
            Reachable = unit * new Affine(0, row.Terms).At(point),
        };
        var others = Enumerable.Range(0, model.Binaries.Length > 0 ? 0 : culprit)
            .Where(i => Math.Abs(master.Multiplier(i)) > 1e-12).Select(Name).ToList();
        var more = others.Count > MostNamed ? $" and {others.Count - MostNamed} more" : "";
        var cause = others.Count > 0 ? $", together with {string.Join(", ", others.Take(MostNamed))}{more},"
            : model.Binaries.Length > 0 && culprit > 0 ? " and the rows before it"
            : "";
        return new RowConflict(
            fault,
            $"The row {Name(culprit)} must be {(isShort ? "at least" : "at most")} {fault.Required:G6}, but the "
            + $"variables' limits{cause} allow {(isShort ? "at most" : "no less than")} {fault.Reachable:G6}.");

        string Name(int i) => StudyExtensions.Label(model.Study.Constraints[i].Name, $"constraints[{i}]");
    }
}
