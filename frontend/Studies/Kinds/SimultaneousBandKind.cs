using EnergyMesh.Runs.V1;

namespace EnergyMesh.Studies;

public sealed class SimultaneousBandKind() : StudyKind(Study.KindOneofCase.SimultaneousBand, "Simultaneous band")
{
    public static Timeline TimelineOf(Study study) => new(
        study,
        study.SimultaneousBand.HasPeriodHours ? study.SimultaneousBand.PeriodHours : 1,
        study.SimultaneousBand.Distribution.Mean.Count);

    internal override Summary Summarize(Study study, StudyResult result)
    {
        var (mean, band) = (study.SimultaneousBand.Distribution.Mean, result.SimultaneousBand);
        var unit = study.SimultaneousBand.HasDegreesOfFreedom ? "scales" : "standard deviations";
        var reach = (band.Lower.Count, band.Upper.Count) switch
        {
            (0, _) => $"A ceiling {band.Multiplier:0.###} {unit} above",
            (_, 0) => $"A floor {band.Multiplier:0.###} {unit} below",
            _ => $"A band of {band.Multiplier:0.###} {unit} around",
        };
        var headline = $"{reach} the mean holds throughout {Words.Count(mean.Count, "period")} "
            + $"with a probability of {Words.Percent(band.Coverage)}.";
        Figure[] figures =
        [
            new("Multiplier", $"{band.Multiplier:0.####}", $"{unit}, to within {band.MultiplierErrorBound:G2}"),
            new("Holds throughout", Words.Percent(band.Coverage)),
            new(
                "For one period alone",
                $"{band.PointwiseMultiplier:0.####}",
                $"{unit}, which hold throughout {Words.Percent(band.PointwiseCoverage)} of the time"),
        ];
        Column[] limits =
        [
            Column.Numbers("lower", "Lower limit", band.Lower, Digits),
            Column.Numbers("mean", "Mean", mean, Digits),
            Column.Numbers("upper", "Upper limit", band.Upper, Digits),
        ];
        var table = new Table("band", "Band", [TimelineOf(study).StartColumn(), .. limits.Where(one => one.Count > 0)]);
        return new Summary(headline, figures, [table], band.Report);
    }

    private static string Digits(double value) => $"{value:G5}";
}
