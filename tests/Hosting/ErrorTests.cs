using EnergyMesh.Contracts;
using EnergyMesh.Probability.V1;
using Grpc.Core;

namespace EnergyMesh.Hosting.Tests;

public sealed class ErrorTests
{
    [Fact]
    public async Task A_refusal_arrives_with_every_violation()
    {
        Violation[] violations = [new("lower[2]", "is 5 m³."), new("upper", "is missing.")];

        var error = await ErrorOfAsync(new InvalidInputException(violations));

        Assert.Equal(violations, error.AsRefusal()?.Violations);
        Assert.Equal("lower[2] is 5 m³. upper is missing.", error.Status.Detail);
    }

    [Fact]
    public async Task A_solver_failure_keeps_its_words() => Assert.Equal(
        new Status(StatusCode.Internal, "It diverged."),
        (await ErrorOfAsync(new SolverException("It diverged."))).Status);

    [Fact]
    public async Task A_bug_shows_the_caller_nothing_of_itself() => Assert.Equal(
        new Status(StatusCode.Internal, "The service failed. Its log has the cause."),
        (await ErrorOfAsync(new InvalidOperationException("Private detail."))).Status);

    [Fact]
    public async Task A_status_passes_unchanged()
    {
        var status = new Status(StatusCode.NotFound, "Not here.");

        Assert.Equal(status, (await ErrorOfAsync(new RpcException(status))).Status);
    }

    private static async Task<RpcException> ErrorOfAsync(Exception fault)
    {
        await using var host = await MeshHost.StartAsync(new MeshOptions(), new FakeProbability(fault));
        var client = new ProbabilityService.ProbabilityServiceClient(host.Channel);
        return await Assert.ThrowsAsync<RpcException>(() => client.ComputeRectangleAsync(new()).ResponseAsync);
    }
}
