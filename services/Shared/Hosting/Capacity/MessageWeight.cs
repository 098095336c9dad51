using System.Buffers;
using Google.Protobuf.Reflection;
using static Google.Protobuf.WireFormat;

namespace EnergyMesh.Hosting;

/// <summary>
/// Estimates the memory that a message will take once it is parsed, without parsing it. Two bytes on the wire can
/// become an object of two hundred, so its length alone does not bound that.
/// </summary>
internal static class MessageWeight
{
    private const int ObjectBytes = 32;
    private const int UnknownFieldBytes = 200;

    /// <summary>Stops counting past the limit, and at a fault, where the parser will stop too.</summary>
    public static long Of(ReadOnlySequence<byte> message, MessageDescriptor type, long limit)
    {
        var reader = new SequenceReader<byte>(message);
        long weight = ObjectBytes;
        var fields = type.Fields.InDeclarationOrder();
        for (var i = 0; i < fields.Count; i++)
        {
            weight += sizeof(long) + (fields[i].IsRepeated ? ObjectBytes : 0);
        }

        while (weight <= limit && TryReadVarint(ref reader, out var tag) && TrySkip(ref reader, tag, out var content))
        {
            var field = type.FindFieldByNumber(GetTagFieldNumber((uint)tag));
            var hasLength = GetTagWireType((uint)tag) == WireType.LengthDelimited;
            weight += (field?.FieldType, hasLength) switch
            {
                (FieldType.Message, true) => Of(content, field!.MessageType, limit - weight),
                (FieldType.String, true) => ObjectBytes + (sizeof(char) * content.Length),
                (FieldType.Bytes or FieldType.Double or FieldType.Float, true) => ObjectBytes + content.Length,
                (null or FieldType.Message or FieldType.String or FieldType.Bytes, _) =>
                    UnknownFieldBytes + content.Length,

                // A whole number may take a single byte, and its list doubles as it grows.
                (_, true) => 2 * sizeof(int) * content.Length,
                (_, false) => 2 * sizeof(long),
            };
        }

        return weight;
    }

    private static bool TrySkip(ref SequenceReader<byte> reader, ulong tag, out ReadOnlySequence<byte> content)
    {
        content = default;
        return GetTagWireType((uint)tag) switch
        {
            WireType.Varint => TryReadVarint(ref reader, out _),
            WireType.Fixed32 => reader.TryReadExact(sizeof(float), out content),
            WireType.Fixed64 => reader.TryReadExact(sizeof(double), out content),
            WireType.LengthDelimited => TryReadVarint(ref reader, out var length)
                && reader.TryReadExact((int)(length & int.MaxValue), out content),
            _ => true,
        };
    }

    private static bool TryReadVarint(ref SequenceReader<byte> reader, out ulong value)
    {
        value = 0;
        for (var shift = 0; shift < 64 && reader.TryRead(out var next); shift += 7)
        {
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return true;
            }
        }

        return false;
    }
}
