using System.Buffers;
using System.IO.Pipelines;
using EnergyMesh.Contracts;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EnergyMesh.Hosting;

/// <summary>
/// Weighs each gRPC message before it is parsed. gRPC consumes only whole messages, so what it is given to read always
/// begins with a message's prefix: a byte that tells whether it is compressed, and four of length.
/// </summary>
internal sealed class WeighingReader(PipeReader body, IMethod method) : PipeReader, IRequestBodyPipeFeature
{
    private const long MostBytes = 4L * MeshChannel.MaxMessageBytes;

    /// <summary>A message of this length cannot be too heavy.</summary>
    private const int Harmless = 128 * 1024;

    public PipeReader Reader => this;

    public static Task InstallAsync(HttpContext context, RequestDelegate next)
    {
        var metadata = context.GetEndpoint()?.Metadata;
        if (metadata?.GetMetadata<GrpcMethodMetadata>() is { } grpc
            && metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is null)
        {
            context.Features.Set<IRequestBodyPipeFeature>(new WeighingReader(context.Request.BodyReader, grpc.Method));
        }

        return next(context);
    }

    public override async ValueTask<ReadResult> ReadAsync(CancellationToken cancellationToken = default)
    {
        var result = await body.ReadAsync(cancellationToken);
        if (Refusal(result.Buffer) is { } refusal)
        {
            body.AdvanceTo(result.Buffer.End);
            throw refusal;
        }

        return result;
    }

    public override bool TryRead(out ReadResult result)
    {
        result = default;
        return false;
    }

    public override void AdvanceTo(SequencePosition consumed) => body.AdvanceTo(consumed);

    public override void AdvanceTo(SequencePosition consumed, SequencePosition examined) =>
        body.AdvanceTo(consumed, examined);

    public override void CancelPendingRead() => body.CancelPendingRead();

    public override void Complete(Exception? exception = null) => body.Complete(exception);

    private RpcException? Refusal(ReadOnlySequence<byte> buffer)
    {
        var reader = new SequenceReader<byte>(buffer);
        if (!reader.TryRead(out var compression) || !reader.TryReadBigEndian(out int length))
        {
            return null;
        }

        if (compression != 0)
        {
            return new RpcException(new Status(StatusCode.Unimplemented, "Requests must not be compressed."));
        }

        return length > Harmless
            && reader.TryReadExact(length, out var message)
            && MessageWeight.Of(message, RequestType(), MostBytes) > MostBytes
                ? new InvalidInputException(
                    "", $"The message has too many items; it would take over {MostBytes >> 20} MB of memory.")
                    .ToStatus().ToRpcException()
                : null;
    }

    private MessageDescriptor RequestType() =>
        ((IMessage)Activator.CreateInstance(method.GetType().GenericTypeArguments[0])!).Descriptor;
}
