using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using static EnergyMesh.Forecasting.V1.ModelParameters.Types;

namespace EnergyMesh.Forecasting.Engine.Prediction;

/// <summary>A kind of model that learns from days.</summary>
internal interface ILearner
{
    string Name { get; }

    Trained Train(Lesson lesson);
}

/// <summary>A kind of model that forecasts a day's quantiles.</summary>
internal interface IQuantileLearner : ILearner
{
    /// <summary>Each day's quantiles as shares of its ceilings, by period and then by level. They may cross.</summary>
    float[][] Forecast(Member member, Sample[] days, CancellationToken cancellation);
}

/// <summary>What one member learns from. The held-out days only tell it when to stop.</summary>
internal sealed record Lesson(
    Sample[] Days, Sample[] HeldOut, int Seed, int MaxEpochs, ProgressTracker Progress, CancellationToken Cancellation);

internal sealed record Trained(Member Member, TrainingCurve? Curve);
