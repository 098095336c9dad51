using EnergyMesh.Dashboard.Runs;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.Extensions.Hosting;

namespace EnergyMesh.Dashboard.Components;

/// <summary>A component that follows a service for as long as it is on the page, and waits out its restarts.</summary>
public abstract class LiveComponent : ComponentBase, IDisposable
{
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(2);

    private CancellationTokenSource? following;

    /// <summary>Why following stopped, until the service has answered again.</summary>
    private protected Problem? Problem { get; private set; }

    /// <summary>What is followed, for the message that says it was not found.</summary>
    private protected virtual string Subject => "run";

    /// <summary>A page that has lost its browser is kept for a while, and must not outlive the channels.</summary>
    [Inject]
    private IHostApplicationLifetime Lifetime { get; set; } = null!;

    public void Dispose()
    {
        Stop();
        GC.SuppressFinalize(this);
    }

    protected override Task OnInitializedAsync() => StartAsync();

    private protected abstract Task FollowAsync(CancellationToken cancellation);

    /// <summary>Shows what the service has just answered.</summary>
    private protected void Refresh()
    {
        Problem = null;
        StateHasChanged();
    }

    private protected async Task StartAsync()
    {
        Stop();
        (following, Problem) = (CancellationTokenSource.CreateLinkedTokenSource(Lifetime.ApplicationStopping), null);
        var cancellation = following.Token;
        while (!await TryFollowAsync(cancellation) && Problem is { IsOutage: true })
        {
            StateHasChanged();
            await Task.Delay(RetryInterval, cancellation);
        }
    }

    private async Task<bool> TryFollowAsync(CancellationToken cancellation)
    {
        try
        {
            await FollowAsync(cancellation);
            Problem = null;
            return true;
        }
        catch (RpcException error)
        {
            cancellation.ThrowIfCancellationRequested();
            Problem = Problem.Of(error, Subject);
            return false;
        }
    }

    private void Stop()
    {
        following?.Cancel();
        following?.Dispose();
        following = null;
    }
}
