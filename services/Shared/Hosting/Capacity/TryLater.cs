using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>A refusal that is no fault of the call: the service is full, or is stopping.</summary>
public static class TryLater
{
    /// <summary>The <see cref="RetryInfo"/> tells it from a crash, which the call may have caused.</summary>
    public static RpcException Because(StatusCode code, string message) => new Google.Rpc.Status
    {
        Code = (int)code,
        Message = message,
        Details = { Any.Pack(new RetryInfo { RetryDelay = new Duration { Seconds = 1 } }) },
    }.ToRpcException();
}
