using System.Diagnostics;
using EnergyMesh.Contracts;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Hosting;

/// <summary>Turns what a call throws into the status that the contract promises.</summary>
internal sealed partial class ErrorInterceptor(Drain drain, ILogger<ErrorInterceptor> logger) : Interceptor
{
    public override async Task<TResponse> UnaryServerHandler<TRequest, TResponse>(
        TRequest request, ServerCallContext context, UnaryServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            return await continuation(request, context);
        }
        catch (Exception error)
        {
            throw Report(error, context);
        }
    }

    public override async Task ServerStreamingServerHandler<TRequest, TResponse>(
        TRequest request,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        ServerStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(request, responseStream, context);
        }
        catch (Exception error)
        {
            throw Report(error, context);
        }
    }

    public override async Task DuplexStreamingServerHandler<TRequest, TResponse>(
        IAsyncStreamReader<TRequest> requestStream,
        IServerStreamWriter<TResponse> responseStream,
        ServerCallContext context,
        DuplexStreamingServerMethod<TRequest, TResponse> continuation)
    {
        try
        {
            await continuation(requestStream, responseStream, context);
        }
        catch (Exception error)
        {
            throw Report(error, context);
        }
    }

    // Every gRPC answer is a 200 to HTTP, so the span must be told that the service has failed.
    private RpcException Report(Exception error, ServerCallContext context)
    {
        var answer = Translate(error, context);
        if (answer.StatusCode is StatusCode.Internal or StatusCode.Unavailable)
        {
            Activity.Current?.SetStatus(ActivityStatusCode.Error, answer.Status.Detail);
        }

        return answer;
    }

    private RpcException Translate(Exception error, ServerCallContext context)
    {
        if (error is InvalidInputException refusal)
        {
            return refusal.ToStatus().ToRpcException();
        }

        if (drain.Over.IsCancellationRequested)
        {
            return Drain.Refusal();
        }

        if (error is RpcException answer)
        {
            return answer;
        }

        if (context.CancellationToken.IsCancellationRequested)
        {
            return new RpcException(new Status(StatusCode.Cancelled, "The call was cancelled."));
        }

        if (error is SolverException)
        {
            return new RpcException(new Status(StatusCode.Internal, error.Message));
        }

        LogFault(error, context.Method);
        return new RpcException(new Status(StatusCode.Internal, "The service failed. Its log has the cause."));
    }

    [LoggerMessage(LogLevel.Error, "{Method} failed.")]
    private partial void LogFault(Exception error, string method);
}
