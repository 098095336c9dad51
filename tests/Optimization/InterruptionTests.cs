namespace EnergyMesh.Optimization.Tests;

public class InterruptionTests
{
    [Fact]
    public void A_solver_that_misses_the_first_interrupts_is_stopped_by_a_later_one()
    {
        using var caller = new CancellationTokenSource();
        using var interrupts = new SemaphoreSlim(0);
        var wasStopped = false;

        Assert.Throws<OperationCanceledException>(() => Interruption.Run(
            () =>
            {
                caller.Cancel();
                return wasStopped = Enumerable.Range(0, 3).All(_ => interrupts.Wait(TimeSpan.FromMinutes(1)));
            },
            () => interrupts.Release() >= 0,
            caller.Token));

        Assert.True(wasStopped);
    }
}
