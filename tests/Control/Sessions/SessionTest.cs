using EnergyMesh.Contracts;
using EnergyMesh.Control.Service;
using EnergyMesh.Control.V1;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Hosting;
using EnergyMesh.TestSupport;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace EnergyMesh.Control.Tests.Sessions;

/// <summary>Gives each test its own data folder, and the Control service beside the real Forecasting.</summary>
public abstract class SessionTest : IAsyncLifetime
{
    /// <summary>The best day stores 30 kWh in each of the first two hours, and delivers them in the last two.</summary>
    protected const string DayJson = """
        {
          "periodHours": 1,
          "plant": {
            "capacityKw": 100,
            "battery": {
              "capacityKwh": 100, "maxChargeKw": 50, "maxDischargeKw": 50,
              "chargeEfficiency": 1, "dischargeEfficiency": 1
            }
          },
          "contract": { "pricePerKwh": 1, "penaltyFactor": 5 },
          "engagementKw": 50,
          "forecast": { "pointKw": [80, 80, 20, 20] }
        }
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("energymesh-");
    private readonly Silent planning = new("Planning");
    private MeshHost? host;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    protected static CallOptions Call => new(deadline: DateTime.UtcNow.AddMinutes(2), cancellationToken: Token);

    protected MeshOptions Options => new()
    {
        HttpPort = 0,
        DataDir = folder.FullName,
        Database = new() { ConnectionString = Postgres?.ConnectionString },
    };

    protected TestDatabase? Postgres { get; private set; }

    protected MeshHost Host => host!;

    protected ControlService.ControlServiceClient Client => new(Host.Channel);

    public async ValueTask InitializeAsync()
    {
        Postgres = this is IOnPostgres ? await TestDatabase.CreateAsync() : null;
        await RestartAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await (host?.DisposeAsync() ?? default);
        await (Postgres?.DisposeAsync() ?? default);
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static SessionSetup Day(Action<SessionSetup>? change = null)
    {
        var setup = MessageJson.Parse<SessionSetup>(DayJson);
        change?.Invoke(setup);
        return setup;
    }

    /// <summary>The quantiles at 0.1, 0.5 and 0.9, a fifth apart.</summary>
    protected static GenerationForecast Fan(params double[] medianKw) => new()
    {
        Quantiles =
        {
            new[] { 0.1, 0.5, 0.9 }.Select(level => new Quantile
            {
                Level = level,
                ValuesKw = { medianKw.Select(kw => kw * (0.75 + (level / 2))) },
            }),
        },
    };

    protected static Measurement Measure(int? period, double? availableKw, double? storedKwh = null)
    {
        var measurement = period is null ? new Measurement() : new Measurement { Period = period.Value };
        if (availableKw is not null)
        {
            measurement.AvailableKw = availableKw.Value;
        }

        if (storedKwh is not null)
        {
            measurement.StoredKwh = storedKwh.Value;
        }

        return measurement;
    }

    /// <summary>Generation, charge, discharge, export and the charge at the end.</summary>
    protected static (double, double, double, double, double) Flows(SetPoint point) => (
        Math.Round(point.GenerationKw, 6),
        Math.Round(point.ChargeKw, 6),
        Math.Round(point.DischargeKw, 6),
        Math.Round(point.ExportKw, 6),
        Math.Round(point.StoredKwh, 6));

    protected static void AssertWarns(string words, IEnumerable<string> warnings) =>
        Assert.Contains(words, string.Join('\n', warnings));

    protected async Task RestartAsync(bool withForecasting = true)
    {
        await (host?.DisposeAsync() ?? ValueTask.CompletedTask);
        IMeshModule forecasting = withForecasting ? new ForecastingModule() : new Silent("Forecasting");
        host = await MeshHost.StartAsync(Options, new ControlModule(), forecasting, planning);
    }

    /// <summary>A second Control service, which only PostgreSQL allows.</summary>
    protected Task<MeshHost> StartReplicaAsync() =>
        MeshHost.StartAsync(Options, new ControlModule(), new ForecastingModule(), new Silent("Planning"));

    /// <summary>Gives the signal of a shutdown, but leaves the connections open.</summary>
    protected void BeginToStop() => planning.App!.Lifetime.StopApplication();

    protected async Task<Session> OpenAsync(SessionSetup? setup) =>
        (await Client.OpenSessionAsync(new() { Setup = setup }, Call)).Session;

    protected async Task<string> StartAsync(Action<SessionSetup>? change = null) => (await OpenAsync(Day(change))).Id;

    protected async Task<Session> GetAsync(string id) =>
        (await Client.GetSessionAsync(new() { Id = id }, Call)).Session;

    protected async Task<SetPoint> StepAsync(string id, int? period, double? availableKw, double? storedKwh = null) =>
        (await Client.StepAsync(new() { Id = id, Measurement = Measure(period, availableKw, storedKwh) }, Call))
            .SetPoint;

    protected async Task<IList<string>> UpdateAsync(string id, GenerationForecast? forecast) =>
        (await Client.UpdateForecastAsync(new() { Id = id, Forecast = forecast }, Call)).Warnings;

    /// <summary>A neighbour whose every call fails.</summary>
    private sealed record Silent(string Name) : IMeshModule
    {
        public WebApplication? App { get; private set; }

        public void Register(WebApplicationBuilder builder)
        {
        }

        public void Map(WebApplication app) => App = app;
    }
}
