using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Planning.V1;

namespace EnergyMesh.Planning.Engine.Chance;

internal static class ChanceDefaults
{
    /// <summary>A valid study with its options filled in, but for the method. The report lists the defaults.</summary>
    public static ChanceConstrainedStudy Apply(ChanceConstrainedStudy given, Report report)
    {
        var options = given.Options?.Clone() ?? new ChanceOptions();
        if (!options.HasRelativeGap)
        {
            options.RelativeGap = report.Default("options.relativeGap", 0.001);
        }

        if (!options.HasTimeLimitSeconds)
        {
            options.TimeLimitSeconds = report.Default("options.timeLimitSeconds", 300);
        }

        if (!options.HasSimulationCount)
        {
            options.SimulationCount = report.Default("options.simulationCount", 100_000);
        }

        if (!options.HasSeed)
        {
            options.Seed = report.Default("options.seed", 1u);
        }

        // The rest can be large, and is only read.
        return new ChanceConstrainedStudy
        {
            Variables = { given.Variables },
            Maximise = given.Maximise,
            Constraints = { given.Constraints },
            ChanceConstraints = { given.ChanceConstraints },
            Uncertainty = given.Uncertainty,
            Options = options,
        };
    }
}
