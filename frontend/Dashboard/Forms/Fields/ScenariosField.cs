using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>Scenarios: a column for each. A first row such as "25%" or "w=2" gives their weights.</summary>
internal sealed class ScenariosField(string path, string label, string help) : TableField(path, label, help)
{
    private const string WeightMark = "w=";

    internal override string Read(Study study)
    {
        var scenarios = Scenarios(study);
        var weights = scenarios.Select(one => WeightMark + NumberText.Format(one.HasWeight ? one.Weight : 1));
        var rows = scenarios.Any(one => one.HasWeight) ? Rows(study).Prepend(string.Join('\t', weights)) : Rows(study);
        return string.Join('\n', rows);
    }

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        var hasWeights = table.FirstRow.All(IsWeight);
        var weights = hasWeights
            ? NumberText.Read([.. table.FirstRow.Select(cell => cell.Replace(WeightMark, ""))], areShares: true)
            : [];
        var scenarios = (RepeatedField<Scenario>)Target.Open(study);
        scenarios.AddRange(table.Columns(hasWeights ? 1 : 0).Select(values => new Scenario { ValuesKw = { values } }));
        foreach (var (scenario, weight) in scenarios.Zip(weights))
        {
            scenario.Weight = weight;
        }
    }

    internal override string Echo(string text, Study study) =>
        $"{Size(study, "scenario")}, {(Scenarios(study).Any(one => one.HasWeight) ? "weighted" : "equally likely")}.";

    internal override IEnumerable<RepeatedField<double>> Series(Study study) =>
        Scenarios(study).Select(scenario => scenario.ValuesKw);

    internal static bool IsWeight(string cell) =>
        cell.EndsWith('%') || cell.StartsWith(WeightMark, StringComparison.Ordinal);

    private RepeatedField<Scenario> Scenarios(Study study) => Target.Get(study) as RepeatedField<Scenario> ?? [];
}
