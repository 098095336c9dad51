using EnergyMesh.Runs.V1;

namespace EnergyMesh.Dashboard.Runs;

/// <summary>Sends studies for one button. A call that failed may have been stored, so its repeat has its key.</summary>
internal sealed class Submission(RunsGateway runs)
{
    private CreateRunRequest? unanswered;

    public async Task<Run> SendAsync(Study study)
    {
        if (unanswered is null || !unanswered.Study.Equals(study))
        {
            unanswered = new() { Study = study, IdempotencyKey = $"{Guid.NewGuid():N}" };
        }

        var run = await runs.CreateAsync(unanswered);
        unanswered = null;
        return run;
    }
}
