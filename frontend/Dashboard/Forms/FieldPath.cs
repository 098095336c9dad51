using EnergyMesh.Runs.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.Dashboard.Forms;

/// <summary>A field of a study, found by its JSON path, such as <c>hydroWind.hydro.maxPowerMw</c>.</summary>
internal sealed class FieldPath
{
    private readonly List<FieldDescriptor> steps = [];

    public FieldPath(string path)
    {
        foreach (var name in path.Split('.'))
        {
            var message = steps.Count == 0 ? Study.Descriptor : Leaf.MessageType;
            steps.Add(message.Fields.InDeclarationOrder().Single(field => field.JsonName == name));
        }
    }

    public FieldDescriptor Leaf => steps[^1];

    /// <summary>The field's value, or null if it is absent or a message around it is.</summary>
    public object? Get(Study study) => steps.Aggregate<FieldDescriptor, object?>(study, (parent, field) =>
        parent is IMessage message && (!field.HasPresence || field.Accessor.HasValue(message))
            ? field.Accessor.GetValue(message)
            : null);

    public void Set(Study study, object value) => Leaf.Accessor.SetValue(Parent(study), value);

    /// <summary>The list or message in this field, which is made if it is absent.</summary>
    public object Open(Study study) => Open(Parent(study), Leaf);

    private IMessage Parent(Study study) =>
        steps.SkipLast(1).Aggregate((IMessage)study, (message, field) => (IMessage)Open(message, field));

    private static object Open(IMessage message, FieldDescriptor field)
    {
        if (field.Accessor.GetValue(message) is null)
        {
            field.Accessor.SetValue(message, field.MessageType.Parser.ParseFrom(ByteString.Empty));
        }

        return field.Accessor.GetValue(message);
    }
}
