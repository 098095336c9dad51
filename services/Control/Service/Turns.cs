namespace EnergyMesh.Control.Service;

/// <summary>A lock that may be held across an await. Turns are given in order of arrival.</summary>
internal sealed class Turns
{
    private Task last = Task.CompletedTask;

    public async Task<IDisposable> TakeAsync()
    {
        var turn = new Turn();
        await Interlocked.Exchange(ref last, turn.Over.Task);
        return turn;
    }

    private sealed class Turn : IDisposable
    {
        public TaskCompletionSource Over { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Dispose() => Over.SetResult();
    }
}
