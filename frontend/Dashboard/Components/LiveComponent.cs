using EnergyMesh.Dashboard.Runs;
using Grpc.Core;
using Microsoft.AspNetCore.Components;

namespace EnergyMesh.Dashboard.Components;

/// <summary>A component that follows a service for as long as it is on the page.</summary>
public abstract class LiveComponent : ComponentBase, IDisposable
{
    private readonly CancellationTokenSource leaving = new();

    /// <summary>Why following stopped, until it is tried again.</summary>
    private protected Problem? Problem { get; private set; }

    /// <summary>What is followed, for the message that says it was not found.</summary>
    private protected virtual string Subject => "run";

    public void Dispose()
    {
        leaving.Cancel();
        leaving.Dispose();
        GC.SuppressFinalize(this);
    }

    protected override Task OnInitializedAsync() => StartAsync();

    private protected abstract Task FollowAsync(CancellationToken cancellation);

    private protected async Task StartAsync()
    {
        Problem = null;
        try
        {
            await FollowAsync(leaving.Token);
        }
        catch (RpcException error)
        {
            Problem = Problem.Of(error, Subject);
        }
    }
}
