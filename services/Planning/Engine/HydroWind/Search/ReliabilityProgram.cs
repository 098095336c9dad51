using EnergyMesh.Optimization;

namespace EnergyMesh.Planning.Engine.HydroWind;

/// <summary>Maximises reliability. The objective is negative once the promise is kept.</summary>
internal sealed class ReliabilityProgram(HydroWindSystem system, ReliabilityGauge gauge, double promise)
    : PlantProgram(system, gauge, promise)
{
    protected override Evaluation Combine(
        double[] point, double[] sales, double[][] slopes, double surplus, double[] surplusSlopes)
    {
        double[] gradient = [.. surplusSlopes.Select(slope => -slope), .. new double[point.Length - NonlinearCount]];
        return new Evaluation(point, -surplus, gradient, sales, slopes);
    }
}
