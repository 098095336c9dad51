using EnergyMesh.Runs.V1;
using Google.Protobuf.WellKnownTypes;

namespace EnergyMesh.Studies;

/// <summary>How the figures and the periods of a fit are shown.</summary>
public static class FitWords
{
    /// <summary>At least three digits, for values whose unit, and so whose size, is the user's.</summary>
    public static string Significant(double value) => Math.Abs(value) < 1e-12
        ? "0"
        : Words.Fixed(value, Math.Max(0, 2 - (int)Math.Floor(Math.Log10(Math.Abs(value)))));

    /// <summary>A seasonal fit's horizon, after some of the last periods of its history.</summary>
    public static Timeline Horizon(Study study, StudyResult result, int earlierPeriods = 0, int most = int.MaxValue)
    {
        var (asked, fit) = (study.SeasonalFit, result.SeasonalFit);
        var clock = new Study
        {
            Start = fit.HorizonStart?.ToDateTime().AddSeconds(-Math.Round(earlierPeriods * asked.PeriodHours * 3600))
                .ToTimestamp(),
            TimeZone = study.TimeZone == "" ? asked.ProfileTimeZone : study.TimeZone,
        };
        return new Timeline(clock, asked.PeriodHours, Math.Min(most, earlierPeriods + fit.Series[0].Mean.Count));
    }
}
