using EnergyMesh.Runs.V1;
using static EnergyMesh.Control.V1.BacktestService;
using static EnergyMesh.Forecasting.V1.FitService;
using static EnergyMesh.Forecasting.V1.PredictionService;
using static EnergyMesh.Planning.V1.PlanningService;
using static EnergyMesh.Probability.V1.ProbabilityService;
using static EnergyMesh.Trees.V1.CommitmentService;
using static EnergyMesh.Trees.V1.TreeService;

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

            [Study.KindOneofCase.SimultaneousBand] = StudyKind.Of<ProbabilityServiceClient>(
                "Probability",
                async (client, job) => new StudyResult
                {
                    SimultaneousBand = (await client.ComputeBandAsync(
                        new() { Study = job.Study.SimultaneousBand, ValidateOnly = job.ValidateOnly },
                        job.Options)).Result,
                }),

            [Study.KindOneofCase.HydroWind] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.PlanHydroWind(
                    new() { Study = job.Study.HydroWind, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.FirmingPlan] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.PlanFirming(
                    new() { Study = job.Study.FirmingPlan, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.ChanceConstrained] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.SolveChanceConstrained(
                    new() { Study = job.Study.ChanceConstrained, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.HydroValley] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.PlanHydroValley(
                    new() { Study = job.Study.HydroValley, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.SupplyHedging] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.PlanSupplyHedging(
                    new() { Study = job.Study.SupplyHedging, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.Portfolio] = StudyKind.Of<PlanningServiceClient>(
                "Planning",
                (client, job) => job.FollowAsync(client.PlanPortfolio(
                    new() { Study = job.Study.Portfolio, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.FirmingBacktest] = StudyKind.Of<BacktestServiceClient>(
                "Control",
                (client, job) => job.FollowAsync(client.BacktestFirming(
                    new() { Study = job.Study.FirmingBacktest, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.WindSpeedFit] = StudyKind.Of<FitServiceClient>(
                "Forecasting",
                (client, job) => job.FollowAsync(client.FitWindSpeed(
                    new() { Study = job.Study.WindSpeedFit, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.PowerCurveFit] = StudyKind.Of<FitServiceClient>(
                "Forecasting",
                (client, job) => job.FollowAsync(client.FitPowerCurve(
                    new() { Study = job.Study.PowerCurveFit, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.SeasonalFit] = StudyKind.Of<FitServiceClient>(
                "Forecasting",
                (client, job) => job.FollowAsync(client.FitSeasonal(
                    new() { Study = job.Study.SeasonalFit, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.ForecastTraining] = StudyKind.Of<PredictionServiceClient>(
                "Forecasting",
                (client, job) => job.FollowAsync(client.TrainForecast(
                    new() { Study = job.Study.ForecastTraining, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.Prediction] = StudyKind.Of<PredictionServiceClient>(
                "Forecasting",
                (client, job) => job.FollowAsync(client.Predict(
                    new() { Study = job.Study.Prediction, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.ScenarioTree] = StudyKind.Of<TreeServiceClient>(
                "Trees",
                (client, job) => job.FollowAsync(client.BuildTree(
                    new() { Study = job.Study.ScenarioTree, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.PumpedStorage] = StudyKind.Of<TreeServiceClient>(
                "Trees",
                (client, job) => job.FollowAsync(client.PlanPumpedStorage(
                    new() { Study = job.Study.PumpedStorage, ValidateOnly = job.ValidateOnly }, job.Options))),

            [Study.KindOneofCase.UnitCommitment] = StudyKind.Of<CommitmentServiceClient>(
                "Trees",
                (client, job) => job.FollowAsync(client.CommitUnits(
                    new() { Study = job.Study.UnitCommitment, ValidateOnly = job.ValidateOnly }, job.Options))),
        };
}
