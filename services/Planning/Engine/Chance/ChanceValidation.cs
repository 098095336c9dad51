using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

internal sealed class ChanceValidation(ChanceConstrainedStudy study)
{
    public const int MaxVariableCount = 50_000;
    public const int MaxRowCount = 50_000;
    public const int MaxChanceConstraintCount = 100;
    public const int MaxChanceRowCount = 2_000;
    public const int MaxTermCount = 500_000;
    public const int MaxNameLength = 200;

    /// <summary>The solvers take much larger numbers for infinite.</summary>
    public static readonly Interval Moderate = new(-1e15, 1e15);

    private const double MaxSimulationWork = 1e12;
    private const int MostSuggested = 8;

    private readonly Violations violations = new();
    private readonly HashSet<string> variables = [.. study.Variables.Select(variable => variable.Name)];
    private readonly HashSet<string> quantities = [.. study.Uncertainty?.Names ?? []];
    private int unknownCount;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public void Check()
    {
        CheckSizes();
        violations.ThrowIfAny();
        CheckNames(violations, [.. study.Variables.Select(variable => variable.Name)], j => $"variables[{j}].name");
        foreach (var (j, variable) in study.Variables.Index())
        {
            CheckVariable($"variables[{j}]", variable);
        }

        UncertaintyValidation.Check(study.Uncertainty, violations);
        foreach (var (i, row) in study.Constraints.Index())
        {
            CheckRow($"constraints[{i}]", row, mayBeRandom: false);
        }

        foreach (var (k, joint) in study.ChanceConstraints.Index())
        {
            violations.Number($"chanceConstraints[{k}].reliability", joint.Reliability, new(1e-6, 1 - 1e-6));
            violations.Require(joint.Rows.Count > 0, $"chanceConstraints[{k}].rows", "is empty; it must have a row.");
            foreach (var (i, row) in joint.Rows.Index())
            {
                CheckRow($"chanceConstraints[{k}].rows[{i}]", row, mayBeRandom: true);
            }
        }

        CheckOptions(study.Options, violations);
        CheckSimulationWork();
        violations.ThrowIfAny();
    }

    /// <summary>Checks the field <c>options</c> of any study that has one.</summary>
    public static void CheckOptions(ChanceOptions? options, Violations violations)
    {
        options ??= new ChanceOptions();
        _ = !options.HasRelativeGap || violations.Number("options.relativeGap", options.RelativeGap, new(1e-6, 1));
        _ = !options.HasTimeLimitSeconds
            || violations.Number("options.timeLimitSeconds", options.TimeLimitSeconds, new(0, 86_400, OpenBelow: true));
        _ = !options.HasSimulationCount
            || violations.Number("options.simulationCount", options.SimulationCount, new(100, 10_000_000));
        _ = !options.HasBudget || violations.Number("options.budget", options.Budget, Interval.NonNegative);
        violations.Require(
            options.Compare.Count <= 20, "options.compare", $"has {options.Compare.Count} methods; the most is 20.");
    }

    public static void CheckNames(Violations violations, IReadOnlyList<string> names, Func<int, string> field)
    {
        var seen = new HashSet<string>();
        foreach (var (i, name) in names.Index())
        {
            if (name.Length is 0 or > MaxNameLength)
            {
                violations.Add(field(i), $"has {name.Length} characters; it must have from 1 to {MaxNameLength}.");
            }
            else if (!seen.Add(name))
            {
                violations.Add(field(i), $"is \"{Violations.Excerpt(name)}\", like an earlier one; it must be unique.");
            }
        }
    }

