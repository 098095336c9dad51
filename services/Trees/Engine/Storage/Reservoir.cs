using System.Runtime.CompilerServices;
using EnergyMesh.Trees.V1;

namespace EnergyMesh.Trees.Engine.Storage;

/// <summary>A valid plant over a horizon, in MWh of stored energy a period.</summary>
internal sealed class Reservoir(StoragePlant plant, double hours, int periodCount)
{
    private readonly double maxGenerationMw = plant.MaxGenerationMw;
    private readonly double maxPumpingMw = plant.MaxPumpingMw;
    private readonly double mwPerFall = 1 / hours;
    private readonly double mwPerRise = 1 / (hours * plant.Efficiency);

    public double Hours { get; } = hours;

    public double Capacity { get; } = plant.CapacityMwh;

    public double Initial { get; } = plant.InitialMwh;

    public double Final { get; } = plant.EndLevelMwh();

    /// <summary>The energy bought for each MWh stored.</summary>
    public double PumpingRatio { get; } = 1 / plant.Efficiency;

    /// <summary>The most that the turbines take out in a period.</summary>
    public double MaxFall { get; } = hours * plant.MaxGenerationMw;

    /// <summary>The most that the pumps put in.</summary>
    public double MaxRise { get; } = hours * plant.MaxPumpingMw * plant.Efficiency;

    /// <summary>Levels that are closer than this differ only by rounding.</summary>
    public double Resolution { get; } = 1e-13 * (
        Math.Min(plant.CapacityMwh, plant.InitialMwh + (periodCount * hours * plant.MaxPumpingMw))
        + (hours * (plant.MaxGenerationMw + plant.MaxPumpingMw)));

    /// <summary>The levels after so many periods that lie on some way from the initial level to the final.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double Lowest, double Highest) Window(int periodsDone)
    {
        var left = periodCount - periodsDone;
        var lowest = double.MaxNative(Initial - (periodsDone * MaxFall), Final - (left * MaxRise));
        var highest = double.MinNative(Initial + (periodsDone * MaxRise), Final + (left * MaxFall));
        lowest = double.ClampNative(lowest, 0, Capacity);
        return (lowest, double.MaxNative(lowest, double.MinNative(highest, Capacity)));
    }

    /// <summary>At a negative price, losses earn money, so both machines run as hard as the level allows.</summary>
    public bool GainsFromLosses(double weight) => weight * PumpingRatio < weight;

    /// <summary>The most profitable way to change the level by <paramref name="rise"/> in one period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double GenerationMw, double PumpingMw) Dispatch(double weight, double rise)
    {
        var stored = GainsFromLosses(weight) ? double.MinNative(MaxRise, rise + MaxFall) : double.MaxNative(rise, 0);
        return (
            Power(stored - rise, MaxFall, mwPerFall, maxGenerationMw),
            Power(stored, MaxRise, mwPerRise, maxPumpingMw));
    }

    // A machine that is within rounding of a limit stands exactly on it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Power(double energy, double most, double mwPerMwh, double limit) =>
        energy <= Resolution ? 0 : energy >= most - Resolution ? limit : energy * mwPerMwh;
}
