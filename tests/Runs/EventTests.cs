using EnergyMesh.Contracts;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;

namespace EnergyMesh.Runs.Tests;

public class EventTests : ServerTest
{
    [Fact]
    public async Task Each_end_is_published_once_without_the_study_and_the_result()
    {
        var succeeded = await EndOfAsync((await CreateAsync(Quick())).Id);
        var failing = await CreateAsync(Plan());
        (await Planning.NextAsync()).Result.SetException(new SolverException("No."));
        var failed = await EndOfAsync(failing.Id);
        await CancelAsync(failed.Id);
        var cancelled = await CancelAsync((await CreateAsync(Plan())).Id);

        foreach (var run in new[] { succeeded, failed, cancelled })
        {
            Assert.Equal(new Run(run) { Study = null, Result = null }, await Broker.NextAsync());
        }

        await Waiting.UntilAsync(async () => await ScalarAsync("""SELECT count(*) FROM "RunNotices" """) == "0");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_end_waits_for_the_broker_even_past_the_life_of_its_process(bool restart)
    {
        Broker.IsDown = true;
        var run = await EndOfAsync((await CreateAsync(Quick())).Id);
        await Broker.Refused.Task.WaitAsync(Token);
        if (restart)
        {
            await RestartAsync(Options with { Runs = new() { LeaseSeconds = 1 } });
        }

        Broker.IsDown = false;

        Assert.Equal(run.Id, (await Broker.NextAsync()).Id);
    }
}
