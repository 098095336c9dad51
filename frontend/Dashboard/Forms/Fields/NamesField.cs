using System.Text.RegularExpressions;
using EnergyMesh.Runs.V1;
using EnergyMesh.Studies;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A list of names. One that holds a separator stands in quotes.</summary>
internal sealed partial class NamesField(string path, string label, string help) : Field(path, label, help)
{
    internal override string Read(Study study) => string.Join(", ", Names(study).Select(RowText.Name));

    internal override void Write(string text, Study study) => ((RepeatedField<string>)Target.Open(study))
        .AddRange(Entry().Matches(text).Select(entry => RowText.Unquote(entry.Value.Trim())));

    internal override string Echo(string text, Study study) => $"{Words.Count(Names(study).Count, "name")}.";

    internal override string Part(long[] positions) => $"name {positions[0]}";

    [GeneratedRegex(RowText.QuotedName + @"|[^,;\s](?:\[[\w,]*\]|[^,;\t\n])*")]
    private static partial Regex Entry();

    private RepeatedField<string> Names(Study study) => Target.Get(study) as RepeatedField<string> ?? [];
}
