using EnergyMesh.Dashboard.Runs;
using EnergyMesh.Runs.V1;
using Grpc.Core;

namespace EnergyMesh.Dashboard.Tests;

public sealed class SubmissionTests
{
    [Fact]
    public async Task A_key_is_used_again_only_for_the_same_study_after_a_lost_answer()
    {
        var service = new SlowRuns { LostAnswers = 2 };
        var submission = new Submission(new RunsGateway(service, null!));

        await Assert.ThrowsAsync<RpcException>(() => submission.SendAsync(new() { Name = "first" }));
        await Assert.ThrowsAsync<RpcException>(() => submission.SendAsync(new() { Name = "changed" }));
        await submission.SendAsync(new() { Name = "changed" });
        await submission.SendAsync(new() { Name = "changed" });

        Assert.Equal([0, 1, 1, 3], service.Keys.Select(key => service.Keys.IndexOf(key)));
    }

    private sealed class SlowRuns : RunService.RunServiceClient
    {
        public int LostAnswers { get; init; }

        public List<string> Keys { get; } = [];

        public override AsyncUnaryCall<CreateRunResponse> CreateRunAsync(CreateRunRequest request, CallOptions options)
        {
            Keys.Add(request.IdempotencyKey);
            var answer = Keys.Count > LostAnswers
                ? Task.FromResult(new CreateRunResponse { Run = new() })
                : Task.FromException<CreateRunResponse>(new RpcException(new Status(StatusCode.DeadlineExceeded, "")));
            return new(answer, Task.FromResult(Metadata.Empty), () => default, () => Metadata.Empty, () => { });
        }
    }
}
