using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;
using EnergyMesh.Probability.V1;

namespace EnergyMesh.Planning.Engine.HydroWind;

internal static class HydroWindDefaults
{
    /// <summary>A copy of a valid study with every setting filled in. The report lists the defaults.</summary>
    public static HydroWindStudy Apply(HydroWindStudy given, Report report)
    {
        var study = given.Clone();
        if (!study.Hydro.HasMinVolumeM3)
        {
            study.Hydro.MinVolumeM3 = report.Default("hydro.minVolumeM3", 0);
        }

        if (!study.Hydro.HasMinFinalVolumeM3)
        {
            study.Hydro.MinFinalVolumeM3 = report.Default("hydro.minFinalVolumeM3", study.Hydro.MinVolumeM3);
        }

        var volumes = HydroWindValidation.VolumesOf(study.Hydro);
        study.Hydro.InitialVolumeM3 = volumes.Snap(study.Hydro.InitialVolumeM3);
        study.Hydro.MinFinalVolumeM3 = volumes.Snap(study.Hydro.MinFinalVolumeM3);
        if (study.Method == Method.Unspecified)
        {
            report.Default("method", "METHOD_AUTO");
        }

        if (study.Method == Method.Genz && !study.HasAccuracyLevel)
        {
            study.AccuracyLevel = report.Default("accuracyLevel", 4);
        }

        if (!study.HasStartCount)
        {
            study.StartCount = report.Default("startCount", study.Wind.Speed is null ? 1 : 4);
        }

        if (!study.HasSeed)
        {
            study.Seed = report.Default("seed", 1u);
        }

        if (!study.HasSimulationPathCount)
        {
            study.SimulationPathCount = report.Default("simulationPathCount", 100_000);
        }

        if (study.StressTest is { HasScenarioCount: false })
        {
            study.StressTest.ScenarioCount = report.Default("stressTest.scenarioCount", 1000);
        }

        return study;
    }
}
