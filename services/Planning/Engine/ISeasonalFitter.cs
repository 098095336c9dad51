using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;

namespace EnergyMesh.Planning.Engine;

/// <summary>The Forecasting service's seasonal fit, for planners that start from a history.</summary>
public interface ISeasonalFitter
{
    /// <exception cref="InvalidInputException">The study is refused. The paths are those of the fit.</exception>
    Task ValidateAsync(SeasonalFitStudy study, CancellationToken cancellation);

    /// <exception cref="InvalidInputException">The study is refused. The paths are those of the fit.</exception>
    Task<SeasonalFitResult> FitAsync(SeasonalFitStudy study, CancellationToken cancellation);
}