    private void CheckSizes()
    {
        var chanceRows = study.ChanceConstraints.SelectMany(joint => joint.Rows).ToList();
        Size("variables", study.Variables.Count, "variables", 1, MaxVariableCount);
        Size("constraints", study.Constraints.Count, "rows", 0, MaxRowCount);
        Size("constraints", study.Constraints.Sum(row => row.Terms.Count), "terms", 0, MaxTermCount);
        Size("chanceConstraints", study.ChanceConstraints.Count, "constraints", 1, MaxChanceConstraintCount);
        Size("chanceConstraints", chanceRows.Count, "rows", 0, MaxChanceRowCount);
        Size("chanceConstraints", chanceRows.Sum(row => row.Terms.Count), "terms", 0, MaxTermCount);

        void Size(string field, int count, string things, int least, int most) => violations.Require(
            count >= least && count <= most,
            field,
            $"has {count:N0} {things}; it must have from {least} to {most:N0}.");
    }

    private void CheckSimulationWork()
    {
        var perOutcome = study.ChanceConstraints.SelectMany(joint => joint.Rows).Sum(row => row.Terms.Count)
            + (study.Uncertainty?.Gaussian is null ? 0 : Math.Pow(quantities.Count, 2) / 2);
        var (count, most) = (study.Options?.SimulationCount ?? 0, Math.Floor(MaxSimulationWork / perOutcome));
        violations.Require(
            count <= most,
            "options.simulationCount",
            $"is {count:N0}; for a model of this size the most is {most:N0}.");
    }

    private void CheckVariable(string path, DecisionVariable variable)
    {
        violations.Number($"{path}.cost", variable.Cost, Moderate);
        var (lower, upper) = variable.Bounds();
        if (CheckLimits(path, lower, upper) && variable.Binary)
        {
            violations.Require(lower is 0 or 1, $"{path}.lower", $"is {lower}; for a binary it must be 0 or 1.");
            violations.Require(upper is 0 or 1, $"{path}.upper", $"is {upper}; for a binary it must be 0 or 1.");
        }
    }

    private bool CheckLimits(string path, double lower, double upper) =>
        (double.IsNegativeInfinity(lower) || violations.Number($"{path}.lower", lower, Moderate))
        && (double.IsPositiveInfinity(upper) || violations.Number($"{path}.upper", upper, Moderate))
        && violations.Require(lower <= upper, $"{path}.upper", $"is {upper}; it must be at least lower, {lower}.");

    private void CheckRow(string path, LinearRow row, bool mayBeRandom)
    {
        var (lower, upper) = row.Bounds();
        _ = CheckLimits(path, lower, upper) && violations.Require(
            double.IsFinite(lower) || double.IsFinite(upper), path, "has no limit; it must have lower, upper or both.");
        violations.Require(row.Terms.Count > 0, $"{path}.terms", "is empty; it must have a term.");
        foreach (var (t, term) in row.Terms.Index())
        {
            if (!Moderate.Contains(term.Factor()))
            {
                violations.Number($"{path}.terms[{t}].coefficient", term.Factor(), Moderate);
            }

            if (term is { Variable: "", Random: "" })
            {
                violations.Add($"{path}.terms[{t}]", "names nothing; a constant belongs in the row's limits.");
            }
            else if (term.Variable != "" && !variables.Contains(term.Variable))
            {
                Unknown($"{path}.terms[{t}].variable", term.Variable, "variable", variables);
            }
            else if (term.Random != "" && !mayBeRandom)
            {
                violations.Add($"{path}.terms[{t}].random", "is set; a random row belongs in a chance constraint.");
            }
            else if (term.Random != "" && quantities.Count > 0 && !quantities.Contains(term.Random))
            {
                Unknown($"{path}.terms[{t}].random", term.Random, "random quantity", quantities);
            }
        }
    }

    // A suggestion takes a pass over all names, and a refusal has room for only a few of them.
    private void Unknown(string field, string name, string kind, HashSet<string> known)
    {
        if (++unknownCount <= MostSuggested)
        {
            var hint = Spelling.Suggest(name, [.. known.Select(Violations.Excerpt)]);
            var fault = $"is \"{Violations.Excerpt(name)}\", which is no {kind}.";
            violations.Add(field, hint.Length < 200 ? $"{fault} {hint}" : fault);
        }
    }
}
