using EnergyMesh.Common.V1;
using EnergyMesh.Contracts;
using EnergyMesh.Forecasting.V1;
using EnergyMesh.Processes;

namespace EnergyMesh.Forecasting.Engine.Fits;

/// <summary>The speeds of a study that has enough of them for a fit.</summary>
/// <param name="Speeds">One for each period, with NaN for gaps and for the months that were not chosen.</param>
/// <param name="Subsamples">Their distributions.</param>
/// <param name="HourLag">The whole number of periods that is nearest to an hour.</param>
internal sealed record SpeedRecord(double[] Speeds, Subsamples Subsamples, int HourLag)
{
    public const int LeastPairs = 30;

    private const string Field = "speedMPerS";
    private const int MaxSubsamples = 5000;
    private const int LeastSubsampleSize = 10;
    private const int LeastDistinctSpeeds = 5;
    private const double MaxCalmShare = 0.3;

    /// <exception cref="InvalidInputException">The study is refused.</exception>
    public static SpeedRecord Read(WindSpeedFitStudy study, Report report)
    {
        var (violations, hours) = (new Violations(), study.PeriodHours);
        var history = new WindHistory
        {
            SpeedMPerS = { study.SpeedMPerS },
            HistoryStart = study.HistoryStart,
            Months = { study.Months },
        };
        var spacing = study.HasSubsampleSpacingHours
            ? study.SubsampleSpacingHours
            : report.Default("subsampleSpacingHours", 50);
        if (violations.Number("periodHours", hours, new Interval(0.0166, 24)))
        {
            violations.Wind("", history, hours);
            var spacings = new Interval(0, MaxSubsamples * hours, OpenBelow: true)
            {
                UpperField = $"{MaxSubsamples} times periodHours",
            };
            violations.Number("subsampleSpacingHours", spacing, spacings);
        }

        violations.ThrowIfAny();
        var speeds = history.ChosenSpeeds(hours);
        var stride = Measurements.WholeRatio(spacing, hours) ?? (int)Math.Ceiling(spacing / hours);
        var record = new SpeedRecord(speeds, new Subsamples(speeds, stride), Math.Max(1, (int)Math.Round(1 / hours)));
        return record.FindFault(study.Months.Count > 0 ? " in the chosen months" : "", spacing) is { } fault
            ? throw new InvalidInputException(Field, fault)
            : record;
    }

    private string? FindFault(string where, double spacing) => Subsamples switch
    {
        { LargestSize: 0 } => $"has no measurement{where}.",
        { LargestSize: < LeastSubsampleSize and var size } =>
            $"has only {size} speeds{where} that lie {spacing} hours apart; a fit needs {LeastSubsampleSize}. "
            + "Give a longer history, or a shorter subsampleSpacingHours.",
        { Speeds.Length: < LeastDistinctSpeeds and var count } =>
            $"has too few different speeds{where}: {count}, where a fit needs {LeastDistinctSpeeds}.",
        { CalmShare: > MaxCalmShare and var share } =>
            $"is 0 in {share:0%} of its periods{where}; the model cannot describe more than {MaxCalmShare:0%}. "
            + "If those are missing values, write NaN for them.",
        _ when Correlation.AtLag(Speeds, HourLag).PairCount is < LeastPairs and var pairs =>
            $"has {pairs} pairs of neighbouring speeds{where}; the correlation needs {LeastPairs}. "
            + "If it is measured less often than periodHours says, use the longer period.",
        _ => null,
    };
}
