using System.Threading.Channels;
using EnergyMesh.Common.V1;
using Grpc.Core;

namespace EnergyMesh.Hosting;

public static class SolverCalls
{
    /// <summary>
    /// Runs a solver, and streams its progress and then its result. The solver never waits for a slow reader, who
    /// misses old progress instead. A call that is cancelled lasts, and keeps its slot, until the solver has stopped.
    /// </summary>
    public static async Task SolveAsync<TResponse>(
        this IServerStreamWriter<TResponse> stream,
        Func<IProgress<Progress>, Task<TResponse>> solve,
        Func<Progress, TResponse> wrap,
        CancellationToken cancellation)
    {
        var updates = Channel.CreateBounded<Progress>(
            new BoundedChannelOptions(16) { FullMode = BoundedChannelFullMode.DropOldest, SingleReader = true });
        var solving = Task.Run(SolveThenCloseAsync, CancellationToken.None);
        try
        {
            await foreach (var progress in updates.Reader.ReadAllAsync(cancellation))
            {
                await stream.WriteAsync(wrap(progress), CancellationToken.None);
            }
        }
        finally
        {
            await Task.WhenAny(solving);
        }

        await stream.WriteAsync(await solving, CancellationToken.None);

        async Task<TResponse> SolveThenCloseAsync()
        {
            try
            {
                return await solve(new Sink(updates.Writer));
            }
            finally
            {
                updates.Writer.Complete();
            }
        }
    }

    private sealed class Sink(ChannelWriter<Progress> writer) : IProgress<Progress>
    {
        public void Report(Progress value) => writer.TryWrite(value);
    }
}
