namespace EnergyMesh.Storage;

/// <summary>
/// Says that a subject may have changed. It can wake for nothing, and stays silent in an outage, so its owner reads the
/// tables after every wait.
/// </summary>
public sealed class Subscription : IDisposable
{
    private readonly SemaphoreSlim news = new(0);
    private readonly Action<Subscription> leave;

    internal Subscription(Action<Subscription> leave) => this.leave = leave;

    /// <summary>Says whether there was news, since the last wait or before the patience ran out.</summary>
    public Task<bool> WaitAsync(TimeSpan patience, CancellationToken cancellation) =>
        news.WaitAsync(patience, cancellation);

    /// <summary>Ends the present wait, or else the next.</summary>
    public void Wake()
    {
        if (news.CurrentCount == 0)
        {
            news.Release();
        }
    }

    public void Dispose() => leave(this);
}
