using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Hosting;

/// <summary>
/// The answers to one call of another process. Until the first of them has come, a failure may lead to another try.
/// gRPC's own retry policy cannot do this, since it gives up at the first message, which is the receipt.
/// </summary>
/// <param name="open">Makes one try, which asks for a <see cref="Receipts">receipt</see>.</param>
/// <param name="mayRepeat">Whether a second try is allowed at all.</param>
/// <param name="faults">Knows the failures of this neighbour.</param>
internal sealed class RemoteCall<TResponse>(
    Func<AsyncServerStreamingCall<TResponse>> open, bool mayRepeat, NeighbourFaults faults)
    : IAsyncStreamReader<TResponse>, IDisposable
{
    /// <summary>
    /// A sidecar picks a replica at random for each try. With one of two gone, all of these fail once in a million
    /// calls, and a plan makes hundreds.
    /// </summary>
    private const int MostTries = 20;

    /// <summary>The call may be what killed its replica, so it is carried to only one more.</summary>
    private const int MostCrashes = 2;

    // The pause doubles from the first to the longest, so all tries together ride out an outage of two seconds.
    private const int FirstPauseMilliseconds = 5;
    private const int LongestPauseMilliseconds = 150;

    private int tryCount = 1;
    private int crashCount;
    private RpcException? crash;
    private bool isReceived;
    private bool isAnswered;
    private volatile bool isDisposed;

    public AsyncServerStreamingCall<TResponse> LatestTry { get; private set; } = open();

    public TResponse Current => LatestTry.ResponseStream.Current;

    public async Task<bool> MoveNext(CancellationToken cancellationToken)
    {
        while (true)
        {
            try
            {
                return await ReadAsync(cancellationToken);
            }
            catch (RpcException error) when (!isAnswered && faults.IsTransient(error))
            {
                if (isReceived && faults.IsUnreachable(error))
                {
                    crash = error;
                    crashCount++;
                }

                if (!mayRepeat || tryCount == MostTries || crashCount == MostCrashes)
                {
                    throw crash ?? (faults.IsUnreachable(error) ? faults.Absence(error) : error);
                }
            }

            await TryAgainAsync(cancellationToken);
        }
    }

    public void Dispose()
    {
        isDisposed = true;
        LatestTry.Dispose();
    }

    // A service of an older release sends no receipt, and then its first message is already an answer.
    private async Task<bool> ReadAsync(CancellationToken cancellation)
    {
        while (await LatestTry.ResponseStream.MoveNext(cancellation))
        {
            var isReceipt = !isReceived && ((IMessage)Current!).CalculateSize() == 0;
            isReceived = true;
            if (!isReceipt)
            {
                isAnswered = true;
                return true;
            }
        }

        return false;
    }

    // A call that is cancelled during the pause learns of it from its next try, in gRPC's own words.
    private async Task TryAgainAsync(CancellationToken cancellation)
    {
        LatestTry.Dispose();
        var pause = Math.Min(FirstPauseMilliseconds << (tryCount - 1), LongestPauseMilliseconds);
        await Task.Delay(pause, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        tryCount++;
        isReceived = false;
        LatestTry = open();
        if (isDisposed)
        {
            LatestTry.Dispose();
        }
    }
}
