using EnergyMesh.Runs.V1;
using static EnergyMesh.Control.V1.BacktestService;
using static EnergyMesh.Planning.V1.PlanningService;
using static EnergyMesh.Probability.V1.ProbabilityService;

namespace EnergyMesh.Runs.Dispatch;

/// <summary>Which call solves which kind of study. A new kind is one entry here.</summary>
internal static class StudyKinds
{
    public static IReadOnlyDictionary<Study.KindOneofCase, StudyKind> All { get; } =
        new Dictionary<Study.KindOneofCase, StudyKind>
        {
            [Study.KindOneofCase.RectangleProbability] = StudyKind.Of<ProbabilityServiceClient>(
                "Probability",
                async (client, job) => new StudyResult
                {
                    RectangleProbability = (await client.ComputeRectangleAsync(
                        new() { Study = job.Study.RectangleProbability, ValidateOnly = job.ValidateOnly },
                        job.Options)).Result,
                }),

            [Study.KindOneofCase.HydroWind] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                async (client, job) => new StudyResult
                {
                    HydroWind = await job.FollowAsync(
                        client.PlanHydroWind(
                            new() { Study = job.Study.HydroWind, ValidateOnly = job.ValidateOnly }, job.Options),
                        update => (update.Progress, update.Result)),
                }),

            [Study.KindOneofCase.FirmingPlan] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                async (client, job) => new StudyResult
                {
                    FirmingPlan = await job.FollowAsync(
                        client.PlanFirming(
                            new() { Study = job.Study.FirmingPlan, ValidateOnly = job.ValidateOnly }, job.Options),
                        update => (update.Progress, update.Result)),
                }),

            [Study.KindOneofCase.FirmingBacktest] = StudyKind.Of<BacktestServiceClient>(
                "Control",
                async (client, job) => new StudyResult
                {
                    FirmingBacktest = await job.FollowAsync(
                        client.BacktestFirming(
                            new() { Study = job.Study.FirmingBacktest, ValidateOnly = job.ValidateOnly }, job.Options),
                        update => (update.Progress, update.Result)),
                }),
        };
}
