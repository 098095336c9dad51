using EnergyMesh.Contracts;
using EnergyMesh.Control.V1;
using EnergyMesh.Runs.V1;
using EnergyMesh.TestSupport;
using Grpc.Core;

namespace EnergyMesh.Cluster.Tests;

internal static class Studies
{
    public static CallOptions Call =>
        new(deadline: DateTime.UtcNow + (2 * Wait.Patience), cancellationToken: TestContext.Current.CancellationToken);

    public static Study Example(string name, Action<Study>? change = null)
    {
        var study = MessageJson.Parse<Study>(File.ReadAllText(Repository.PathOf($"examples/{name}.json")));
        change?.Invoke(study);
        return study;
    }

    /// <summary>A plan that goes through Planning to Probability, and is soon done.</summary>
    public static Study QuickPlan() =>
        Example("hydro-wind", study => (study.HydroWind.StartCount, study.HydroWind.SimulationPathCount) = (1, 1000));

    /// <summary>The best day stores 30 kWh in each of the first two hours, and delivers them in the last two.</summary>
    public static SessionSetup Day() => MessageJson.Parse<SessionSetup>("""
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
        """);

    public static async Task<StudyResult> SolveAsync(this CallInvoker runs, Study study) =>
        (await new StudyService.StudyServiceClient(runs).SolveStudy(new() { Study = study }, Call).LastAsync()).Result;

    /// <summary>Creates a run, and waits for its end.</summary>
    public static async Task<Run> RunAsync(this RunService.RunServiceClient runs, Study study)
    {
        var id = (await runs.CreateRunAsync(new() { Study = study }, Call)).Run.Id;
        return (await runs.WatchRun(new() { Id = id }, Call).LastAsync()).Run;
    }

    public static async Task<T> LastAsync<T>(this AsyncServerStreamingCall<T> call)
    {
        using (call)
        {
            return await call.ResponseStream.ReadAllAsync().LastAsync();
        }
    }
}
