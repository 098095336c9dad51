using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using Grpc.Core;

namespace EnergyMesh.Control.Tests.Sessions;

public class RequestTests : SessionTest
{
    [Fact]
    public async Task A_bad_setup_is_refused_by_field_and_not_stored()
    {
        (string Field, Action<SessionSetup> Spoil)[] faults =
        [
            ("name", setup => setup.Name = new string('a', 201)),
            ("timeZone", setup => setup.TimeZone = "Mars"),
            ("start", setup => setup.Start = new() { Seconds = long.MaxValue }),
            ("periodHours", setup => setup.PeriodHours = 0),
            ("plant.capacityKw", setup => setup.Plant.CapacityKw = -1),
            ("plant.battery.chargeEfficiency", setup => setup.Plant.Battery.ChargeEfficiency = 1.01),
            ("contract", setup => setup.Contract = null),
            ("engagementKw", setup => setup.EngagementKw.Add(1)),
            ("engagementKw[2]", setup => setup.EngagementKw[2] = double.NaN),
            ("forecast", setup => setup.Forecast = null),
            ("forecast.quantiles", setup => setup.Forecast = new() { Quantiles = { Fan(1, 2, 3, 4).Quantiles[0] } }),
            ("forecast.quantiles", setup => setup.Controller = Controller.Scenarios),
            ("controller", setup => setup.Controller = (Controller)7),
        ];

        foreach (var (field, spoil) in faults)
        {
            Assert.Equal([field], await RefusedFieldsAsync(OpenAsync(Day(spoil))));
        }

        Assert.Equal(["periodHours", "plant", "contract"], await RefusedFieldsAsync(OpenAsync(null)));
        Assert.Empty((await Client.ListSessionsAsync(new(), Call)).Sessions);
    }

    [Fact]
    public async Task A_bad_forecast_or_delivery_is_refused_by_field()
    {
        var session = await OpenAsync(Day());
        var delivery = new Delivery { PeriodHours = 1, Contract = Day().Contract, EngagementKw = { 1, 2, 3, 4 } };

        Assert.Equal(["forecast"], await RefusedFieldsAsync(UpdateAsync(session.Id, null)));
        Assert.Equal(
            ["forecast.pointKw[1]"],
            await RefusedFieldsAsync(UpdateAsync(session.Id, new() { PointKw = { 1, double.NaN, 3, 4 } })));
        Assert.Equal(
            ["exportKw"],
            await RefusedFieldsAsync(Client.SettleAsync(new() { Delivery = delivery }, Call).ResponseAsync));
        Assert.Equal(session, await GetAsync(session.Id));
    }

    [Fact]
    public async Task Crossing_quantiles_are_sorted_with_a_warning()
    {
        var forecast = Fan(80, 80, 20, 20);
        forecast.Quantiles[0].ValuesKw[0] = 90;

        var session = await OpenAsync(Day(setup => setup.Forecast = forecast));

        AssertWarns("were sorted", session.Warnings);
        Assert.Equal([80, 90, 96], session.Setup.Forecast.Quantiles.Select(quantile => quantile.ValuesKw[0]));
    }

    [Fact]
    public async Task A_day_too_long_for_scenarios_runs_on_its_point_forecast_unless_it_asks_for_them()
    {
        var setup = Day(setup => setup.Forecast = Fan([.. Enumerable.Repeat(50.0, 481)]));
        setup.Contract.PricePerKwh.Add(Enumerable.Repeat(1.0, 477));
        setup.EngagementKw.Add(Enumerable.Repeat(50.0, 477));

        AssertWarns("at most 480 periods", (await OpenAsync(setup)).Warnings);
        setup.Controller = Controller.Scenarios;
        Assert.Equal(["controller"], await RefusedFieldsAsync(OpenAsync(setup)));
    }

    [Fact]
    public async Task An_unknown_session_is_not_found_and_an_empty_request_is_refused()
    {
        using var watch = Client.WatchSession(new() { Id = "x" }, Call);
        using var control = Client.Control(Call);
        await control.RequestStream.WriteAsync(new(), Token);

        Task[] calls = [GetAsync("x"), StepAsync("", 0, 1), UpdateAsync("x", Fan(1)), watch.ResponseStream.MoveNext()];

        foreach (var call in calls)
        {
            Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => call)).StatusCode);
        }

        Assert.Equal([""], await RefusedFieldsAsync(control.ResponseStream.MoveNext(Token)));
    }

    [Fact]
    public async Task A_day_can_be_run_over_JSON_whose_bodies_are_strict()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Host.HttpAddress };

        var path = $"sessions/{(await PostAsync("sessions", DayJson))["id"]}";
        var point = await PostAsync($"{path}/step", """{"period": 0, "availableKw": 80}""");
        var blind = await PostAsync($"{path}/step", """{"period": 1, "availableKw": NaN}""");
        var update = await PostAsync($"{path}/forecast", """{"pointKw": [1, 2, 3, 400]}""");
        var misspelt = await PostAsync(
            $"{path}/step", """{"period": 2, "availableKW": 1}""", HttpStatusCode.BadRequest);
        var file = await PostAsync(
            $"{path}/forecast", """{"pointKw": {"file": "a.csv", "column": "b"}}""", HttpStatusCode.BadRequest);
        var settled = await PostAsync("settle", """
            {"periodHours": 1, "contract": {"pricePerKwh": 1, "penaltyFactor": 5},
             "engagementKw": 9, "exportKw": [8, 9]}
            """);

        Assert.Equal(30, (double)point["chargeKw"]!);
        Assert.Contains("availableKw is NaN", $"{blind["warnings"]}");
        Assert.Contains("were cut", $"{update["warnings"]}");
        Assert.Contains("Did you mean availableKw?", $"{misspelt["message"]}");
        Assert.Contains("a server never opens", $"{file["message"]}");
        Assert.Equal(12, (double)settled["total"]!["profit"]!);
        Assert.Equal(2, (int)JsonNode.Parse(await http.GetStringAsync($"v1/control/{path}", Token))!["nextPeriod"]!);

        async Task<JsonNode> PostAsync(string route, string json, HttpStatusCode expected = HttpStatusCode.OK)
        {
            using var body = new StringContent(json, Encoding.UTF8, "application/json");
            using var response = await http.PostAsync($"v1/control/{route}", body, Token);
            Assert.Equal(expected, response.StatusCode);
            return JsonNode.Parse(await response.Content.ReadAsStringAsync(Token))!;
        }
    }

    private static async Task<IEnumerable<string>> RefusedFieldsAsync(Task call) =>
        (await Assert.ThrowsAsync<RpcException>(() => call)).AsRefusal()!.Violations.Select(fault => fault.Field);
}
