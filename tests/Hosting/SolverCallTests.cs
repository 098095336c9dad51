using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using Grpc.Core;

namespace EnergyMesh.Hosting.Tests;

public sealed class SolverCallTests
{
    [Fact]
    public async Task A_stalled_reader_misses_old_progress_but_neither_the_latest_nor_the_result()
    {
        var stream = new StalledStream();

        await stream.SolveAsync(
            progress =>
            {
                for (var iteration = 1; iteration <= 1000; iteration++)
                {
                    progress.Report(new Progress { Iteration = iteration });
                }

                stream.Resume.SetResult();
                return Task.FromResult("result");
            },
            progress => $"{progress.Iteration}",
            TestContext.Current.CancellationToken);

        Assert.InRange(stream.Written.Count, 2, 20);
        Assert.Equal(["1000", "result"], stream.Written[^2..]);
    }

    [Fact]
    public async Task What_the_solver_throws_ends_the_call()
    {
        var stream = new StalledStream();

        await Assert.ThrowsAsync<SolverException>(() => stream.SolveAsync(
            _ => throw new SolverException("It diverged."), _ => "", TestContext.Current.CancellationToken));

        Assert.Empty(stream.Written);
    }

    private sealed class StalledStream : IServerStreamWriter<string>
    {
        public TaskCompletionSource Resume { get; } = new();

        public List<string> Written { get; } = [];

        public WriteOptions? WriteOptions { get; set; }

        public async Task WriteAsync(string message)
        {
            await Resume.Task;
            Written.Add(message);
        }
    }
}
