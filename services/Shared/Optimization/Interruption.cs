namespace EnergyMesh.Optimization;

/// <summary>Makes a native solver honour cancellation.</summary>
public static class Interruption
{
    /// <summary>A solver forgets an interrupt that comes while it loads its model, so that is repeated.</summary>
    /// <param name="solve">Runs the solver.</param>
    /// <param name="interrupt">Asks it to stop. It is never called after this has returned.</param>
    /// <param name="cancellation">Throws, once the solver has stopped.</param>
    public static T Run<T>(Func<T> solve, Func<bool> interrupt, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (gate, isRunning) = (new Lock(), true);
        using var alarm = new Timer(_ =>
        {
            lock (gate)
            {
                if (isRunning)
                {
                    interrupt();
                }
            }
        });
        using var start = cancellation.Register(() => alarm.Change(0, 50));
        try
        {
            var outcome = solve();
            cancellation.ThrowIfCancellationRequested();
            return outcome;
        }
        finally
        {
            lock (gate)
            {
                isRunning = false;
            }
        }
    }
}
