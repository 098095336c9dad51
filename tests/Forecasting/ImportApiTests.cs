using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using Google.Protobuf;
using Grpc.Core;

namespace EnergyMesh.Forecasting.Tests;

public sealed class ImportApiTests : IAsyncLifetime
{
    private static readonly ByteString Meter =
        ByteString.CopyFromUtf8("t;e [kWh]\n01/02/2024 00:00;1,5\n01/02/2024 00:30;2,5\n01/02/2024 01:00;-\n");

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory();
    private MeshHost host = null!;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync() => host = await MeshHost.StartAsync(
        new MeshOptions { DataDir = data.FullName, HttpPort = 0 }, new ForecastingModule());

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        data.Delete(recursive: true);
    }

    [Fact]
    public async Task A_series_is_read_once_the_doubt_about_its_file_is_settled()
    {
        var client = new ImportService.ImportServiceClient(host.Channel);
        var request = new ReadSeriesRequest { Content = Meter, Series = new() { PeriodHours = 1, TargetUnit = "kW" } };

        var error = await Assert.ThrowsAsync<RpcException>(
            async () => await client.ReadSeriesAsync(request, cancellationToken: Token));
        request.Table = new TableOptions { DayFirst = true };
        var series = (await client.ReadSeriesAsync(request, cancellationToken: Token)).Series;

        Assert.Equal("content", Assert.Single(error.AsRefusal()!.Violations).Field);
        Assert.Contains("\"dayFirst\"", error.Status.Detail);
        Assert.Equal([4, double.NaN], series.Values);
        Assert.Equal(new DateTime(2024, 2, 1, 1, 0, 0), Assert.Single(series.Gaps).Start.ToDateTime());
    }

    [Fact]
    public async Task A_table_is_inspected_over_http()
    {
        using var client = new HttpClient { BaseAddress = host.HttpAddress };
        var body = new { content = Meter.ToBase64(), table = new { dayFirst = false } };

        using var response = await client.PostAsJsonAsync("v1/forecasting/tables:inspect", body, Token);

        var table = JsonNode.Parse(await response.Content.ReadAsStringAsync(Token))!["inspection"]!;
        Assert.Equal(("2024-01-02T00:00:00Z", 2), ((string?)table["start"], (double)table["columns"]![0]!["mean"]!));
    }
}
