using System.Collections;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace EnergyMesh.TestSupport;

/// <summary>States a study in other units. The name of a field ends with its unit.</summary>
public static class Units
{
    /// <summary>Multiplies every price by <paramref name="money"/>, and every power and energy by a size.</summary>
    public static void Rescale(this IMessage message, double money, double size)
    {
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder()
            .Where(field => !field.HasPresence || field.Accessor.HasValue(message)))
        {
            var factor = field.Name.Split('_') switch
            {
                [.., "per", "kwh" or "mwh"] => money,
                [.., "kw" or "kwh" or "mw" or "mwh"] => size,
                _ => 1,
            };
            switch (field.Accessor.GetValue(message))
            {
                case double value:
                    field.Accessor.SetValue(message, factor * value);
                    break;
                case IList<double> values:
                    for (var i = 0; i < values.Count; i++)
                    {
                        values[i] *= factor;
                    }

                    break;
                case IMessage inner:
                    inner.Rescale(money, size);
                    break;
                case IList items when field.FieldType == FieldType.Message:
                    items.Cast<IMessage>().ToList().ForEach(item => item.Rescale(money, size));
                    break;
                default:
                    break;
            }
        }
    }
}
