using EnergyMesh.Dashboard.Forms;
using EnergyMesh.Dashboard.Kinds;
using EnergyMesh.Runs.V1;
using Google.Protobuf.Reflection;
using Timestamp = Google.Protobuf.WellKnownTypes.Timestamp;

namespace EnergyMesh.Dashboard.Tests;

public sealed class CoverageTests
{
    // A backtest has dates instead of a clock, and refuses scenarios, since it draws each day's own.
    private static readonly string[] NotForBacktests =
        ["start", "timeZone", "firmingBacktest.strategies[0].expectedProfit.scenarios"];

    public static TheoryData<string> Views => [.. KindView.All.Select(view => view.Name)];

    [Theory]
    [MemberData(nameof(Views))]
    public void A_form_has_an_input_for_every_field_of_its_study(string name)
    {
        var view = KindView.Named(name)!;
        var inputs = view.Form.SelectMany(section => section.AllFields).ToList();
        var unused = view is FirmingBacktestView ? NotForBacktests : [];
        var hasNoClock = view.Topic == Topic.Inputs
            || view is RectangleProbabilityView or ChanceConstrainedView or PortfolioView;
        string[] optional = hasNoClock ? ["start", "timeZone"] : [];
        var wholes = inputs.OfType<TableField>().Select(table => table.Path).Concat(unused).ToList();
        var fields = Study.Descriptor.Fields.InDeclarationOrder()
            .Where(field => field.ContainingOneof is null || field.FieldNumber == (int)view.Case);
        var covered = inputs.Select(input => input.Path).Concat(optional);

        Assert.Equal(unused, fields.SelectMany(field => Leaves("", field)).Except(covered));

        IEnumerable<string> Leaves(string parent, FieldDescriptor field)
        {
            var path = parent + field.JsonName;
            return field.FieldType == FieldType.Message && !wholes.Contains(path)
                && field.MessageType != Timestamp.Descriptor
                ? field.MessageType.Fields.InDeclarationOrder()
                    .SelectMany(inner => Leaves(field.IsRepeated ? $"{path}[0]." : $"{path}.", inner))
                : [path];
        }
    }

    [Theory]
    [MemberData(nameof(Views))]
    public void An_example_passes_through_its_form_unchanged(string name)
    {
        var view = KindView.Named(name)!;

        Assert.Equal(view.ExampleStudy(), new StudyDraft(view.Form, view.ExampleStudy()).ToStudy());
    }
}
