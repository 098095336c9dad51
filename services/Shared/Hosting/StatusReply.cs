using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Rpc;
using Grpc.Core;
using Microsoft.AspNetCore.Http;

namespace EnergyMesh.Hosting;

/// <summary>Refuses a request before it reaches a service, in the form that its caller reads: gRPC or JSON.</summary>
internal static class StatusReply
{
    public static TypeRegistry ErrorDetails { get; } = TypeRegistry.FromFiles(ErrorDetailsReflection.Descriptor);

    public static Task WriteAsync(HttpContext context, StatusCode code, string message) =>
        WriteAsync(context, new Google.Rpc.Status { Code = (int)code, Message = message });

    public static Task WriteAsync(HttpContext context, Google.Rpc.Status status)
    {
        var response = context.Response;
        if (context.Request.ContentType?.StartsWith("application/grpc", StringComparison.OrdinalIgnoreCase) == true)
        {
            response.ContentType = "application/grpc";
            response.Headers.GrpcStatus = $"{status.Code}";
            response.Headers.GrpcMessage = Uri.EscapeDataString(status.Message);
            return Task.CompletedTask;
        }

        response.StatusCode = (StatusCode)status.Code switch
        {
            StatusCode.Unauthenticated => StatusCodes.Status401Unauthorized,
            StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
            _ => StatusCodes.Status400BadRequest,
        };
        response.ContentType = "application/json; charset=utf-8";
        var formatter = new JsonFormatter(JsonFormatter.Settings.Default.WithTypeRegistry(ErrorDetails));
        return response.WriteAsync(formatter.Format(status), context.RequestAborted);
    }
}
