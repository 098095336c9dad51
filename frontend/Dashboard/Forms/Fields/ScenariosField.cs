using System.Collections;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// Scenarios: a column for each. Their message has the values as its first field. If it has a weight too, a first row
/// such as "25%" or "w=2" gives those.
/// </summary>
internal sealed class ScenariosField(string path, string label, string help) : TableField(path, label, help)
{
    private const string WeightMark = "w=";

    private FieldDescriptor? Weight => Target.Leaf.MessageType.FindFieldByName("weight");

    internal override string Read(Study study)
    {
        var weights = Scenarios(study).Select(one => WeightMark + NumberText.Format(WeightOf(one) ?? 1));
        var rows = IsWeighted(study) ? Rows(study).Prepend(string.Join('\t', weights)) : Rows(study);
        return string.Join('\n', rows);
    }

    internal override void Write(string text, Study study)
    {
        var table = new PastedTable(text);
        var hasWeights = Weight is not null && table.FirstRow.All(IsWeight);
        var weights = hasWeights
            ? NumberText.Read([.. table.FirstRow.Select(cell => cell.Replace(WeightMark, ""))], areShares: true)
            : [];
        var scenarios = (IList)Target.Open(study);
        foreach (var values in table.Columns(hasWeights ? 1 : 0))
        {
            var scenario = Target.Leaf.MessageType.Parser.ParseFrom([]);
            ValuesOf(scenario).AddRange(values);
            scenarios.Add(scenario);
        }

        foreach (var (scenario, weight) in Scenarios(study).Zip(weights))
        {
            Weight!.Accessor.SetValue(scenario, weight);
        }
    }

    internal override string Echo(string text, Study study) =>
        Size(study, "scenario") + (Weight is null ? "." : IsWeighted(study) ? ", weighted." : ", equally likely.");

    internal override IEnumerable<RepeatedField<double>> Series(Study study) => Scenarios(study).Select(ValuesOf);

    internal static bool IsWeight(string cell) =>
        cell.EndsWith('%') || cell.StartsWith(WeightMark, StringComparison.Ordinal);

    private static RepeatedField<double> ValuesOf(IMessage scenario) =>
        (RepeatedField<double>)scenario.Descriptor.Fields[1].Accessor.GetValue(scenario);

    private double? WeightOf(IMessage scenario) =>
        Weight?.Accessor is { } weight && weight.HasValue(scenario) ? (double)weight.GetValue(scenario) : null;

    private bool IsWeighted(Study study) => Scenarios(study).Any(scenario => WeightOf(scenario) is not null);

    private IEnumerable<IMessage> Scenarios(Study study) => Target.Get(study) as IEnumerable<IMessage> ?? [];
}
