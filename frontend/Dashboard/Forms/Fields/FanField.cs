using EnergyMesh.Runs.V1;
using EnergyMesh.Trees.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>One series of a fan: a column for each scenario.</summary>
internal sealed class FanField(string path, string label, string help) : TableField(path, label, help)
{
    internal override string Read(Study study) => string.Join('\n', Rows(study));

    internal override void Write(string text, Study study) => ((RepeatedField<FanPath>)Target.Open(study))
        .AddRange(new PastedTable(text).Columns(firstRow: 0).Select(values => new FanPath { Values = { values } }));

    internal override string Echo(string text, Study study) => $"{Size(study, "scenario")}.";

    internal override IEnumerable<RepeatedField<double>> Series(Study study) =>
        (Target.Get(study) as RepeatedField<FanPath> ?? []).Select(path => path.Values);
}
