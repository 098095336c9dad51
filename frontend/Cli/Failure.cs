using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Cli;

/// <summary>Why there is no result, in the terms of the contract.</summary>
internal sealed record Failure(StatusCode Code, string Message)
{
    public int Exit => Code == StatusCode.InvalidArgument ? ExitCode.BadInput : ExitCode.Failure;

    public static Failure Of(Exception error) => error switch
    {
        InvalidInputException => new(StatusCode.InvalidArgument, error.Message),
        OperationCanceledException or RpcException { StatusCode: StatusCode.Cancelled } =>
            new(StatusCode.Cancelled, "The run was cancelled."),
        RpcException call => new(call.StatusCode, call.Status.Detail),
        IOException or UnauthorizedAccessException => new(StatusCode.FailedPrecondition, error.Message),
        _ => new(StatusCode.Internal, $"Unexpected {error.GetType().Name}: {error.Message}"),
    };

    /// <summary>Says what became of a file, to a program or to a person.</summary>
    /// <returns>The exit code.</returns>
    public int Report(Terminal terminal, string path, bool asJson)
    {
        if (asJson)
        {
            terminal.Out.WriteLine(ToJson());
        }
        else
        {
            terminal.Tell($"{path}: {Message}");
        }

        return Exit;
    }

    private string ToJson() =>
        $$"""{ "error": {{MessageJson.Format(new RunError { Code = Code.Name(), Message = Message })}} }""";
}
