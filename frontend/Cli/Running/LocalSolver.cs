using EnergyMesh.Common.V1;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Cli.Running;

/// <summary>Hosts the services in this process, on a free port, and stores nothing.</summary>
internal sealed class LocalSolver(Terminal terminal) : IStudySolver
{
    // The services start while the first file is read.
    private readonly Task<MeshHost> starting =
        Task.Run(() => MeshHost.StartAsync(new MeshOptions(), [.. Modules.ForRun(), new BriefLog(terminal)]));

    public async Task<Solution> SolveAsync(Study study, Action<Progress> report, CancellationToken cancellation)
    {
        var client = new StudyService.StudyServiceClient((await starting).Channel);
        using var call = client.SolveStudy(new SolveStudyRequest { Study = study }, cancellationToken: cancellation);
        StudyResult? result = null;
        await foreach (var update in call.ResponseStream.ReadAllAsync(cancellation))
        {
            result = update.Result;
            if (update.Progress is not null)
            {
                report(update.Progress);
            }
        }

        return new Solution(result!);
    }

    public async ValueTask DisposeAsync()
    {
        // A start that failed has been reported for each study that needed it.
        await ((Task)starting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting.IsCompletedSuccessfully)
        {
            await starting.Result.DisposeAsync();
        }
    }
}
