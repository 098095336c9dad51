using System.Collections;
using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// One input of a form. It turns a part of a study into text and back. Which values are allowed is for the service to
/// say, so no limit is written down twice.
/// </summary>
public abstract class Field
{
    private protected Field(string path, string label, string help)
    {
        Path = path;
        Label = label;
        Help = help;
    }

    /// <summary>The JSON path in the study, by which the service's violations find this field.</summary>
    internal string Path { get; }

    internal string Label { get; }

    internal string Help { get; }

    internal string Unit { get; init; } = "";

    /// <summary>What an empty field means. Null for one that must be filled in.</summary>
    internal string? IfEmpty { get; init; }

    /// <summary>A hidden field keeps its text, but is left out of the study.</summary>
    internal Func<StudyDraft, bool> ShownIf { get; init; } = _ => true;

    /// <summary>Whether it is a list or a table of any length.</summary>
    internal bool IsList => this is ListField or TableField;

    /// <summary>The path of the message that sets its period length. A valley's inflows have their own.</summary>
    internal string PeriodScope => field ??= ScopeWith("period_hours");

    private protected FieldPath Target => field ??= new FieldPath(Path);

    /// <summary>The fields' labels in quotes, each once.</summary>
    internal static string Labels(IEnumerable<Field> fields) =>
        string.Join(", ", fields.Select(field => $"“{field.Label}”").Distinct());

    /// <summary>The path of the innermost message around it with such a field, or else of the study's kind.</summary>
    internal string ScopeWith(string protoName) => Enumerable.Range(0, Path.Length).Where(i => Path[i] == '.')
        .Select(i => Path[..i])
        .LastOrDefault(
            outer => new FieldPath(outer).Leaf.MessageType.FindFieldByName(protoName) is not null, Path.Split('.')[0]);

    internal abstract string Read(Study study);

    /// <exception cref="InvalidInputException">The text, which is not blank, cannot be read.</exception>
    internal abstract void Write(string text, Study study);

    /// <summary>How the text was understood, once it has been written to the study. Empty if that is plain.</summary>
    internal virtual string Echo(string text, Study study) => "";

    /// <summary>Its lists in a study that have one value for each period.</summary>
    internal virtual IEnumerable<RepeatedField<double>> Series(Study study) => [];

    /// <summary>Names a place in it, given the position in each nested list, counted from 1.</summary>
    internal virtual string Part(long[] positions) => $"value {positions[0]}";

    /// <summary>Writes a list as another study has it, without going through text.</summary>
    internal virtual void CopyList(Study source, Study study)
    {
        var list = (IList)Target.Open(study);
        foreach (var item in (IList)Target.Get(source)!)
        {
            list.Add(item is IMessage message ? message.Descriptor.Parser.ParseFrom(message.ToByteString()) : item);
        }
    }
}
