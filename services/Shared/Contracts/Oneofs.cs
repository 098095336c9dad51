using Google.Protobuf;

namespace EnergyMesh.Contracts;

/// <summary>For messages that wrap one of several others, as a solver's update or a study's result does.</summary>
public static class Oneofs
{
    /// <summary>Puts a message, if there is one, in the case that has its type.</summary>
    public static TWrapper Wrap<TWrapper>(IMessage? content)
        where TWrapper : IMessage, new()
    {
        var wrapper = new TWrapper();
        if (content is not null)
        {
            wrapper.Descriptor.Oneofs[0].Fields.Single(field => field.MessageType == content.Descriptor)
                .Accessor.SetValue(wrapper, content);
        }

        return wrapper;
    }

    public static IMessage? Unwrap(IMessage wrapper) =>
        (IMessage?)wrapper.Descriptor.Oneofs[0].Accessor.GetCaseFieldDescriptor(wrapper)?.Accessor.GetValue(wrapper);
}
