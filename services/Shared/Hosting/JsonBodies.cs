using System.Text;
using EnergyMesh.Contracts;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Http;

namespace EnergyMesh.Hosting;

/// <summary>
/// Reads the body of a JSON call by the rules of a study file. The transcoder alone would drop a misspelt field, and
/// would not say where a fault is.
/// </summary>
internal static class JsonBodies
{
    // A value of two characters costs tens of bytes to read, and an object hundreds.
    private const int MostValues = MeshChannel.MaxMessageBytes / sizeof(double);
    private const int MostObjects = 1_000_000;

    public static async Task ReadStrictlyAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            if (context.GetEndpoint()?.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>() is { } route)
            {
                var request = route.MethodDescriptor.InputType;
                CheckQuery(context.Request.Query, request);
                var bodyField = route.HttpRule.Body;
                if ((bodyField == "*" ? request : request.FindFieldByName(bodyField)?.MessageType) is { } body)
                {
                    await ReplaceBodyAsync(context, body.Parser.ParseFrom(ByteString.Empty));
                }
            }
        }
        catch (InvalidInputException refusal)
        {
            await StatusReply.WriteAsync(context, refusal.ToStatus());
            return;
        }

        await next(context);
    }

    private static void CheckQuery(IQueryCollection query, MessageDescriptor request)
    {
        var violations = new Violations();
        foreach (var field in request.Fields.InDeclarationOrder())
        {
            foreach (var text in query[field.JsonName].Union(query[field.Name]))
            {
                var (fits, expected) = field.FieldType switch
                {
                    FieldType.Int32 => (int.TryParse(text, out _), $"a whole number, at most {int.MaxValue}"),
                    FieldType.Bool => (bool.TryParse(text, out _), "true or false"),
                    _ => (true, ""),
                };
                var shown = Violations.Excerpt(text ?? "");
                violations.Require(fits, field.JsonName, $"is \"{shown}\"; it must be {expected}.");
            }
        }

        violations.ThrowIfAny();
    }

    private static async Task ReplaceBodyAsync(HttpContext context, IMessage message)
    {
        var json = await ReadAsync(context);
        if (json.Span.Count((byte)',') > MostValues || json.Span.Count((byte)'{') > MostObjects)
        {
            throw new InvalidInputException(
                "", $"The body has too many items; the most is {MostValues:N0} values and {MostObjects:N0} objects.");
        }

        MessageJson.Merge(message, json);
        var canonical = Encoding.UTF8.GetBytes(JsonFormatter.Default.Format(message));
        context.Request.Body = new MemoryStream(canonical);
        context.Request.ContentLength = canonical.Length;
        context.Request.ContentType = "application/json";
    }

    private static async Task<ReadOnlyMemory<byte>> ReadAsync(HttpContext context)
    {
        if (!context.Request.HasJsonContentType())
        {
            throw new InvalidInputException("", "The Content-Type header must be application/json.");
        }

        try
        {
            var buffer = new MemoryStream();
            await context.Request.Body.CopyToAsync(buffer, context.RequestAborted);
            return buffer.GetBuffer().AsMemory(0, (int)buffer.Length);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            throw new InvalidInputException("", $"The body is over {MeshChannel.MaxMessageBytes >> 20} MB.");
        }
    }
}
