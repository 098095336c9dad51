using EnergyMesh.Forecasting.V1;
using EnergyMesh.Runs.V1;
using static EnergyMesh.Studies.Words;

namespace EnergyMesh.Studies;

internal sealed class WindSpeedFitKind() : StudyKind(Study.KindOneofCase.WindSpeedFit, "Wind speed fit")
{
    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (fit, model) = (result.WindSpeedFit, result.WindSpeedFit.Speed);
        var headline = $"The wind averages {Fixed(fit.MeanSpeedMPerS, 1)} m/s{Memory(model)}. Fitted to "
            + $"{Count(fit.SpeedCount, "speed")}, the model matches their distribution to within "
            + $"{Fixed(100 * fit.PooledKolmogorovDistance, 1)} percentage points.";
        Figure[] figures =
        [
            new("Exponent", Digits(model.Exponent), "speed raised to this is nearest to Gaussian"),
            new("Mean", Digits(model.Mean), $"of that power, with a deviation of {Digits(model.StandardDeviation)}"),
            new("Hourly correlation", Digits(model.HourlyCorrelation), "of speeds one hour apart"),
            new(
                "Kolmogorov distance",
                Digits(fit.KolmogorovDistance),
                $"to the farthest of {Count(fit.SubsampleCount, "subsample")}"),
        ];
        Table[] tables = [Model(model), Distribution(fit.Distributions), Autocorrelation(fit.Autocorrelation)];
        return new Summary(headline, figures, tables, fit.Report);
    }

    private static string Memory(WindSpeedModel model) => Math.Log(0.5, model.HourlyCorrelation) is >= 1.5 and var hours
        ? $", and a lull or a gale fades by half in {Count((int)Math.Round(hours), "hour")}"
        : "";

    private static Table Model(WindSpeedModel model) => new("model", "Wind model",
    [
        Column.Numbers("exponent", "Exponent", [model.Exponent], Digits),
        Column.Numbers("mean", "Mean", [model.Mean], Digits),
        Column.Numbers("standard_deviation", "Standard deviation", [model.StandardDeviation], Digits),
        Column.Numbers("hourly_correlation", "Hourly correlation", [model.HourlyCorrelation], Digits),
    ]);

    private static Table Distribution(SpeedDistributions plot) => new("distribution", "Share of time up to a speed",
    [
        Column.Numbers("speed_m_per_s", "Speed (m/s)", plot.SpeedMPerS, speed => $"{speed:0.0#}"),
        Column.Numbers("measured_share", "Measured", plot.Measured.Shares, Percent),
        Column.Numbers("fitted_share", "Model", plot.Fitted.Shares, Percent),
    ]);

    private static Table Autocorrelation(IList<SpeedCorrelation> lags) => new("autocorrelation", "Correlation by lag",
    [
        Column.Numbers("lag_hours", "Lag (h)", lags.Select(lag => lag.LagHours), hours => $"{hours:0.##}"),
        Column.Numbers("measured", "Measured", lags.Select(lag => lag.Measured), Digits),
        Column.Numbers("fitted", "Model", lags.Select(lag => lag.Fitted), Digits),
    ]);

    private static string Digits(double value) => Fixed(value, 3);
}
