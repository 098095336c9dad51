using EnergyMesh.Common.V1;
using EnergyMesh.Runs.V1;

namespace EnergyMesh.Cli.Running;

internal interface IStudySolver : IAsyncDisposable
{
    Task<Solution> SolveAsync(Study study, Action<Progress> report, CancellationToken cancellation);
}

/// <summary>A result, and the id of its run if a server keeps it.</summary>
internal sealed record Solution(StudyResult Result, string? RunId = null);
