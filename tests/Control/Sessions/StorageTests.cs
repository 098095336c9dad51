using EnergyMesh.Control.Service.Storage;
using EnergyMesh.Control.V1;
using Grpc.Core;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;

namespace EnergyMesh.Control.Tests.Sessions;

public class StorageTests : SessionTest
{
    [Fact]
    public async Task After_a_restart_the_same_measurements_give_the_same_set_points_without_Forecasting()
    {
        var setup = Day(setup => setup.Forecast = Fan(60, 60, 30, 30));
        var (steady, interrupted) = ((await OpenAsync(setup)).Id, (await OpenAsync(setup)).Id);
        foreach (var id in new[] { steady, interrupted })
        {
            await StepAsync(id, 0, 70);
            await UpdateAsync(id, Fan(70, 80, 45, 45));
        }

        SetPoint[] expected = [await StepAsync(steady, 1, 95), await StepAsync(steady, 3, 33)];
        var before = await GetAsync(interrupted);

        await RestartAsync(withForecasting: false);

        Assert.Equal(Controller.Scenarios, before.Setup.Controller);
        Assert.Equal(before, await GetAsync(interrupted));
        Assert.Equal(before.SetPoints[0], await StepAsync(interrupted, 0, 70));
        SetPoint[] resumed = [await StepAsync(interrupted, 1, 95), await StepAsync(interrupted, 3, 33)];
        Assert.Equal(expected, resumed);
    }

    [Fact]
    public async Task A_set_point_is_stored_before_it_is_returned()
    {
        var point = await StepAsync(await StartAsync(), 0, 80);

        using var database = new SessionDatabase(Options, NullLogger<SessionDatabase>.Instance);
        var row = await database.ReadAsync(context => context.Decisions.SingleAsync(Token));

        Assert.Equal(point, SetPoint.Parser.ParseFrom(row.SetPoint));
    }

    [Fact]
    public async Task A_NUL_in_a_name_or_an_id_is_only_text()
    {
        var id = await StartAsync(setup => setup.Name = "a\0b");

        Assert.Equal("a\0b", (await GetAsync(id)).Setup.Name);
        Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => GetAsync("\0"))).StatusCode);
    }

    [Fact]
    public async Task A_server_that_begins_to_stop_ends_its_streams_as_unavailable()
    {
        var id = await StartAsync();
        using var watch = Client.WatchSession(new() { Id = id }, Call);
        using var control = Client.Control(Call);
        await control.RequestStream.WriteAsync(new() { Step = new() { Id = id } }, Token);
        Assert.True(await watch.ResponseStream.MoveNext(Token) && await control.ResponseStream.MoveNext(Token));

        BeginToStop();

        foreach (var next in new[] { watch.ResponseStream.MoveNext(Token), control.ResponseStream.MoveNext(Token) })
        {
            var error = await Assert.ThrowsAsync<RpcException>(() => next);
            Assert.Equal(StatusCode.Unavailable, error.StatusCode);
        }
    }

    [Fact]
    public async Task Lists_go_from_the_newest_and_show_how_far_each_day_is()
    {
        var oldest = await StartAsync(setup => setup.Name = "Monday");
        string[] newer = [await StartAsync(), await StartAsync()];
        await StepAsync(oldest, 0, 80);
        await StepAsync(oldest, 1, 80);

        var first = await Client.ListSessionsAsync(new() { PageSize = 2 }, Call);
        var last = await Client.ListSessionsAsync(new() { PageSize = 2, PageToken = first.NextPageToken }, Call);

        Assert.Equal(newer.Reverse(), first.Sessions.Select(session => session.Id));
        Assert.Empty(last.NextPageToken);
        var listed = Assert.Single(last.Sessions);
        Assert.Equal(new SessionSetup { Name = "Monday" }, listed.Setup);
        Assert.Equal((4, 2, 100), (listed.PeriodCount, listed.NextPeriod, listed.Earnings.Profit));
        Assert.Empty(listed.SetPoints);
    }
}
