using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;
using Status = Google.Rpc.Status;

namespace EnergyMesh.Contracts;

/// <summary>Carries refusals over gRPC, as a <see cref="BadRequest"/> in the status details.</summary>
public static class RpcErrors
{
    public static Status ToStatus(this InvalidInputException refusal)
    {
        var faults = refusal.Violations.Select(violation =>
            new BadRequest.Types.FieldViolation { Field = violation.Field, Description = violation.Description });
        return new Status
        {
            Code = (int)Code.InvalidArgument,
            Message = refusal.Message,
            Details = { Any.Pack(new BadRequest { FieldViolations = { faults } }) },
        };
    }

    /// <summary>The refusal that a call ended with, or null if it failed for another reason.</summary>
    public static InvalidInputException? AsRefusal(this RpcException error)
    {
        if (error.StatusCode != StatusCode.InvalidArgument)
        {
            return null;
        }

        var faults = error.GetRpcStatus()?.GetDetail<BadRequest>()?.FieldViolations;
        return faults is { Count: > 0 }
            ? new InvalidInputException([.. faults.Select(fault => new Violation(fault.Field, fault.Description))])
            : new InvalidInputException("", error.Status.Detail);
    }

    /// <summary>The code as the gRPC specification writes it, such as <c>INVALID_ARGUMENT</c>.</summary>
    public static string Name(this StatusCode code) => JsonNamingPolicy.SnakeCaseUpper.ConvertName($"{code}");
}
