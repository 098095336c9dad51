using System.Collections;
using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>
/// A field of a study, found by its JSON path, such as <c>hydroWind.hydro.maxPowerMw</c> or
/// <c>firmingBacktest.strategies[2].name</c>.
/// </summary>
internal sealed class FieldPath
{
    private readonly List<Step> steps = [];

    public FieldPath(string path)
    {
        foreach (var parts in path.Split('.').Select(step => step.Split('[', ']')))
        {
            var message = steps.Count == 0 ? Study.Descriptor : Leaf.MessageType;
            var field = message.Fields.InDeclarationOrder().Single(field => field.JsonName == parts[0]);
            steps.Add(new Step(field, parts.Length > 1 ? int.Parse(parts[1]) : null));
        }
    }

    public FieldDescriptor Leaf => steps[^1].Field;

    /// <summary>The field's value, or null if it is absent or a message around it is.</summary>
    public object? Get(Study study) =>
        steps.Aggregate<Step, object?>(study, (parent, step) => parent is IMessage message ? step.Get(message) : null);

    public void Set(Study study, object value) => Leaf.Accessor.SetValue(Parent(study), value);

    /// <summary>The list or message in this field, which is made if it is absent.</summary>
    public object Open(Study study) => steps[^1].Open(Parent(study));

    private IMessage Parent(Study study) =>
        steps.SkipLast(1).Aggregate((IMessage)study, (message, step) => (IMessage)step.Open(message));

    private sealed record Step(FieldDescriptor Field, int? Index)
    {
        public object? Get(IMessage message)
        {
            var isPresent = !Field.HasPresence || Field.Accessor.HasValue(message);
            var value = isPresent ? Field.Accessor.GetValue(message) : null;
            return Index is { } index ? ((IList)value!).Cast<object>().ElementAtOrDefault(index) : value;
        }

        public object Open(IMessage message)
        {
            while (Get(message) is null)
            {
                var empty = Field.MessageType.Parser.ParseFrom(ByteString.Empty);
                if (Index is null)
                {
                    Field.Accessor.SetValue(message, empty);
                }
                else
                {
                    ((IList)Field.Accessor.GetValue(message)).Add(empty);
                }
            }

            return Get(message)!;
        }
    }
}
