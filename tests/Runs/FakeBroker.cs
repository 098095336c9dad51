using System.Diagnostics;
using System.Threading.Channels;
using EnergyMesh.Hosting;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace EnergyMesh.Runs.Tests;

/// <summary>Takes the finished runs that are published, unless the test has put it down.</summary>
internal sealed class FakeBroker : IMeshEvents, IMeshModule
{
    private readonly Channel<Run> events = Channel.CreateUnbounded<Run>();

    public string Name => "Broker";

    public bool IsDown { get; set; }

    public TaskCompletionSource Refused { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ActivityTraceId? LastTrace { get; private set; }

    public void Register(WebApplicationBuilder builder) => builder.Services.AddSingleton<IMeshEvents>(this);

    public void Map(WebApplication app)
    {
    }

    public Task<Run> NextAsync() => events.Reader.NextAsync();

    public async Task PublishAsync(string topic, IMessage message, CancellationToken cancellation)
    {
        if (IsDown || topic != "runs.finished")
        {
            Refused.TrySetResult();
            throw new IOException("The broker is down.");
        }

        LastTrace = Activity.Current?.TraceId;
        await events.Writer.WriteAsync((Run)message, cancellation);
    }
}
