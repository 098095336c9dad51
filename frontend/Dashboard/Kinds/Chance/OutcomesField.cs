using EnergyMesh.Contracts;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>
/// Scenarios of the <c>Uncertainty</c> at a path: a row for each, under the names of the quantities. A column named
/// "probability" weighs them.
/// </summary>
internal sealed class OutcomesField(string uncertainty, string label, string help)
    : TableField($"{uncertainty}.scenarios.scenarios", label, help)
{
    private const string Weight = "probability";

    // Keeps a name from being read as a number, or as the column of weights.
    private const char TextMark = '\'';

    private readonly FieldPath owner = new(uncertainty);

    internal override string Read(Study study)
    {
        if (owner.Get(study) is not Uncertainty { Scenarios.Scenarios: { Count: > 0 } scenarios } known)
        {
            return "";
        }

        var weights = scenarios.Any(scenario => scenario.HasProbability) ? 1 : 0;
        var names = known.Names.Select(name => IsNumber(name) || IsWeight(name) ? TextMark + name : name);
        var rows = scenarios.Select(one => one.Values.Concat(Enumerable.Repeat(one.Probability, weights)))
            .Select(row => row.Select(NumberText.Format))
            .Prepend(names.Concat(Enumerable.Repeat(Weight, weights)));
        return string.Join('\n', rows.Select(row => string.Join('\t', row)));
    }

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        if (table.FirstRow.All(IsNumber) || !text.Trim().Contains('\n') || table.FirstRow.Count(IsWeight) > 1)
        {
            throw new InvalidInputException(
                "", "needs a first row that names each column once, and then a row for each scenario.");
        }

        var columns = table.FirstRow.Zip(table.Columns(firstRow: 1), (name, values) => (name, values)).ToList();
        var weights = columns.Find(column => IsWeight(column.name)).values;
        var quantities = columns.FindAll(column => !IsWeight(column.name));
        var known = (Uncertainty)owner.Open(study);
        known.Names.Add(quantities.Select(column => column.name.TrimStart(TextMark)));
        known.Scenarios ??= new ScenarioData();
        for (var row = 0; row < columns[0].values.Length; row++)
        {
            var scenario = weights is null ? new DataScenario() : new DataScenario { Probability = weights[row] };
            scenario.Values.Add(quantities.Select(column => column.values[row]));
            known.Scenarios.Scenarios.Add(scenario);
        }
    }

    internal override string Echo(string text, Study study) =>
        owner.Get(study) is Uncertainty { Scenarios.Scenarios: [var first, ..] scenarios }
            ? $"{Words.Count(scenarios.Count, "scenario")} of {Words.Count(first.Values.Count, "value")}, "
                + $"{(first.HasProbability ? "weighted" : "equally likely")}."
            : "";

    internal override string Part(long[] positions) => $"scenario {positions[0]}";

    internal override void CopyList(Study source, Study study)
    {
        base.CopyList(source, study);
        ((Uncertainty)owner.Open(study)).Names.Add(((Uncertainty)owner.Get(source)!).Names);
    }

    private static bool IsWeight(string name) => name.Equals(Weight, StringComparison.OrdinalIgnoreCase);

    private static bool IsNumber(string cell) => (Notation.Point.Read(cell) ?? Notation.Comma.Read(cell)) is not null;
}
