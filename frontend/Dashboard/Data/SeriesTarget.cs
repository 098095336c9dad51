using System.Collections;
using EnergyMesh.Common.V1;
using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Import;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Collections;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Data;

/// <summary>
/// A field of a form that takes columns. It is known by its place in the contract, so no form lists them.
/// </summary>
internal sealed class SeriesTarget(Field input)
{
    private readonly FieldPath path = new(input.Path);

    public Field Field => input;

    public KindView View => KindView.All.First(view => (int)view.Case == new FieldPath(Root).Leaf.FieldNumber);

    /// <summary>Whether it is a table whose columns are added one by one, under their names.</summary>
    public bool IsNamed => input is TableField && NameField is not null && ValuesField is not null;

    /// <summary>Whether one column makes sense in it, as it does not among quantiles or scenarios.</summary>
    public bool TakesOneColumn => input is ListField || IsNamed;

    /// <summary>Whether it holds measurements, which may have gaps, rather than the inputs of a plan.</summary>
    public bool IsHistory => IsNamed || input is ListField { HasGaps: true } or QuantilesField { HasGaps: true };

    public Unit? Unit => Unit.OfField(input.Path) ?? (input is TableField ? Unit.Parse(input.Unit) : null);

    public string Root => input.Path.Split('.')[0];

    /// <summary>The path of the message that says when its periods are.</summary>
    public string Scope => input.ScopeWith("history_start");

    private FieldDescriptor? NameField => Items?.FindFieldByName("name");

    private FieldDescriptor? ValuesField => Items?.FindFieldByName("values") is { } values && HoldsPeriods(values)
        ? values
        : null;

    private MessageDescriptor? Items => path.Leaf.FieldType == FieldType.Message ? path.Leaf.MessageType : null;

    public static SeriesTarget? Of(Field field) =>
        field is QuantilesField or ScenariosField or FanField
        || (field is ListField && HoldsPeriods(new FieldPath(field.Path).Leaf))
        || (field is TableField && !field.Path.Contains('[') && new SeriesTarget(field).IsNamed)
            ? new SeriesTarget(field)
            : null;

    /// <summary>The fields of a form that a column in this unit could go into.</summary>
    public static IEnumerable<SeriesTarget> In(KindView view, string unit) => view.Form
        .SelectMany(section => section.Fields)
        .Select(Of)
        .OfType<SeriesTarget>()
        .Where(target => target.TakesOneColumn)
        .Where(target => target.Unit is null || (Unit.Parse(unit) ?? target.Unit).Family == target.Unit.Family);

    /// <summary>Whether the two begin at the same time.</summary>
    public bool RunsBeside(SeriesTarget other) => (Scope, IsHistory) == (other.Scope, other.IsHistory);

    public IEnumerable<RepeatedField<double>> Lists(Study study) =>
        input is ListField list ? [list.Values(study)] : input.Series(study);

    /// <summary>Takes out the columns that new ones of these names replace.</summary>
    /// <returns>How many there were.</returns>
    public int Remove(Study study, IReadOnlyList<string> names)
    {
        var items = (IList)path.Open(study);
        var replaced = items.Cast<IMessage>()
            .Where(item => names.Contains(NameField!.Accessor.GetValue(item))).ToList();
        replaced.ForEach(items.Remove);
        return replaced.Count;
    }

    /// <exception cref="Contracts.InvalidInputException">The names are not those that the field needs.</exception>
    public void Write(Study study, IReadOnlyList<(string Name, double[] Values)> columns, bool haveNames)
    {
        if (input is ListField)
        {
            ((RepeatedField<double>)path.Open(study)).AddRange(columns[0].Values);
        }
        else if (IsNamed)
        {
            foreach (var (name, values) in columns)
            {
                var item = Items!.Parser.ParseFrom(ByteString.Empty);
                NameField!.Accessor.SetValue(item, name);
                ((RepeatedField<double>)ValuesField!.Accessor.GetValue(item)).AddRange(values);
                ((IList)path.Open(study)).Add(item);
            }
        }
        else
        {
            input.Write(AsText(columns, haveNames), study);
        }
    }

    private static bool HoldsPeriods(FieldDescriptor list) => list.GetOptions() is { } options
        && (options.GetExtension(OptionsExtensions.Series) || options.GetExtension(OptionsExtensions.History));

    /// <summary>
    /// Names go along where they mean something: the levels of quantiles, and the weights of scenarios.
    /// </summary>
    private string AsText(IReadOnlyList<(string Name, double[] Values)> columns, bool haveNames)
    {
        var rows = Enumerable.Range(0, columns[0].Values.Length)
            .Select(row => string.Join('\t', columns.Select(column => NumberText.Format(column.Values[row]))));
        var areWeights = input is ScenariosField && columns.All(column => ScenariosField.IsWeight(column.Name));
        return string.Join('\n', haveNames && (input is QuantilesField || areWeights)
            ? rows.Prepend(string.Join('\t', columns.Select(column => column.Name)))
            : rows);
    }
}
