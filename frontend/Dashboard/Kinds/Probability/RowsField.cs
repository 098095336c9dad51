using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Probability.V1;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Kinds;

/// <summary>The rows of a polyhedron, with a column for each component.</summary>
internal sealed class RowsField(string path, string label, string help) : MatrixField(path, label, help)
{
    internal override void Write(string text, Study study) => ((RepeatedField<Row>)Target.Open(study))
        .AddRange(Parse(text).Select(row => new Row { Coefficients = { row } }));

    internal override string Part(long[] positions) => $"row {positions[0]}";

    protected override List<IReadOnlyList<double>> RowsIn(Study study) =>
        [.. (Target.Get(study) as RepeatedField<Row> ?? []).Select(row => row.Coefficients)];
}
