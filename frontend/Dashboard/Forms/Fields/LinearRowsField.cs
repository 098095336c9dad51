using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// The rows of a linear model, one on each line. A name is looked up among the variables and the random quantities, so
/// those come first in the form.
/// </summary>
internal sealed class LinearRowsField(string path, string label, string help) : TableField(path, label, help)
{
    internal override string Read(Study study) => string.Join('\n', RowsIn(study).Select(RowText.Format));

    internal override void Write(string text, Study study)
    {
        var rows = (RepeatedField<LinearRow>)Target.Open(study);
        var parser = new RowParser(study.ChanceConstrained);
        foreach (var line in text.ReplaceLineEndings("\n").Split('\n').Where(line => line.Trim() != ""))
        {
            try
            {
                rows.Add(parser.Read(line));
            }
            catch (InvalidInputException refusal)
            {
                throw new InvalidInputException("", $"cannot be read: row {rows.Count + 1} {refusal.Message}");
            }
        }
    }

    internal override string Echo(string text, Study study) => $"{Words.Count(RowsIn(study).Count, "row")}.";

    internal override string Part(long[] positions) =>
        positions is [var row, var term] ? $"row {row}, term {term}" : $"row {positions[0]}";

    private RepeatedField<LinearRow> RowsIn(Study study) => Target.Get(study) as RepeatedField<LinearRow> ?? [];
}
