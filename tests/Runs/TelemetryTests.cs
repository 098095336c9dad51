using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Runs.Tests;

// Listeners hear the whole process, so no other test may run beside these.
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(TelemetryTests))]
public sealed class TelemetryTests : ServerTest
{
    [Fact]
    public async Task One_trace_follows_a_run_from_its_creation_over_a_restart_to_its_event()
    {
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is MeshTelemetry.Name or "Microsoft.AspNetCore",
            Sample = (ref _) => ActivitySamplingResult.AllDataAndRecorded,
        };
        ActivitySource.AddActivityListener(listener);
        var trace = ActivityTraceId.CreateRandom();
        var headers = new Metadata { { "traceparent", $"00-{trace}-{ActivitySpanId.CreateRandom()}-01" } };

        await Client.CreateRunAsync(new() { Study = Plan() }, Call.WithHeaders(headers));
        await Planning.NextAsync();
        await RestartAsync();
        var solve = await Planning.NextAsync();
        solve.Finish();
        await Broker.NextAsync();

        Assert.Equal([trace, trace], [solve.Trace, Broker.LastTrace]);
    }

    [Fact]
    public async Task The_depth_of_the_queue_and_the_time_of_a_run_are_measured()
    {
        var (depth, times) = (0, new ConcurrentDictionary<string, double>());
        using var listener = new MeterListener();
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Name is "energymesh.runs.queued" or "energymesh.runs.duration")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<int>((_, value, _, _) => depth = value);
        listener.SetMeasurementEventCallback<double>(
            (_, value, tags, _) => times[$"{tags[0].Value} {tags[1].Value}"] = value);
        listener.Start();

        await Task.WhenAll(Enumerable.Range(0, Workers + 3).Select(_ => CreateAsync(Plan())));
        var solve = await Planning.NextAsync();
        await Waiting.UntilAsync(() => Task.FromResult(Depth() == 3));
        await Task.Delay(200, Token);
        solve.Finish();

        await Waiting.UntilAsync(() => Task.FromResult(Depth() == 2));
        Assert.InRange(times["hydroWind succeeded"], 0.19, 120);

        int Depth()
        {
            listener.RecordObservableInstruments();
            return depth;
        }
    }
}
